// Against the build, because only there can CKEditor's code be held back.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { newPage, pageWith, startSite, valueOf } from '../e2e/support.mjs';

/** A page whose editor starts only after `release()`. */
async function loading(t, value) {
  const page = await newPage(t);
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await page.route('**/start-*.js', (route) => held.then(() => route.continue()));
  const fetched = [];
  page.on('request', (request) => fetched.push(request.url()));
  const field = `<textarea>${value.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</textarea>`;
  await page.goto(`${await startSite(t, pageWith(`<rte-editor id="editor">${field}</rte-editor>`))}/page`);
  await page.getByText('Loading the editor').waitFor();
  return { page, release, fetched };
}

test('a long text can be read while the editor loads, and then stays in its place', async (t) => {
  const value = `<h2>Roof garden</h2>${'<p>Water the <b>beans</b> early, and the leeks late.</p>'.repeat(500)}`;
  const { page, release } = await loading(t, value);
  const placeOfThird = () => page.getByText('Water the beans').nth(2).boundingBox();
  const before = await placeOfThird();
  assert.ok((await page.locator('.first-screen').boundingBox()).height > page.viewportSize().height);
  release();
  await page.evaluate(() => window.editor.ready);
  const after = await placeOfThird();
  assert.ok(Math.abs(after.x - before.x) + Math.abs(after.y - before.y) < 3, JSON.stringify([before, after]));
  assert.deepEqual([await page.locator('.first-screen').count(), await valueOf(page)], [0, value]);
});

test('nothing in that text runs, loads or leads anywhere', async (t) => {
  const { page, fetched } = await loading(
    t,
    `<p id="p" style="position:fixed" onclick="window.ran = 1">One <a href="javascript:window.ran = 1">two</a></p>
    <img src="/asked.png" width="9" onerror="window.ran = 1"><script>window.ran = 1</script><style>@import "/asked.css";</style>
    <svg onload="window.ran = 1"><text>drawn</text></svg><iframe src="/asked"></iframe><p hidden>secret</p>
    <form><input name="childNodes"></form><ai-chat-panel>three &lt;b></ai-chat-panel>`,
  );
  const shown = await page.locator('.first-screen').innerHTML();
  assert.equal(
    shown.replace(/<!--.*?-->|\n */g, ''),
    '<p>One <a>two</a></p><img width="9" alt="">three &lt;b&gt;',
  );
  assert.deepEqual(
    [await page.evaluate(() => window.ran), fetched.filter((url) => url.includes('asked'))],
    [undefined, []],
  );
});
