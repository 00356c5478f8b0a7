import assert from 'node:assert/strict';
import { test } from 'node:test';
import { newPage, pageWith, startSite, valueOf } from '../e2e/support.mjs';

test('an edit made before the merging has loaded ends up in the source, and the page hears of it', async (t) => {
  const page = await newPage(t);
  let release;
  const held = new Promise((resolve) => (release = resolve));
  // The real build names the chunk `merge`, and the quick one after its entry file.
  await page.route('**/{merge,formats}-*.js', (route) => held.then(() => route.continue()));
  const body = `<rte-editor id="editor" value="<P>One</P> <!--x-->" oninput="window.heard = event.detail.value"></rte-editor>`;
  await page.goto(`${await startSite(t, pageWith(body))}/page`);
  await page.locator('.ck-editor__editable p').click();
  assert.equal(await valueOf(page), '<P>One</P> <!--x-->');
  await page.keyboard.type('!');
  assert.equal(await valueOf(page), '<p>One!</p>');
  release();
  const heard = await page.evaluate(() => window.editor.ready.then(() => window.heard));
  assert.equal(heard, '<P>One!</P> <!--x-->');
});
