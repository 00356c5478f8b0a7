import { fileURLToPath } from 'node:url';

/** The folder whose `dist/` the tests use: the checkout, or the quick build of `npm run t`. */
export const BUILT_ROOT = process.env.TEST_ROOT ?? fileURLToPath(new URL('../..', import.meta.url));
