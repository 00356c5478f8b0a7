import { browserPool } from './test/runner/browser-pool.mjs';
import { runsInNode, testFiles } from './test/runner/files.mjs';
import { pagesFor } from './test/runner/groups.mjs';
import { builtFiles, sourceModules } from './test/runner/served.mjs';
import { builtRoot } from './test/support/built.mjs';
import { browserArgs, findLightBrowser } from './test/support/find-browser.mjs';

export default {
  files: pagesFor(testFiles().filter((file) => !runsInNode(file))),
  hostname: '127.0.0.1',
  // The helpers bring their own Lit, whose development build announces itself with a warning.
  nodeResolve: { browser: true, exportConditions: ['production'] },
  middleware: [builtFiles(await builtRoot())],
  plugins: [sourceModules],
  // A transparent page has its layout, focus and clicks, but is not painted.
  testRunnerHtml: (framework, { watch, manual }) =>
    `<!doctype html><html${watch || manual ? '' : ' style="opacity: 0"'}><body><script type="module" src="${framework}"></script>`,
  // For a whole page, which shares the cores with several others.
  testsFinishTimeout: 1_800_000,
  testFramework: { config: { timeout: 30_000 } },
  browsers: [
    browserPool(2, { executablePath: findLightBrowser(), args: browserArgs, networkEnabled: false }),
  ],
};
