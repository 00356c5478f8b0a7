import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { aiHandler, pageWith, startSite } from '../e2e/support.mjs';
import { chromium, firefox, webkit } from './drivers.mjs';

/** Runs in the page. Playwright's locators and error events are not there in every browser. */
function pageHelpers() {
  window.problems = [];
  addEventListener('error', ({ message }) => window.problems.push(message));
  addEventListener('unhandledrejection', ({ reason }) => window.problems.push(String(reason)));
  addEventListener('rte-error', ({ detail }) => window.problems.push(detail.error.message));
  const within = (root) =>
    [...root.querySelectorAll('*')].flatMap((node) => [
      node,
      ...(node.shadowRoot ? within(node.shadowRoot) : []),
    ]);
  window.visible = (selector) =>
    within(document).filter((node) => node.matches(selector) && node.getBoundingClientRect().width > 0);
}

const PAGE = pageWith(`<script>(${pageHelpers})()</script>
  <rte-editor id="editor" ai-toolkit-url="/api/ai" ai-toolkit-persistence-key="story"></rte-editor>`);

async function poll(read, isDone) {
  const deadline = Date.now() + 60_000;
  let value;
  while (!isDone((value = await read())) && Date.now() < deadline) await sleep(100);
  return value;
}

/** What a writer does and sees, with real clicks and keys. */
function writerAt(browser) {
  async function expect(expected, ...query) {
    const fits = (value) => isDeepStrictEqual(value, expected);
    assert.deepEqual(await poll(() => browser.evaluate(...query), fits), expected);
  }
  const centreOf = (selector, label) => {
    const named = (node) => !label || (node.ariaLabel ?? node.textContent).trim().startsWith(label);
    const node = window.visible(selector).find(named);
    if (!node) return null;
    const { x, y, width, height } = node.getBoundingClientRect();
    const centre = [Math.round(x + width / 2), Math.round(y + height / 2)];
    return node.contains(node.getRootNode().elementFromPoint(...centre)) ? centre : null;
  };
  return {
    expect,
    hasValue: (html) => expect(html, () => window.editor.value),
    sees: (selector, texts) =>
      expect(texts, (selector) => window.visible(selector).map((node) => node.textContent.trim()), selector),
    async click(selector, label = '') {
      const centre = await poll(() => browser.evaluate(centreOf, selector, label), Boolean);
      assert.ok(centre, `There is no ${selector} "${label}" to click.`);
      await browser.click(...centre);
    },
  };
}

async function mainFlow(browser, url, keepPicture) {
  const { expect, hasValue, sees, click } = writerAt(browser);
  const typed = '<p>we met on the <strong>bridge</strong>.</p><p>it rained.</p>';

  await browser.goto(url);
  await expect('ready', () => window.editor.state);
  await click('.ck-editor__editable');
  await browser.type('we met on the ');
  await browser.press('Control', 'b');
  await browser.type('bridge');
  await browser.press('Control', 'b');
  await browser.type('.');
  await browser.press('Enter');
  await browser.type('it rained.');
  await hasValue(typed);

  await click('button', 'Ask AI');
  await click('[role=menuitem]', 'Proofread');
  await sees('.rte-removed', ['we', 'it']);
  await sees('.rte-added', ['We', 'It']);
  await hasValue(typed);

  await click('.rte-added');
  await expect(1, () => window.visible('.rte-balloon').length);
  await keepPicture('inline');
  await click('.rte-balloon button', 'Accept');
  await hasValue(typed.replace('we', 'We'));
  await browser.press('Control', 'z');
  await hasValue(typed);
  await sees('.rte-added', ['We', 'It']);

  await browser.evaluate(() => window.editor.aiToolkit.saveSuggestionLedger().then(() => true));
  await expect([], () => window.problems);
  await browser.reload();
  await expect('ready', () => window.editor.state);
  // Saving the document is the page's job.
  await browser.evaluate((html) => void (window.editor.value = html), typed);
  await sees('.rte-added', ['We', 'It']);

  await click('button', 'AI Review');
  await sees('.card ins', ['We', 'It']);
  await keepPicture('drawer');
  await click('.card button', 'Reject');
  await sees('.card ins', ['It']);
  await click('.card button', 'Accept');
  await hasValue(typed.replace('it', 'It'));

  await click('button', 'AI Chat');
  await click('.composer textarea');
  await browser.type('proofread');
  await browser.press('Enter');
  await sees('.message .edit ins', ['We']);
  await keepPicture('chat');
  await click('.reply-actions button', 'Apply');
  await hasValue('<p>We met on the <strong>bridge</strong>.</p><p>It rained.</p>');

  await click('.ck-editor__editable p');
  await browser.press('End');
  await browser.type(' so it began. so it ends.');
  // Each engine has its own way of telling a selection inside a shadow root.
  for (let step = 0; step < 'so it ends.'.length; step++) await browser.press('Shift', 'ArrowLeft');
  await expect('so it ends.', () =>
    Array.from(
      window.editor.editor.model.document.selection.getFirstRange().getItems(),
      ({ data }) => data,
    ).join(''),
  );
  await browser.press('Control', 'j');
  await click('.dialog .choice', 'Proofread');
  await click('.dialog button', 'Generate');
  await sees('.dialog ins', ['So']);
  await keepPicture('dialog');
  await click('.dialog button', 'Apply');
  await hasValue('<p>We met on the <strong>bridge</strong>. so it began. So it ends.</p><p>It rained.</p>');

  const story = '<p>We met.</p><p>It rained.</p>';
  await browser.evaluate((html) => {
    const { editor } = window;
    editor.value = html;
    editor.aiToolkitResolver = ({ segments: [first, second] }) => ({
      operations: [{ type: 'move-blocks', segments: [second.id], before: first.id }],
    });
    return editor.aiToolkit.runQuickAction('rewrite', { scope: 'document' }).then(() => true);
  }, story);
  await sees('.rte-moved', ['It rained.']);
  await click('.status-bar button', 'Accept all');
  const moved = '<p>It rained.</p><p>We met.</p>';
  await hasValue(moved);

  await browser.evaluate(() => Object.assign(window.editor, { editMode: 'suggest' }).ready.then(() => true));
  await click('.ck-editor__editable p');
  await browser.press('End');
  await browser.press('Backspace');
  await browser.type('!');
  await browser.press('Enter');
  await browser.type('Hard.');
  await sees('.rte-removed', ['.']);
  await sees('.rte-typed', ['!', 'Hard.']);
  await hasValue(moved);
  await keepPicture('suggesting');
  await click('.status-bar button', 'Accept all');
  await hasValue('<p>It rained!</p><p>Hard.</p><p>We met.</p>');
  await expect([], () => window.problems);
}

for (const [name, launch] of Object.entries({ Chromium: chromium, Firefox: firefox, WebKit: webkit })) {
  const skip = launch === webkit && process.platform !== 'linux' && 'WebKitGTK runs on Linux only';

  test(`in ${name}: type, ask, accept, undo, reload, review, chat, move and suggest`, { skip }, async (t) => {
    const browser = await launch(t);
    t.diagnostic(browser.version);
    const folder = process.env.SCREENSHOTS;
    async function keepPicture(step) {
      if (!folder) return;
      // WebKit's picture is of the last frame that it drew.
      await sleep(500);
      writeFileSync(join(folder, `${name}-${step}.png`), await browser.screenshot());
    }
    await mainFlow(browser, `${await startSite(t, PAGE, aiHandler(t))}/page`, keepPicture).catch(
      async (error) => {
        await keepPicture('failure');
        throw error;
      },
    );
  });
}
