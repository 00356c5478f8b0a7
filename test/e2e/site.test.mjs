// The page of `serve --documents`, after `review` has been through the folder.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { test } from 'node:test';
import { STYLE, review } from '../server/site/support.mjs';
import { startServe } from '../server/support/cli.mjs';
import { folderWith } from '../server/support/folder.mjs';
import { eventually, newPage, press, valueOf } from './support.mjs';

const FILES = {
  'about.html':
    '<!doctype html><title>Über us</title><body>\n<P>We are Acme.\n<p>Acme <b>was</b> our name. Send an e-mail.</body>',
  'clean.md': '# Nothing\n',
  'guide/start.md': '# Start\n\n* Install __Acme__\n* Get an e-mail from <img src=x alt="<b>"> Acme\n',
};

test('a person finds files, decides one change in all of them, and goes through the rest', async (t) => {
  const documents = folderWith(t, { ...FILES, '.style.json': STYLE });
  const read = (name) => readFileSync(join(documents, name), 'utf8');
  await review(documents, ['.', '--style', '.style.json']);
  const origin = new URL((await startServe(t, {}, { documents })).base).origin;
  const [page, colleague] = [await newPage(t), await newPage(t)];
  await colleague.goto(`${origin}/documents/?key=guide/start.md`);
  await colleague.getByText('Saved', { exact: true }).waitFor();

  await page.goto(origin);
  const rows = page.locator('#documents li:visible');
  const listed = async () => (await rows.allTextContents()).map((text) => text.replace(/\s+/g, ' '));
  await rows.first().waitFor();
  assert.deepEqual(await listed(), [
    'Über us about.html 3 suggestions',
    'Nothing clean.md',
    'Start guide/start.md 3 suggestions',
  ]);
  await page.getByRole('searchbox').fill('uber HTML');
  await page.reload();
  await rows.first().waitFor();
  assert.equal(await rows.count(), 1);
  await page.getByRole('searchbox').fill('zzz');
  await page.getByText('No file matches “zzz”.').waitFor();
  await page.getByRole('searchbox').fill('');

  await page.getByText('4 places in 2 files').click();
  await page.getByRole('checkbox', { name: /was our name/ }).uncheck();
  await page.reload();
  await page.getByRole('button', { name: 'Accept 3' }).waitFor();
  await page.addScriptTag({ path: createRequire(import.meta.url).resolve('axe-core/axe.min.js') });
  assert.deepEqual(
    await page.evaluate(async () => (await window.axe.run()).violations.map(({ id }) => id)),
    [],
  );
  await page.getByRole('button', { name: 'Accept 3' }).dblclick();
  await page.getByText('“Acme” → “Zenith”: accepted in 3 places, in 2 files.').waitFor();
  assert.equal(read('about.html'), FILES['about.html'].replace('are Acme', 'are Zenith'));
  const renamed = FILES['guide/start.md'].replaceAll('Acme', 'Zenith');
  await eventually(async () => assert.equal(await valueOf(colleague), renamed));
  assert.equal(read('guide/start.md'), renamed);

  await page.getByRole('link', { name: /Über us/ }).click();
  await press(page, 'Accept all');
  await press(page, 'Next file with suggestions');
  await page.waitForURL(/start\.md/);
  await press(page, 'Accept all');
  await press(page, 'Next file with suggestions');
  await page.getByText('No other file has suggestions.').waitFor();
  await eventually(() => {
    for (const [name, text] of Object.entries(FILES))
      assert.equal(read(name), text.replaceAll('Acme', 'Zenith').replace('e-mail', 'email'));
  });
});
