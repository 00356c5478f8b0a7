import assert from 'node:assert/strict';
import { test } from 'node:test';
import sharp from 'sharp';
import { memoryVault } from '../../src/server/index.ts';
import { aiHandler, collapseWith, newPage, pageWith, press, startSite, visit } from './support.mjs';

const BODY = `<h1>Test</h1>
  <rte-editor id="editor" revision-history ai-toolkit-persistence-key="doc" value="<h2>Title</h2><p>It is very good, and <a href='/x'>costs</a> 5 dollars in all.</p>"></rte-editor>
  <ai-key-settings tenant="acme"></ai-key-settings>`;

for (const colorScheme of ['light', 'dark']) {
  test(`axe finds no violation in any open element, in the ${colorScheme} theme`, async (t) => {
    const vault = memoryVault();
    await vault.upsert({ tenantId: 'acme', provider: 'openai', apiKey: 'secret-of-acme' });
    const api = aiHandler(t, { vault, admin: { authorize: () => true } });
    const html = pageWith(`<style>:root { color-scheme: light dark; background: Canvas }</style>${BODY}`);
    const page = await visit(
      await newPage(t, { colorScheme, reducedMotion: 'reduce' }),
      `${await startSite(t, html, api)}/page`,
    );
    await page.addScriptTag({ path: 'node_modules/axe-core/axe.min.js' });
    const found = [];
    const check = async (state, shows) => {
      await page.locator(shows).first().waitFor();
      await page.mouse.move(0, 0);
      const { violations } = await page.evaluate(() => window.axe.run());
      found.push(
        ...violations.flatMap(({ id, nodes }) =>
          nodes.map(({ html }) => `${state}: ${id}: ${html.slice(0, 160)}`),
        ),
      );
    };

    await check('at rest', '.keys');
    await page.getByRole('heading', { name: 'Title' }).dblclick({ position: { x: 12, y: 12 } });
    await check('selection menu and counts', '.rte-selection-menu');
    await collapseWith(page, 'End');
    await page.keyboard.type('\n/');
    await check('slash menu', '.rte-slash-menu');
    for (const key of ['Backspace', 'Backspace']) await page.keyboard.press(key);
    await press(page, 'AI Review');
    await check('empty drawer', '.empty');
    await page.evaluate(() =>
      window.editor.aiToolkit.addSuggestion({ quote: '5', text: '6', reason: 'A new price.' }),
    );
    for (const name of [/^Filter/, 'More actions']) {
      await page.getByRole('button', { name }).click();
      await check(`the drawer's menu ${name}`, '.menu');
      await page.keyboard.press('Escape');
    }
    await press(page, 'Accept all');
    await check('drawer', '.question');
    await press(page, 'AI Chat');
    await check('empty chat', '.empty');
    await page.keyboard.type('rewrite\n');
    await check('chat', '.reply-actions');
    await page.keyboard.press('Escape');
    await page.keyboard.press('Alt+ArrowDown');
    await check('balloon and status bar', '.rte-balloon');
    await page.keyboard.press('Alt+Enter');
    await page.evaluate(() => window.editor.aiToolkit.openDialog({ presetMode: 'expand', autoRun: true }));
    await check('dialog', '.actions');
    await page.locator('.dialog .menu-button').click();
    await check("the dialog's menu", '.dialog .menu');
    await page.keyboard.press('Escape');
    await press(page, 'Edit');
    await check('a result that can be edited', '.result-field');
    await page.keyboard.press('Escape');
    await press(page, 'Write with AI');
    await page.getByRole('textbox', { name: 'Instruction' }).fill('a note');
    await page.keyboard.press('Enter');
    await check('writer', '.actions');
    await page.keyboard.press('Escape');
    await press(page, 'Revision history');
    await check('history', '.document del');
    await page.keyboard.press('Escape');
    await page.evaluate(async () => {
      const { editor } = window;
      Object.assign(editor, { toolbar: 'comment editMode', editMode: 'suggest', userName: 'Reviewer' });
      await editor.ready;
      const { id } = editor.review.addComment({ quote: 'costs', text: 'Does it?' });
      // One for each colour.
      for (const name of 'ABCDEFGH') Object.assign(editor, { userName: name }).review.reply(id, 'It does.');
      editor.focus();
    });
    await page.keyboard.press('Backspace');
    await page.keyboard.type('New');
    await page.keyboard.press('Control+Alt+m');
    await check('suggest mode, a thread and a new comment', '.new-comment');
    assert.deepEqual(found, []);
  });
}

const TEXT = pageWith(
  '<rte-editor id="editor" value="<p>It is very good , and <b>cheap</b>.</p><p>it is late.</p>"></rte-editor>',
);

/** Starts a request in two parts, of which the second is never answered. */
const startEndlessRun = (page) =>
  page.evaluate(() => {
    window.editor.aiToolkitChunkSize = 30;
    window.editor.aiToolkitResolver = ({ source }) =>
      /late/.test(source) ? new Promise(() => {}) : { result: source };
    window.editor.aiToolkit.runQuickAction('rewrite').catch(() => {});
  });

for (const colorScheme of ['light', 'dark']) {
  test(`changes and states stay visible in forced ${colorScheme} colours`, async (t) => {
    const page = await visit(
      await newPage(t, { colorScheme, forcedColors: 'active' }),
      `${await startSite(t, TEXT)}/page`,
    );
    const canvas = colorScheme === 'dark' ? 0 : 255;
    /** How many pixels of an element, and of `margin` around it, differ from the page, per pixel of the element. */
    async function ink(selector, margin = 0) {
      const { x, y, width, height } = await page.locator(selector).first().boundingBox();
      const clip = { x: x - margin, y: y - margin, width: width + 2 * margin, height: height + 2 * margin };
      const pixels = await sharp(await page.screenshot({ clip }))
        .greyscale()
        .raw()
        .toBuffer();
      return pixels.filter((grey) => Math.abs(grey - canvas) > 24).length / (width * height);
    }
    const lost = [];
    const isFilled = async (what, selector, least = 0.6) => (await ink(selector)) > least || lost.push(what);
    async function gainsInk(what, selector, change) {
      const before = await ink(selector, 3);
      await change();
      if ((await ink(selector, 3)) < before * 1.1) lost.push(what);
    }
    const select = (path, end) =>
      page.evaluate(
        (paths) => {
          const { model } = window.editor.editor;
          const ends = paths.map((path) => model.createPositionFromPath(model.document.getRoot(), path));
          model.change((writer) => writer.setSelection(model.createRange(...ends)));
        },
        [path, end ?? path],
      );

    await gainsInk('a button that is on', 'role=button[name="Bold"]', () => select([0, 24]));
    await page.evaluate(() => window.editor.aiToolkit.runQuickAction('proofread'));
    await isFilled('a removed space in the text', '.rte-removed');
    await gainsInk('the current suggestion', '.rte-added', () => page.locator('.rte-added').click());

    await press(page, 'AI Review');
    await isFilled('a removed space in the drawer', '.card del');
    await gainsInk('the current card', '.card', () => page.locator('.card .words').first().click());

    await press(page, 'AI Chat');
    await page.locator('.composer textarea').fill('rewrite');
    await page.keyboard.press('Enter');
    await isFilled('a change in the chat', '.message del');
    await page.keyboard.press('Escape');

    await select([0, 0], [0, 15]);
    await page.evaluate(() => window.editor.aiToolkit.openDialog({ presetMode: 'rewrite', autoRun: true }));
    await isFilled('a change in the dialog', '.dialog del');
    const outlineOf = (selector) =>
      page
        .locator(selector)
        .first()
        .evaluate((node) => getComputedStyle(node).outlineStyle);
    if ((await outlineOf('.rte-scope')) === 'none') lost.push('the selection that the dialog works on');
    const atRest = await outlineOf('.chips .choice:has(:checked)');
    await page.locator('.chips :checked').focus();
    if ((await outlineOf('.chips .choice:has(:checked)')) === atRest) lost.push('the focus on a mode');
    await page.keyboard.press('Escape');

    await select([0, 0]);
    await startEndlessRun(page);
    await page.locator('progress[value="1"]').waitFor();
    await isFilled('progress', 'progress', 0.4);
    assert.deepEqual(lost, []);
  });
}

test('nothing moves while a request runs, if the writer asks for reduced motion', async (t) => {
  const page = await visit(await newPage(t), `${await startSite(t, TEXT)}/page`);
  await startEndlessRun(page);
  await page.locator('.spinner').waitFor();
  const countMoving = () => page.evaluate(() => window.editor.shadowRoot.getAnimations().length);
  assert.ok((await countMoving()) > 0);
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await press(page, 'Ask AI');
  assert.equal(await countMoving(), 0);
});
