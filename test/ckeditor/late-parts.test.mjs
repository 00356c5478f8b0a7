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
