import { esbuildPlugin } from '@web/dev-server-esbuild';
import { chromeLauncher } from '@web/test-runner';
import { browserArgs, findBrowser } from './test/support/find-browser.mjs';

export default {
  files: 'test/**/*.test.js',
  hostname: '127.0.0.1',
  nodeResolve: { browser: true },
  // Real keystrokes need the focused page, and there is only one.
  concurrency: 1,
  testsFinishTimeout: 600_000,
  testFramework: { config: { timeout: 30_000 } },
  plugins: [esbuildPlugin({ ts: true, tsconfig: 'tsconfig.json' })],
  browsers: [
    chromeLauncher({
      launchOptions: {
        executablePath: findBrowser(),
        args: browserArgs,
        defaultViewport: { width: 1200, height: 800 },
      },
    }),
  ],
};
