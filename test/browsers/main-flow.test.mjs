import { aiHandler, pageWith, startSite } from '../e2e/support.mjs';
import { inEachBrowser, pageHelpers, writerAt } from './support.mjs';

const PAGE = pageWith(`<script>(${pageHelpers})()</script>
  <rte-editor id="editor" ai-toolkit-url="/api/ai" ai-toolkit-persistence-key="story"></rte-editor>`);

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

inEachBrowser(
  'type, ask, accept, undo, reload, review, chat, move and suggest',
  async (t, browser, keepPicture) =>
    mainFlow(browser, `${await startSite(t, PAGE, aiHandler(t))}/page`, keepPicture),
);
