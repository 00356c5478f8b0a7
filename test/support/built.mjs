import { fileURLToPath } from 'node:url';

const checkout = fileURLToPath(new URL('../..', import.meta.url));
let building;

/** The folder whose `dist/` the tests use: the checkout, or with `npm run t`, a quick build from source. */
export async function builtRoot() {
  if (!process.env.TEST_FROM_SOURCE) return checkout;
  return (building ??= import('../../tools/quick-build.mjs').then(({ quickBuild }) => quickBuild()));
}
