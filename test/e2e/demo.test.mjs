import assert from 'node:assert/strict';
import { test } from 'node:test';
import { aiHandler, newPage, press, startSite, valueOf, visit } from './support.mjs';

async function proofread(page) {
  await press(page, 'Ask AI');
  await page.getByRole('menuitem', { name: 'Proofread' }).click();
  await page.locator('.rte-added').first().waitFor();
  return page.evaluate(() => window.editor.aiToolkit.getSuggestions());
}

test('the demo opens a file, proofreads it for real, keeps the queue over a reload, accepts and undoes', async (t) => {
  const page = await visit(await newPage(t), await startSite(t, '', aiHandler(t)));
  const buffer = Buffer.from(
    '\ufeff# Café\r\n\r\nWe would like to **recieve** it from Kowalczyk, who could of sent it.\r\n',
    'utf16le',
  );
  await page.locator('#file').setInputFiles({ name: 'note.md', mimeType: 'text/markdown', buffer });
  await page.getByRole('heading', { name: 'Café' }).waitFor();
  const original = await valueOf(page);

  const suggestions = await proofread(page);
  assert.deepEqual(
    suggestions.map(({ text, demo }) => [text, demo]),
    [
      ['receive', undefined],
      ['have', undefined],
    ],
  );
  assert.deepEqual(
    suggestions.map(({ reason }) => /recieve/.test(reason)),
    [true, false],
  );
  await page.evaluate(() => window.editor.aiToolkit.saveSuggestionLedger());
  await page.reload();
  await press(page, 'Accept all');
  assert.equal(
    await valueOf(page),
    '# Café\r\n\r\nWe would like to **receive** it from Kowalczyk, who could have sent it.\r\n',
  );
  await page.keyboard.press('Control+z');
  assert.equal(await valueOf(page), original);

  await page.getByRole('heading', { name: 'Café' }).click();
  await page.keyboard.press('End');
  await page.keyboard.type(' and teh garden');
  await page.locator('.rte-flagged', { hasText: 'teh' }).waitFor();
  assert.equal(await page.getByText('npm install harper.js').isVisible(), false);
});

test('the demo’s first screen offers a structure edit and a colleague’s suggestion, and shows how little changed', async (t) => {
  const page = await newPage(t);
  await page.route('**/harper.js/*', (route) => route.fulfill({ status: 404 }));
  await visit(page, await startSite(t, ''));
  await page.waitForFunction(() => document.getElementById('sort').onclick);
  await press(page, 'Sort the table by cost');
  await page.locator('.card', { hasText: /Demo[^]*Reorder the rows/ }).waitFor();
  const table = await page.locator('.ck-content table').elementHandle();
  await page.waitForFunction((table) => table.getBoundingClientRect().bottom < innerHeight, table);
  await press(page, 'A colleague’s suggestion');
  await page.locator('.card', { hasText: 'Demo colleague' }).getByRole('button', { name: 'Accept' }).click();
  await page.getByText('The HTML still has').click();
  assert.deepEqual(await page.locator('#difference :is(ins, del)').allTextContents(), [' year']);
});

test('on a phone, the demo shows the sorted rows above the drawer', async (t) => {
  const page = await newPage(t, { viewport: { width: 390, height: 844 } });
  await visit(page, await startSite(t, ''));
  await page.waitForFunction(() => document.getElementById('sort').onclick);
  await press(page, 'Sort the table by cost');
  const row = await page.locator('.ck-content tbody tr').first().elementHandle();
  const drawer = await page.locator('[part~=drawer]').elementHandle();
  await page.waitForFunction(
    ([row, drawer]) => row.getBoundingClientRect().bottom < drawer.getBoundingClientRect().top,
    [row, drawer],
  );
});

test('without harper.js the demo still proofreads, labelled as a demo', async (t) => {
  const page = await newPage(t);
  await page.route('**/harper.js/*', (route) => route.fulfill({ status: 404 }));
  const suggestions = await proofread(await visit(page, await startSite(t, '')));
  assert.ok(suggestions.every(({ demo }) => demo));
  await page.getByText('npm install harper.js').waitFor();
  assert.match(await page.locator('#resolver').textContent(), /^No model is connected: whatever/);
});
