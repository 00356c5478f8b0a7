import assert from 'node:assert/strict';
import { test } from 'node:test';
import { collapseWith, newPage, pageWith, startSite, valueOf, visit } from './support.mjs';

test('both menus load with the first focus, and work by touch on a phone', async (t) => {
  const html = pageWith(
    '<meta name="viewport" content="width=device-width"><rte-editor id="editor" value="<p>One</p>"></rte-editor>',
  );
  const phone = { viewport: { width: 390, height: 700 }, hasTouch: true, isMobile: true };
  const page = await visit(await newPage(t, phone), `${await startSite(t, html)}/page`);
  await page.getByText('Words: 1').waitFor();
  const menu = page.locator('.rte-selection-menu');
  assert.equal(await menu.count(), 0);
  await page.getByText('One', { exact: true }).tap();
  await page.keyboard.press('Control+a');
  await menu.getByRole('button', { name: 'Ask AI' }).waitFor();
  await menu.getByRole('button', { name: 'Bold' }).tap();
  await collapseWith(page, 'End');
  await page.keyboard.type('\n/');
  await page.getByRole('option', { name: 'Horizontal line' }).tap();
  await page.keyboard.type('Two');
  assert.match(await valueOf(page), /^<p><strong>One<\/strong><\/p><hr><p>(<strong>)?Two</);
});
