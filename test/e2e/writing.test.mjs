import assert from 'node:assert/strict';
import { test } from 'node:test';
import { strFromU8, unzipSync } from 'fflate';
import { newPage, pageWith, startSite, visit } from './support.mjs';

const EDITOR = '<rte-editor id="editor" lang="ar" dir="rtl" value="<p>مرحبا</p>"></rte-editor>';
/** Found only in the code of live checking, of autocomplete, and of the style guide. */
const SIGNS = ['"checkingPaused")', 'data-rte-completion', 'The style guide keeps'];

test('the writing aids load only when on, fit a phone, and stay out of a Word file', async (t) => {
  const page = await newPage(t, { viewport: { width: 390, height: 700 }, hasTouch: true });
  const scripts = [];
  page.on('response', (response) => scripts.push(response.text().catch(() => '')));
  const loaded = async () => {
    // The minifier has its own taste in quotes.
    const code = (await Promise.all(scripts)).join().replaceAll('`', '"');
    return SIGNS.filter((sign) => code.includes(sign));
  };
  await visit(page, `${await startSite(t, pageWith(EDITOR))}/page`);
  await page.locator('.ck-editor__editable p').tap();
  assert.deepEqual(await loaded(), []);

  await page.evaluate(() => {
    const note = 'A reason that is long enough to make the card as wide as it gets.';
    const styleGuide = { terms: [{ use: 'حاسوب', avoid: ['كمبيوتر'], note }] };
    const liveCheck = () => ({ segments: [] });
    return Object.assign(window.editor, { liveCheck, autocomplete: true, styleGuide }).ready;
  });
  assert.deepEqual(await loaded(), SIGNS);
  await page.keyboard.press('Control+End');
  await page.keyboard.insertText(' بكم، هذا هنا كمبيوتر جديد');
  for (const shown of ['.rte-flagged', '[data-rte-completion]']) await page.locator(shown).waitFor();

  const bytes = await page.evaluate(async () => {
    const file = await window.editor.aiToolkit.exportDocx({ review: true, download: false });
    return [...new Uint8Array(await file.arrayBuffer())];
  });
  const xml = strFromU8(unzipSync(new Uint8Array(bytes))['word/document.xml']);
  assert.match(xml, /كمبيوتر/);
  assert.doesNotMatch(xml, /حاسوب|<w:ins |would go on/);

  await page.locator('.rte-flagged').tap();
  const card = page.locator('.rte-balloon');
  await card.waitFor();
  const { x, width } = await card.boundingBox();
  assert.ok(x >= 0 && x + width <= 390, `The card is at ${x}, and ${width} wide.`);
  await card.getByRole('button').first().tap();
  assert.match(await page.evaluate(() => window.editor.value), /هنا حاسوب جديد/);
});
