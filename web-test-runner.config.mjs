import { chromeLauncher } from '@web/test-runner';
import { builtFiles, sourceModules } from './test/runner/served.mjs';
import { builtRoot } from './test/support/built.mjs';
import { browserArgs, findLightBrowser } from './test/support/find-browser.mjs';

export default {
  files: 'test/**/*.test.js',
  hostname: '127.0.0.1',
  // The helpers bring their own Lit, whose development build announces itself with a warning.
  nodeResolve: { browser: true, exportConditions: ['production'] },
  middleware: [builtFiles(await builtRoot())],
  plugins: [sourceModules],
  // Real keystrokes need the focused page, and there is only one.
  concurrency: 1,
  testsFinishTimeout: 600_000,
  testFramework: { config: { timeout: 30_000 } },
  browsers: [
    chromeLauncher({
      launchOptions: {
        executablePath: findLightBrowser(),
        args: browserArgs,
        defaultViewport: { width: 1200, height: 800 },
      },
    }),
  ],
};
