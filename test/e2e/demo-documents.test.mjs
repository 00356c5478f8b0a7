import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  collapseWith,
  downloadOf,
  eventually,
  newPage,
  press,
  startSite,
  valueOf,
  visit,
} from './support.mjs';

/** The demo's editor is ready with the sample, and is unlocked once the stored document has taken its place. */
async function visitDemo(page, site) {
  await visit(page, site);
  await page.waitForFunction(() => !window.editor.readonly);
  return page;
}

/** The demo without Harper, which these tests do not need and which is slow to load. */
async function openDemo(t) {
  const [page, site] = [await newPage(t), await startSite(t, '')];
  await page.context().route('**/harper.js/*', (route) => route.fulfill({ status: 404 }));
  page.on('dialog', (dialog) => dialog.accept());
  return [await visitDemo(page, site), site];
}

async function typeAfter(page, words, text) {
  await page.locator('.ck-content').getByText(words).click();
  await collapseWith(page, 'End');
  await page.keyboard.type(text);
}

const saved = (page, name = '') => page.getByText(`${name} · Saved in this browser`).waitFor();

async function openFile(page, name, content, words) {
  await page.locator('#file').setInputFiles({ name, mimeType: 'text/html', buffer: Buffer.from(content) });
  await page.locator('.ck-content').getByText(words).waitFor();
  await saved(page, name);
}

test('a 5 MB photo and the words typed after it outlast an immediate reload', async (t) => {
  const [page, site] = await openDemo(t);
  // The last key comes as the page closes, so that no timer can save it. This listener runs before the editor's.
  await page.addInitScript(() =>
    addEventListener(
      'pagehide',
      () => window.lastKey && window.editor.editor.execute('insertText', { text: window.lastKey }),
    ),
  );
  await visitDemo(page, site);
  await typeAfter(page, 'What we learned', ' first');
  await page.evaluate(async () => {
    const canvas = new OffscreenCanvas(40, 20);
    canvas.getContext('2d').fillRect(0, 0, 40, 20);
    const file = new File([await canvas.convertToBlob(), new Uint8Array(5_000_000)], 'photo.png', {
      type: 'image/png',
    });
    window.editor.editor.execute('uploadImage', { file });
  });
  await page.waitForFunction(() => window.editor.value.length > 5_000_000);
  await saved(page);
  await typeAfter(page, 'Budget for next year', ' last');
  await page.evaluate(() => (window.lastKey = '!'));
  await page.reload();
  await press(page, 'Restore them');
  await page.locator('.ck-content').getByText('last!').waitFor();
  await saved(page);
  const value = await valueOf(await visitDemo(page, site));
  const photo = /base64,[^"]+/.exec(value)[0];
  assert.equal(Math.floor(photo.length / 1e5), 66);
  assert.match(value.replace(photo, 'PHOTO'), /learned first[^]*PHOTO[^]*next year last!/);
  assert.equal(await page.getByText('unsaved changes').count(), 0);
});

test('an idle second tab follows the first, and reloading it loses nothing', async (t) => {
  const [page, site] = await openDemo(t);
  await typeAfter(page, 'What we learned', ' one');
  await saved(page);
  const second = await visitDemo(await page.context().newPage(), site);
  await typeAfter(page, 'What we learned', ' two');
  await second.getByRole('heading', { name: 'learned one two' }).waitFor();
  for (const tab of [second, page])
    assert.match(await valueOf(await visitDemo(tab, site)), /learned one two/);
  await page.getByText('The HTML still has').click();
  assert.deepEqual(await page.locator('#difference :is(ins, del)').allTextContents(), [' one two']);
});

test('a whole page is saved with its head, language and scripts, which never run', async (t) => {
  const [page, site] = await openDemo(t);
  const file = `<!DOCTYPE html>\r\n<html lang=de>\r\n<head><meta charset="windows-1252"><title>Caf\xe9</title><script>ran = 1</script></head>\r
<body onload="ran = 1">\r\n  <h1 onclick="ran = 1">Men\xfc</h1>\r\n  <p>Two</p>\r\n  <script>ran = 1</script>\r\n</body>\r\n</html>\r\n`;
  await openFile(page, 'cafe.html', Buffer.from(file, 'latin1'), 'Menü');
  await typeAfter(page, 'Menü', ' é→');
  await saved(page);
  assert.equal(await page.evaluate(() => window.ran), undefined);
  await visitDemo(page, site);
  const bytes = await downloadOf(page, 'Save as HTML');
  assert.equal(bytes.toString('latin1'), file.replace('Men\xfc', '$& \xe9&#8594;'));
});

test('each document has a queue of its own, and a file that cannot be opened changes nothing', async (t) => {
  const [page] = await openDemo(t);
  const comment = (quote) =>
    page.evaluate((quote) => void window.editor.review.addComment({ quote, text: 'Why?' }), quote);
  const queued = () => page.evaluate(() => window.editor.aiToolkit.getSuggestions('all').length);
  await openFile(page, 'a.html', '<p>The first text</p>', 'first text');
  await comment('text');
  await openFile(page, 'a.html', '<p>The second text</p>', 'second text');
  assert.equal(await queued(), 0);
  const word = await downloadOf(page, 'Export to Word');
  await openFile(page, 'a.html', '<p>The first text</p>', 'first text');
  await page.waitForFunction(() => window.editor.aiToolkit.getSuggestions().length === 1);

  await page
    .locator('#file')
    .setInputFiles({ name: 'bad.docx', mimeType: 'text/plain', buffer: Buffer.from('No') });
  await page.locator('#problem').waitFor();
  assert.equal(await valueOf(page), '<p>The first text</p>');
  await page.waitForFunction(() => window.editor.aiToolkit.getSuggestions().length === 1);

  await openFile(page, 'b.docx', word, 'second text');
  assert.equal(await queued(), 0);
  await page.getByText('exactly as it was given').waitFor();
});

test('a file that is opened again has none of the suggestions and notices of its discarded edits', async (t) => {
  const [page] = await openDemo(t);
  const open = () => openFile(page, 'a.html', '<p>We recieve the text</p>', 'We recieve the text');
  const queued = () =>
    page.evaluate(async () => (await window.editor.aiToolkit.loadSuggestionLedger()).length);
  await openFile(page, 'word.html', '<p>We receive the text</p>', 'We receive');
  const buffer = await downloadOf(page, 'Export to Word');
  const notice = page.getByText('was compared with the document');
  async function reviewWordFile() {
    const [chooser] = await Promise.all([
      page.waitForEvent('filechooser'),
      page.evaluate(() => window.editor.editor.ui.componentFactory.create('importDocx').fire('execute')),
    ]);
    await chooser.setFiles({ name: 'b.docx', mimeType: 'application/octet-stream', buffer });
    await press(page, 'Review its changes');
    await notice.waitFor();
  }
  async function acceptAll() {
    await page.evaluate(() => void window.editor.aiToolkit.acceptAll());
    assert.equal(await valueOf(page), '<p>We receive the text</p>');
  }
  const openAnother = async () => (await acceptAll(), openFile(page, 'c.html', '<p>Other</p>', 'Other'));

  await open();
  for (const meanwhile of [acceptAll, () => {}, openAnother]) {
    await reviewWordFile();
    assert.equal(await queued(), 1);
    await meanwhile();
    await open();
    await notice.waitFor({ state: 'detached' });
    await eventually(async () => assert.equal(await queued(), 0));
  }
});

test('a draft that is on offer outlasts a download, and comments are not replaced unasked', async (t) => {
  const [page, site] = await openDemo(t);
  await saved(page);
  // This keeps the demo from hearing of the edit, which is then only in the editor's draft.
  await page.evaluate(() => addEventListener('input', (event) => event.stopPropagation(), true));
  await typeAfter(page, 'What we learned', ' alone');
  await visitDemo(page, site);
  await page.getByRole('button', { name: 'Restore them' }).waitFor();
  await downloadOf(page, 'Save as HTML');
  await page.evaluate(() => void window.editor.review.addComment({ quote: 'What we learned', text: 'Why?' }));
  const [question] = await Promise.all([page.waitForEvent('dialog'), press(page, 'Reset')]);
  assert.match(question.message(), /Your comments and suggestions have not been saved/);
  await visitDemo(page, site);
  await press(page, 'Restore them');
  assert.match(await valueOf(page), /learned alone/);
});

test('a document that an earlier release of the demo stored opens', async (t) => {
  const [page, site] = await openDemo(t);
  const stored = { name: 'notes.html', key: 'demo/notes.html', value: '<p>My notes</p>', isEdited: true };
  await page.evaluate((json) => localStorage.setItem('rte-ai-editor-demo', json), JSON.stringify(stored));
  for (let visits = 0; visits < 2; visits++) {
    await saved(await visitDemo(page, site), stored.name);
    assert.equal(await valueOf(page), stored.value);
  }
});

test('a product card stores the quantity that it shows', async (t) => {
  const page = await visitDemo(await newPage(t), `${await startSite(t, '')}/widgets/`);
  const field = page.getByLabel('Quantity').first();
  for (const [typed, expected] of [
    ['150', '150'],
    ['123456', '9999'],
    ['0', '9999'],
    ['2.5', '2'],
  ]) {
    await field.selectText();
    await page.keyboard.type(typed);
    await page.locator('h1').first().click();
    const stored = /data-quantity="(.*?)"/.exec(await valueOf(page))[1];
    assert.deepEqual([await field.inputValue(), stored], [expected, expected]);
  }
});
