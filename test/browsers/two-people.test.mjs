import assert from 'node:assert/strict';
import { lmdbStore } from '../../src/server/index.ts';
import { aiHandler, eventually, newPage, pageWith, startSite, valueOf, visit } from '../e2e/support.mjs';
import { folderWith } from '../server/support/folder.mjs';
import { inEachBrowser, pageHelpers, writerAt } from './support.mjs';

const FILLER = '<p>More.</p>'.repeat(60);
const PAGE = pageWith(`<script>(${pageHelpers})()</script>
  <rte-editor id="editor" ai-toolkit-persistence-key="story" collaboration-url="/api/ai/collaboration"
    ai-toolkit-suggestion-ledger-url="/api/ai/ledger" value="<p class='a'>One</p><p>Two</p>${FILLER}"></rte-editor>
  <script>editor.setAttribute('user-name', location.search.slice(1))</script>`);

// Ada uses the browser under test, and Ben a Chromium of his own.
inEachBrowser('two people type, split, undo, suggest, accept and reload', async (t, browser, keepPicture) => {
  const site = await startSite(t, PAGE, aiHandler(t, { store: lmdbStore({ directory: folderWith(t, {}) }) }));
  const { expect, hasValue, sees, click } = writerAt(browser);
  const ben = await visit(await newPage(t), `${site}/page?Ben`);
  async function bothHave(html) {
    await hasValue(html + FILLER);
    await eventually(async () => assert.equal(await valueOf(ben), html + FILLER));
  }
  await browser.goto(`${site}/page?Ada`);
  await sees('.live .sign', ['Saved']);
  await expect(['Ben'], () => window.editor.peers.map(({ name }) => name));

  await click('.ck-editor__editable p', 'One');
  await ben.getByText('Two').click();
  await Promise.all([browser.type(' by Ada'), ben.keyboard.type(' by Ben', { delay: 30 })]);
  await bothHave("<p class='a'>One by Ada</p><p>Two by Ben</p>");
  await sees('.rte-peer-name', ['Ben']);
  await keepPicture('together');

  // Ben splits the paragraph in which Ada has her caret, and she types on.
  await ben.evaluate(() => {
    const { editor } = window.editor;
    editor.model.change((writer) => writer.setSelection(editor.model.document.getRoot().getChild(0), 3));
  });
  await ben.keyboard.press('Delete');
  await ben.keyboard.press('Enter');
  await bothHave('<p class=\'a\'>One</p><p class="a">by Ada</p><p>Two by Ben</p>');
  await browser.type('!');
  await bothHave('<p class=\'a\'>One</p><p class="a">by Ada!</p><p>Two by Ben</p>');
  await browser.press('Control', 'z');
  await bothHave('<p class=\'a\'>One</p><p class="a">by Ada</p><p>Two by Ben</p>');

  // What Ben adds above the window does not move what Ada is looking at.
  const topOfLast = () =>
    Math.round(window.visible('.ck-editor__editable p').at(-1).getBoundingClientRect().top);
  await browser.evaluate(() => scrollTo(0, 900));
  const top = await browser.evaluate(topOfLast);
  await ben.keyboard.type('Up');
  await ben.keyboard.press('Enter');
  const source = '<p class=\'a\'>One</p><p class="a">Up</p><p class="a">by Ada</p><p>Two by Ben</p>';
  await bothHave(source);
  assert.ok(Math.abs((await browser.evaluate(topOfLast)) - top) <= 1);
  await browser.evaluate(() => scrollTo(0, 0));

  await ben.evaluate(() => Object.assign(window.editor, { editMode: 'suggest' }).ready);
  await ben.getByText('Two by Ben').click();
  await ben.keyboard.type(' too');
  await sees('.rte-added', ['too']);
  await click('.status-bar button', 'Accept all');
  await bothHave(source.replace('Ben', 'Ben too'));
  await sees('.live .sign', ['Saved']);
  await expect([], () => window.problems);

  await browser.reload();
  await bothHave(source.replace('Ben', 'Ben too'));
});
