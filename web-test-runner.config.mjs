import { existsSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { esbuildPlugin } from '@web/dev-server-esbuild';
import { chromeLauncher } from '@web/test-runner';
import { BUILT_ROOT } from './test/support/built.mjs';
import { browserArgs, findLightBrowser } from './test/support/find-browser.mjs';
import { SEED } from './test/support/seed.mjs';

/** Serves the bundles exactly as they were built. */
function builtFiles(context, next) {
  const file = join(BUILT_ROOT, posix.normalize(context.path));
  if (!/^\/dist\/.*\.js$/.test(context.path) || !existsSync(file)) return next();
  context.set('cache-control', 'max-age=3600');
  Object.assign(context, { type: 'js', body: readFileSync(file) });
}

export default {
  files: 'test/**/*.test.js',
  hostname: '127.0.0.1',
  // Two pages of one browser would share the focus, the clipboard and IndexedDB.
  concurrency: 1,
  browsers: [
    chromeLauncher({
      launchOptions: { executablePath: findLightBrowser(), args: browserArgs, networkEnabled: false },
    }),
  ],
  // The test helpers bring their own Lit, whose development build announces itself with a warning.
  nodeResolve: { browser: true, exportConditions: ['production'] },
  middleware: [builtFiles],
  // A test may import a module of `src/`. It gets a copy of its own, not the one in the bundle.
  plugins: [esbuildPlugin({ ts: true, loaders: { '.css': 'text' }, tsconfig: 'tsconfig.json' })],
  // A transparent page has its layout, focus and clicks, but is not painted.
  testRunnerHtml: (framework, { watch, manual }) =>
    `<!doctype html><html${watch || manual ? '' : ' style="opacity: 0"'}><body>
    <script>TEST_SEED = '${SEED}'; TEST_CASES = ${Number(process.env.TEST_CASES)}</script><script type="module" src="${framework}"></script>`,
  testsFinishTimeout: process.env.TEST_CASES ? 7_200_000 : 900_000,
  // This only ends a test that hangs. On two busy cores, a sound one can take over half a minute.
  testFramework: { config: { timeout: 120_000 } },
};
