// Against the build, as it is packed.
import assert from 'node:assert/strict';
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { before, describe, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { press } from '../e2e/support.mjs';
import { install, outsideFolder, pack, run } from '../package/support.mjs';
import { appAt, commonFlows, placeCaret, serveFolder, shows, whenReady } from './support.mjs';

// As workspaces, the four apps share one install of the tarball.
const workspaces = ['plain', 'vue', 'react', 'angular'];
const root = outsideFolder();
const filter = (path) => !['node_modules', 'dist', '.angular'].includes(basename(path));
for (const app of workspaces) cpSync(join('demo', app), join(root, app), { recursive: true, filter });
// The lockfile pins the frameworks and their tools, so that a new release of theirs cannot fail the tests.
cpSync('test/frameworks/package-lock.json', join(root, 'package-lock.json'));
await install(root, [await pack()], { workspaces });

const tool = (app, line, variables) => run(join(root, app), ['npx', '--no', '--', ...line], variables);
const forAngular = {
  // Angular turns its cache off on CI, and the second build would repeat the first.
  CI: 'false',
  // Each worker would load and warm up a compiler of its own.
  NG_BUILD_MAX_WORKERS: '1',
  NG_BUILD_PARALLEL_TS: 'false',
};

const served = (folder) => appAt((suite) => serveFolder(suite, join(root, folder)));

function testCommonFlows(openApp) {
  for (const [name, flow] of Object.entries(commonFlows)) test(name, async (t) => flow(await openApp(t)));
}

function testClearing(openApp) {
  test('a new value from the app reaches the editor', async (t) => {
    const page = await openApp(t);
    await shows(page, '#editor', '<p>we met on the bridge.</p>', 'value');
    await press(page, 'Clear');
    await shows(page, '#editor', '', 'value');
  });
}

/** One check serves for the app as it is, and for a copy of one of its files with a mistake. */
function testTypings(app, file, checker) {
  test('the type checker refuses a wrong value for an option, and nothing else', async () => {
    const source = readFileSync(join(root, app, 'src', file), 'utf8');
    writeFileSync(join(root, app, 'src', `Wrong${file}`), source.replace('label="Story"', 'theme="purple"'));
    await assert.rejects(tool(app, [checker, '--noEmit']), ({ stdout }) => {
      assert.match(stdout, /Wrong.*"purple"/);
      assert.equal(stdout.match(/error TS/g).length, 1, stdout);
      return true;
    });
  });
}

describe('plain HTML, opened as a file', () => {
  before(() => symlinkSync(join(root, 'node_modules'), join(root, 'plain/node_modules'), 'junction'));
  const openApp = appAt(() => pathToFileURL(join(root, 'plain/index.html')).href);
  testCommonFlows(openApp);

  test('an empty editor blocks the form and takes the focus, and one reset brings the value back', async (t) => {
    const page = await openApp(t);
    await page.evaluate(() => (window.editor.value = ''));
    await press(page, 'Save');
    await shows(page, '#editor', /\w/, 'validationMessage');
    await shows(page, '#saved', '');
    assert.equal(await page.evaluate(() => document.activeElement.id), 'editor');
    await page.$eval('[type=reset]', (button) => button.click());
    await page.evaluate(() => document.forms[0].requestSubmit());
    await shows(page, '#saved', '<p>we met on the bridge.</p>');
  });
});

describe('Vue', () => {
  before(() => tool('vue', ['vite', 'build']));
  const openApp = served('vue/dist');
  testCommonFlows(openApp);
  testClearing(openApp);
  testTypings('vue', 'App.vue', 'vue-tsc');

  test('CKEditor, kept in a ref(), inserts text', async (t) => {
    const page = await openApp(t);
    await placeCaret(page, '#editor');
    await press(page, 'Sign');
    await shows(page, '#html', '<p>we met on the bridge. Yours, Ada</p>');
  });
});

describe('React', () => {
  // StrictMode does nothing in React's production build.
  before(() => tool('react', ['vite', 'build'], { NODE_ENV: 'development' }));
  const openApp = served('react/dist');
  testCommonFlows(openApp);
  testClearing(openApp);
  testTypings('react', 'App.tsx', 'tsc');

  test('mounting, unmounting and mounting before it is ready leaves one editor and nothing else', async (t) => {
    const page = await openApp(t);
    const countOutside = () =>
      page.evaluate(() => document.querySelectorAll(':not(rte-editor *, head *)').length);
    const elementsBefore = await countOutside();
    const statesAtRemoval = await page.evaluate(async () => {
      window.removed = [];
      const states = [];
      for (const pause of [0, 0, 0, 0, 0, 1, 0, 10]) {
        if (pause) await new Promise((done) => setTimeout(done, pause));
        const editor = document.querySelector('rte-editor');
        if (editor) window.removed.push(editor);
        if (editor) states.push(editor.state);
        document.querySelector('#toggle').click();
        // React renders a click's changes in a microtask.
        await Promise.resolve();
      }
      return states;
    });
    assert.ok(statesAtRemoval.includes('initializing'));
    await whenReady(page);
    await page.waitForFunction(() =>
      window.removed.every(({ state, editor }) => state === 'destroyed' && !editor),
    );
    assert.equal(await page.locator('.ck-editor__editable').count(), 1);
    assert.equal(await countOutside(), elementsBefore);
    await placeCaret(page, '#editor');
    await page.keyboard.type('!');
    await shows(page, '#html', '<p>we met on the bridge.!</p>');
  });
});

for (const [name, folder, script, variables] of [
  ['Angular without zone.js', 'zoneless', 'build'],
  // The other build checks the types of the same files.
  ['Angular with zone.js', 'zone', 'build:zone', { NG_BUILD_TYPE_CHECK: 'false' }],
]) {
  describe(name, () => {
    before(() => run(join(root, 'angular'), ['npm', 'run', script], { ...forAngular, ...variables }));
    const openApp = served(`angular/dist/${folder}`);
    const hasStatus = async (page, selector, ...statuses) => {
      for (const status of statuses)
        await shows(page, selector, new RegExp(`\\bng-${status}\\b`), 'className');
    };
    testCommonFlows(openApp);
    testClearing(openApp);

    test('setValue, then reset: the control stays pristine and ends empty', async (t) => {
      const page = await openApp(t);
      assert.equal(await page.evaluate(() => 'Zone' in window), folder === 'zone');
      await press(page, 'Fill in');
      await shows(page, '#summary', '<p>Two people meet.</p>', 'value');
      await hasStatus(page, '#summary', 'valid', 'pristine');
      await press(page, 'Start again');
      await shows(page, '#summary', '', 'value');
      await shows(page, '#summary-html', '');
      await hasStatus(page, '#summary', 'invalid', 'pristine', 'untouched');
    });

    test('ngModel and formControlName sync value, touched and disabled', async (t) => {
      const page = await openApp(t);
      const mirrors = { '#editor': '#html', '#summary': '#summary-html' };
      for (const [editor, mirror] of Object.entries(mirrors)) {
        await hasStatus(page, editor, 'pristine');
        await placeCaret(page, editor);
        await page.keyboard.type('Yes');
        await shows(page, mirror, /Yes<\/p>$/);
        await hasStatus(page, editor, 'dirty', 'untouched');
        await page.getByRole('heading').first().click();
        await hasStatus(page, editor, 'touched');
      }
      for (const button of ['Lock', 'Unlock']) {
        await press(page, button);
        for (const editor of Object.keys(mirrors)) await shows(page, editor, button === 'Lock', 'isReadOnly');
      }
    });
  });
}
