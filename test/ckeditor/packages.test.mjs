// Against the build, because only that splits CKEditor by package.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { newPage, pageWith, startSite, valueOf, visit } from '../e2e/support.mjs';

const PAGE = pageWith('<rte-editor id="editor"><p>Text</p></rte-editor>');

async function focusedEditor(t) {
  const page = await visit(await newPage(t), `${await startSite(t, PAGE)}/page`);
  await page.locator('.ck-editor__editable').click();
  // CKEditor's forms and menus must need no further code.
  await page.route('**/*.js', (route) => route.abort());
  return page;
}

test('a form opens at once, with its styles', async (t) => {
  const page = await focusedEditor(t);
  await page.keyboard.press('Control+a');
  await page.keyboard.press('Control+k');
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

test('so does a menu, with its icons', async (t) => {
  const page = await focusedEditor(t);
  await page.keyboard.type('!');
  await page.locator('.ck-list-styles-dropdown .ck-splitbutton__arrow').first().click();
  await page.getByRole('button', { name: 'Toggle the square list style' }).locator('path').first().click();
  assert.match(await valueOf(page), /^<ul style="list-style-type:square;"><li>Text!/);
  assert.equal(await page.locator('.ck-link-form').count(), 0);
});

test('if the package of a button does not arrive, the page is told and typing goes on', async (t) => {
  const page = await newPage(t);
  await page.route('**/rare-items-*.js', (route) => route.abort());
  const warning = page.waitForEvent('console', (message) => message.type() === 'warning');
  const html = pageWith('<rte-editor id="editor" toolbar="bold findAndReplace"><p>Text</p></rte-editor>');
  await visit(page, `${await startSite(t, html)}/page`);
  assert.match((await warning).text(), /findAndReplace did not load/);
  await page.locator('.ck-editor__editable').click();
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

test('the default toolbar, a table and any other toolbar have their icons when ready', async (t) => {
  for (const options of [`{ value: '<table><tr><td>Cell</td></tr></table>' }`, `{ toolbar: 'full' }`]) {
    const { page, hasFetched } = await startedWith(t, options);
    assert.deepEqual([await blankIcons(page), hasFetched('all-exports')], [0, false]);
  }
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
    [hasFetched('all-exports'), hasFetched('ckeditor5-media-embed'), await blankIcons(page)],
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
