// Against the build, because only that splits the code into chunks.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { newPage, pageWith, startSite, visit } from '../e2e/support.mjs';

test('the code for equations loads only with the first one, and works under a strict policy', async (t) => {
  const page = await newPage(t);
  const scripts = [];
  page.on('response', (response) => response.url().endsWith('.js') && scripts.push(response.text()));
  const hasLoaded = async () =>
    (await Promise.all(scripts)).some((code) => /Temml|m:oMathPara.*m:eqArr/s.test(code));
  const html = pageWith('<rte-editor id="editor" toolbar="equation"><p>Text</p></rte-editor>');
  const headers = { 'content-security-policy': "default-src 'self'" };
  await visit(page, `${await startSite(t, html, undefined, headers)}/page`);
  await page.locator('.ck-editor__editable').click();
  await page.keyboard.type('!');
  assert.equal(await hasLoaded(), false);
  await page.getByRole('button', { name: 'Equation' }).click();
  await page.getByRole('textbox', { name: 'LaTeX' }).fill('\\boxed{\\alpha}');
  await page.keyboard.press('Enter');
  const box = page.locator('.rte-equation mrow:has(> mi)');
  assert.deepEqual(await box.evaluate((mrow) => [mrow.textContent, getComputedStyle(mrow).borderTopWidth]), [
    'α',
    '1px',
  ]);
  assert.equal(await hasLoaded(), true);
});
