// Against the build, because only that leaves parts of CKEditor for later.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { newPage, pageWith, startSite, valueOf, visit } from '../e2e/support.mjs';

const PAGE = pageWith('<rte-editor id="editor"><p>Text</p></rte-editor>');

/** A page that gets the late part only after `release()`. */
async function withHeldParts(t) {
  const page = await newPage(t);
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await page.route('**/late-*.js', (route) => held.then(() => route.continue()));
  await visit(page, `${await startSite(t, PAGE)}/page`);
  await page.locator('.ck-editor__editable').click();
  return { page, release };
}

test('a form that is asked for before its code has arrived opens then, with its styles', async (t) => {
  const { page, release } = await withHeldParts(t);
  await page.keyboard.press('Control+a');
  await page.keyboard.press('Control+k');
  release();
  const field = page.getByRole('textbox', { name: 'Link URL' });
  await field.fill('/x');
  assert.equal(
    await page
      .locator('.ck-form__row')
      .first()
      .evaluate((row) => getComputedStyle(row).display),
    'flex',
  );
  await field.press('Enter');
  assert.equal(await valueOf(page), '<p><a href="/x">Text</a></p>');
});

test('so does a menu, with its icons, but not a form that the writer has typed past', async (t) => {
  const { page, release } = await withHeldParts(t);
  await page.keyboard.press('Control+k');
  await page.keyboard.type('!');
  await page.locator('.ck-list-styles-dropdown .ck-splitbutton__arrow').first().click();
  release();
  await page.getByRole('button', { name: 'Toggle the square list style' }).locator('path').first().click();
  assert.match(await valueOf(page), /^<ul style="list-style-type:square;"><li>Text!/);
  assert.equal(await page.locator('.ck-link-form').count(), 0);
});

test('if the code does not arrive, the page is told and typing goes on', async (t) => {
  const page = await newPage(t);
  await page.route('**/late-*.js', (route) => route.abort());
  await visit(page, `${await startSite(t, PAGE)}/page`);
  await page.evaluate(() => addEventListener('rte-error', ({ detail }) => (window.code = detail.error.code)));
  await page.locator('.ck-editor__editable').click();
  await page.keyboard.press('Control+k');
  await page.waitForFunction(() => window.code === 'load-failed');
  await page.keyboard.type('!');
  assert.equal(await valueOf(page), '<p>Text!</p>');
});

test('the menu bar and the help dialog work', async (t) => {
  const page = await visit(await newPage(t), `${await startSite(t, PAGE)}/page`);
  await page.evaluate(async () => {
    window.editor.config = { menuBar: { isVisible: true } };
    await window.editor.updateComplete;
    await window.editor.ready;
  });
  await page.getByRole('menuitem', { name: 'Help' }).click();
  await page.getByRole('menuitem', { name: 'Accessibility' }).click();
  await page.getByRole('dialog', { name: 'Accessibility help' }).waitFor();
});

/** A page whose editor has these options, and the scripts that it has fetched once that is ready. */
async function startedWith(t, options) {
  const page = await newPage(t);
  const fetched = [];
  page.on('request', (request) => fetched.push(request.url()));
  await visit(
    page,
    `${await startSite(t, `${PAGE}<script>Object.assign(editor, ${options})</script>`)}/page`,
  );
  return { page, hasFetched: (chunk) => fetched.some((url) => url.includes(`/${chunk}-`)) };
}

const blankIcons = (page) => page.locator('svg.ck-icon:empty').count();
const selectAll = (page) => page.evaluate(() => window.editor.editor.execute('selectAll'));

test('the default toolbar and a table need no late icon, and any other toolbar has its icons when ready', async (t) => {
  const { page, hasFetched } = await startedWith(t, `{ value: '<table><tr><td>Cell</td></tr></table>' }`);
  assert.deepEqual([await blankIcons(page), hasFetched('icon-code')], [0, false]);
  const other = await startedWith(t, `{ toolbar: 'strikethrough alignment codeBlock' }`);
  assert.deepEqual([await blankIcons(other.page), other.hasFetched('icon-code')], [0, true]);
});

test('the colour pickers have their colours', async (t) => {
  const { page } = await startedWith(t, `{ toolbar: 'fontColor' }`);
  await selectAll(page);
  await page.getByRole('button', { name: 'Font Color' }).click();
  await page.getByRole('button', { name: 'Red 50', exact: true }).click();
  assert.match(await valueOf(page), /^<p><span style="color:hsl\(351,/);
});

test('a named plugin brings its own package, icons and styles, and not the rest of CKEditor', async (t) => {
  const { page, hasFetched } = await startedWith(
    t,
    `{ plugins: ['Highlight'], toolbar: 'highlight:greenMarker' }`,
  );
  assert.deepEqual(
    [hasFetched('all-exports'), hasFetched('table'), await blankIcons(page)],
    [false, false, 0],
  );
  await selectAll(page);
  await page.getByRole('button', { name: 'Green marker' }).click();
  const color = await page.locator('mark').evaluate((mark) => getComputedStyle(mark).backgroundColor);
  assert.match(color, /^rgb\(\d\d, 2\d\d, \d\d\)$/);
});

test('a name gives the very class that a function is given, and that gets whole icons', async (t) => {
  const names = [
    'Bookmark',
    'FindAndReplace',
    'MediaEmbed',
    'SpecialCharacters',
    'TableProperties',
    'TodoList',
  ];
  const { page } = await startedWith(t, `{ plugins: ${JSON.stringify(names)} }`);
  const [areSame, blank] = await page.evaluate(async (names) => {
    const { editor } = window;
    const named = names.map((name) => editor.editor.plugins.get(name).constructor);
    const all = await new Promise((resolve) => (editor.plugins = (given) => (resolve(given), [])));
    await editor.ready;
    const icons = Object.keys(all).filter((name) => /^Icon/.test(name) && typeof all[name] === 'string');
    return [
      names.map((name, at) => all[name] === named[at]),
      icons.filter((name) => !all[name].includes('viewBox')),
    ];
  }, names);
  assert.deepEqual([areSame, blank], [names.map(() => true), []]);
});
