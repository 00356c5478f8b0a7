import assert from 'node:assert/strict';
import { test } from 'node:test';
import { CASES, DOCUMENT } from './focus-cases.mjs';
import { newPage, pageWith, startSite, visit } from './support.mjs';

const LAPTOP = { viewport: { width: 1280, height: 900 }, reducedMotion: 'reduce' };
const PHONE = { viewport: { width: 390, height: 760 }, reducedMotion: 'reduce' };

const HTML = pageWith(`<rte-editor id="editor" toolbar="full" revision-history></rte-editor>
<script>
  editor.config = { toolbar: { shouldNotGroupWhenFull: innerWidth > 600 } };
  editor.aiToolkitResolver = ({ prompt, mode, source }) => {
    if (prompt === 'wait') return new Promise(() => {});
    return mode === 'proofread' ? source.replace('cat', 'cats') : 'The dog ran.';
  };
  // A page's modal would close on these.
  window.escapes = [];
  for (const type of ['keydown', 'keyup']) addEventListener(type, ({ key }) => key === 'Escape' && escapes.push(type));
</script>`);

const unmarked = (text) => text.replace(/[«»]/g, '');
const textOf = (html) => html.replace(/<[^>]*>|\n/g, '').replace(/&nbsp;/g, ' ');
const withoutSpaces = (text) => text.replace(/\s/g, '');
const nextFrames = (page) =>
  page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));

/** Loads the document anew, scrolls far down, clicks into the text, and selects what `at` marks. */
async function startAt(page, at) {
  await page.evaluate(async (html) => {
    const { aiToolkit, editor } = window.editor;
    for (const panel of window.editor.shadowRoot.querySelectorAll('.dock > [open]')) panel.open = false;
    if (editor.plugins.has('Dialog')) editor.plugins.get('Dialog').hide();
    await aiToolkit.clearSuggestions();
    window.editor.value = html;
    await window.editor.updateComplete;
  }, DOCUMENT);
  const anchor = page.getByText('Elsewhere.', { exact: true });
  await anchor.evaluate((element) => scrollBy(0, element.getBoundingClientRect().top - 180));
  await anchor.click();
  await page.evaluate((marked) => {
    const { model } = window.editor.editor;
    const textOf = (block) => Array.from(block.getChildren(), ({ data }) => data ?? '¤').join('');
    const wanted = marked.replace(/[«»]/g, '');
    const block = [...model.createRangeIn(model.document.getRoot()).getItems()].find(
      (item) => item.is('element', 'paragraph') && textOf(item).includes(wanted),
    );
    const [from, to] = [marked.indexOf('«'), marked.indexOf('»') - 1].map((offset) =>
      model.createPositionAt(block, textOf(block).indexOf(wanted) + offset),
    );
    model.change((writer) => writer.setSelection(writer.createRange(from, to)));
    window.escapes = [];
  }, at);
  await nextFrames(page);
}

/** The text of the whole document that an outcome of the table stands for. */
function expectedText(at, outcome = at.replace(/«.*»/, 'ZZ')) {
  const replacements = Object.entries(typeof outcome === 'string' ? { [at]: outcome } : outcome);
  return replacements.reduce(
    (text, [from, to]) => text.replace(unmarked(from).replace('¤', ''), to),
    textOf(DOCUMENT),
  );
}

async function leaveAndType(page, { at, open }, [leave, outcome]) {
  await startAt(page, at);
  const scrolled = () => page.evaluate(() => Math.round(scrollY));
  const before = await scrolled();
  await open(page);
  await leave(page);
  await nextFrames(page);
  const after = await scrolled();
  await page.keyboard.type('ZZ');
  const { value, escapes } = await page.evaluate(() => ({
    value: window.editor.value,
    escapes: window.escapes,
  }));
  const telling = (text) => withoutSpaces(text).replace(/(Fillerline\d+\.)+/g, '…');
  assert.equal(telling(textOf(value)), telling(expectedText(at, outcome)));
  assert.equal(after, before, 'the page scrolled');
  assert.deepEqual(escapes, [], 'the page heard the Escape');
}

for (const [name, row] of Object.entries(CASES)) {
  for (const device of row.onPhone ? [LAPTOP, PHONE] : [LAPTOP]) {
    test(`the writer types on in the right place after: ${name}, at ${device.viewport.width} px`, async (t) => {
      const [page, site] = [await newPage(t, device), await startSite(t, HTML)];
      await visit(page, `${site}/page`);
      // The first way is taken twice: while the code has yet to load, and again at the end.
      const ways = Object.entries(row.ways);
      for (const [at, [way, leaving]] of [...ways, ways[0]].entries())
        await t.test(at ? way : `${way}, on first opening`, () => leaveAndType(page, row, leaving));
    });
  }
}

const WORDS = 'Before. «Teh cat sat.» After.';
const boxOf = (page, selector) =>
  page
    .locator(selector)
    .first()
    .evaluate((element) => element.getBoundingClientRect().toJSON());
const overlap = (a, b) => a.top < b.bottom && a.bottom > b.top && a.left < b.right && a.right > b.left;

test('keys typed while a panel loads go to its field, and Escape gives up on the panel', async (t) => {
  const page = await visit(await newPage(t, LAPTOP), `${await startSite(t, HTML)}/page`);
  await startAt(page, WORDS);
  await page.locator('.rte-selection-menu').waitFor();
  let arrive;
  const arrival = new Promise((resolve) => (arrive = resolve));
  await page.route('**/*.js', (route) => arrival.then(() => route.continue()));
  await page.keyboard.press('Control+Alt+m');
  await page.keyboard.press('Escape');
  assert.ok(await page.evaluate(() => window.editor.editor.editing.view.document.isFocused));
  await page.getByRole('button', { name: 'AI Chat' }).click();
  await page.keyboard.type('Is it ');
  arrive();
  const field = page.locator('.composer textarea:focus');
  await field.waitFor();
  await page.keyboard.type('good');
  assert.equal(await field.inputValue(), 'Is it good');
  assert.equal(textOf(await page.evaluate(() => window.editor.value)), textOf(DOCUMENT));
});

test('a double click on Apply, where the dialog stands over the page, leaves the focus in the text', async (t) => {
  const page = await visit(await newPage(t, LAPTOP), `${await startSite(t, HTML)}/page`);
  await page.evaluate(() => (window.editor.value = '<p>Teh cat sat.</p>'));
  await page.getByText('Teh cat sat.').click({ clickCount: 3 });
  await page.locator('.rte-selection-menu').waitFor();
  await page.keyboard.press('Control+j');
  await page.locator('.instruction:focus').pressSequentially('mend it\n');
  const apply = page.getByRole('button', { name: 'Apply', exact: true });
  assert.ok((await apply.boundingBox()).y > (await boxOf(page, 'rte-editor')).bottom);
  await apply.dblclick();
  await page.keyboard.type('ZZ');
  assert.equal(await page.evaluate(() => window.editor.value), '<p>The dog ran.ZZ</p>');
});

test('an Escape that closes nothing reaches the page', async (t) => {
  const page = await visit(await newPage(t, LAPTOP), `${await startSite(t, HTML)}/page`);
  await startAt(page, 'Before.«»');
  await page.keyboard.press('Escape');
  assert.deepEqual(await page.evaluate(() => window.escapes), ['keydown', 'keyup']);
});

const LAYOUTS = {
  'on a laptop': [LAPTOP, ''],
  'on a phone': [PHONE, ''],
  'under CSS zoom': [LAPTOP, 'main { zoom: 1.3; margin-left: 60px }'],
  'under a transform': [LAPTOP, 'main { transform: translateX(60px) scale(0.8) }'],
};
for (const [name, [device, css]] of Object.entries(LAYOUTS)) {
  test(`menus, forms and the dialog stand beside their words and never over them, ${name}`, async (t) => {
    const page = await visit(await newPage(t, device), `${await startSite(t, HTML)}/page`);
    await page.addStyleTag({ content: `${css} main {}` });
    const assertBeside = async (selector, state) => {
      await page.locator(selector).waitFor();
      await nextFrames(page);
      const [box, line] = [await boxOf(page, selector), await boxOf(page, 'p:has-text("Before.")')];
      const gap = Math.max(box.top - line.bottom, line.top - box.bottom);
      const { width, height } = device.viewport;
      assert.ok(!overlap(box, line) && gap < 30, `${state} is ${gap} px from its words`);
      assert.ok(box.left < line.left + 250, `${state} is too far to the side`);
      assert.ok(
        box.left >= 0 && box.top >= 0 && box.right <= width && box.bottom <= height,
        `${state} is cut off`,
      );
    };
    await startAt(page, WORDS);
    await assertBeside('.rte-selection-menu', 'the selection menu');
    await page.keyboard.press('Control+k');
    await assertBeside('.ck-balloon-panel:has(.ck-link-form)', 'the link form');
    await page.keyboard.press('Escape');
    await page.keyboard.press('Control+j');
    await page.keyboard.type('mend it');
    await assertBeside('.dialog', 'the empty dialog');
    await page.keyboard.press('Enter');
    await assertBeside('.dialog:has(.actions)', 'the result');
    // The dialog stays where it is until its words scroll under it.
    const [dialog, line] = [await boxOf(page, '.dialog'), await boxOf(page, 'p:has-text("Before.")')];
    await page.evaluate((distance) => scrollBy(0, distance), line.top - dialog.top - dialog.height / 2);
    await assertBeside('.dialog', 'the result after scrolling');
  });
}
