import assert from 'node:assert/strict';
import { test } from 'node:test';
import { aiHandler, newPage, pageWith, press, startSite, valueOf, visit } from './support.mjs';

const LAPTOP = { viewport: { width: 1280, height: 900 } };
const lines = (count) =>
  Array.from(
    { length: count },
    (_, at) => `<p>In line ${at}x of our yearly report we recieve funding for the garden on the roof.</p>`,
  ).join('');

/** A page with a header as high as the demo's, and an editor whose drawer lists a fix for each "recieve". */
async function reviewing(t, value, { attributes = '', api, options = LAPTOP } = {}) {
  const body = `<header style="height: 160px"></header><rte-editor id="editor" ${attributes} value="${value}"></rte-editor>`;
  const page = await visit(await newPage(t, options), `${await startSite(t, pageWith(body), api)}/page`);
  await page.evaluate(async () => {
    const { editor } = window;
    editor.aiToolkitResolver = ({ source }) => ({
      result: source.replaceAll('recieve', 'receive').replaceAll(' ,', ','),
      reason: 'Spelling and punctuation.',
    });
    await editor.aiToolkit.runQuickAction('proofread');
    editor.aiToolkit.openReviewPanel({ focusPanel: true });
  });
  await page.locator('.card:focus').waitFor();
  return page;
}

const countOf = (page, status) =>
  page.evaluate((status) => window.editor.aiToolkit.getSuggestions(status).length, status);
const first = (page, name) => page.getByRole('button', { name, exact: true }).first();
const addComment = (page) =>
  page.evaluate(() => window.editor.review.addComment({ quote: 'line 0x', text: 'Which report?' }));

/** The line numbers of the cards that are wholly in view. */
const linesInView = (page) =>
  page.locator('.scroller').evaluate((scroller) => {
    const frame = scroller.getBoundingClientRect();
    const isInView = ({ top, bottom }) =>
      top >= Math.max(frame.top, 0) && bottom <= Math.min(frame.bottom, innerHeight);
    return [...scroller.querySelectorAll('.card')]
      .filter((card) => isInView(card.getBoundingClientRect()))
      .map((card) => card.ariaPosInSet - 1);
  });

test('six fixes of one word fit a window of 900 px, each with two buttons and a menu', async (t) => {
  const page = await reviewing(t, lines(30));
  assert.deepEqual((await linesInView(page)).slice(0, 6), [0, 1, 2, 3, 4, 5]);
  const names = await page
    .locator('.card')
    .first()
    .getByRole('button')
    .evaluateAll((buttons) => buttons.map((button) => button.ariaLabel ?? button.innerText));
  assert.deepEqual(names, ['Accept', 'Reject', 'More actions']);
});

test('a double click or a held key decides one card', async (t) => {
  const page = await reviewing(t, lines(20));
  const hold = async (key) => {
    for (let count = 0; count < 4; count++) await page.keyboard.down(key);
    await page.keyboard.up(key);
  };
  const decided = async () => [await countOf(page, 'accepted'), await countOf(page, 'rejected')];
  await hold('a');
  await hold('r');
  assert.deepEqual(await decided(), [1, 1]);
  await first(page, 'Accept').dblclick();
  await first(page, 'Reject').click({ clickCount: 3 });
  assert.deepEqual(await decided(), [2, 2]);
  await first(page, 'Accept').focus();
  await hold('Enter');
  await page.keyboard.down('Alt');
  await hold('Enter');
  await page.keyboard.up('Alt');
  assert.deepEqual(await decided(), [4, 2]);
});

test('letters decide nothing after writing, until the person moves to the list', async (t) => {
  const page = await reviewing(t, lines(6));
  await addComment(page);
  await press(page, 'Reply');
  await page.keyboard.type('The last one.\nThanks a lot');
  assert.equal(await page.locator('.writing textarea').inputValue(), 'Thanks a lot');
  await page.keyboard.press('Escape');
  await page.keyboard.type('a rare remark');
  assert.equal(await countOf(page, 'pending'), 7);

  await page.keyboard.press('ArrowDown');
  await page.keyboard.type('e');
  await page.locator('.rewording:focus').fill('get');
  await page.keyboard.type('\na rare remark');
  assert.equal(await countOf(page, 'pending'), 6);

  await page.locator('.card .words').first().click();
  await page.keyboard.type('Thanks a lot');
  assert.equal(await countOf(page, 'pending'), 6);
  await page.locator('.card .words').first().click();
  await page.keyboard.type('aa');
  assert.equal(await countOf(page, 'pending'), 4);
});

test('letters decide nothing after a click on a button, and do once the keyboard opened the drawer', async (t) => {
  const page = await reviewing(t, lines(6));
  await first(page, 'Accept').click();
  await page.keyboard.type('are');
  await press(page, 'Close');
  await press(page, 'AI Review');
  await page.locator('.card:focus').waitFor();
  await page.keyboard.type('are');
  assert.equal(await countOf(page, 'pending'), 5);

  await page.keyboard.press('Escape');
  await page.keyboard.press('Alt+F10');
  await first(page, 'AI Review').press('Enter');
  await page.locator('.card:focus').waitFor();
  await page.keyboard.type('a');
  assert.equal(await countOf(page, 'pending'), 4);
});

test('Escape closes the comment box alone, and typing on after a comment keeps its words', async (t) => {
  const page = await reviewing(t, '<p>We recieve it.</p><p>Roof</p>');
  await page.evaluate(() => {
    window.heard = [];
    addEventListener('keydown', ({ key }) => key === 'Escape' && window.heard.push(key));
  });
  const startComment = async () => {
    await page.getByText('Roof', { exact: true }).dblclick({ position: { x: 8, y: 8 } });
    await page.locator('.rte-selection-menu').waitFor();
    await page.keyboard.press('Control+Alt+m');
    await page.locator('.new-comment textarea:focus').waitFor();
  };
  await startComment();
  await page.keyboard.press('Escape');
  await page.locator('.new-comment').waitFor({ state: 'detached' });
  assert.deepEqual([await page.evaluate(() => window.heard), await page.locator('.card').count()], [[], 1]);
  await startComment();
  await page.keyboard.type('Which?\ntop');
  assert.equal(await valueOf(page), '<p>We recieve it.</p><p>Rooftop</p>');
});

test('fixes of the same kind are decided together, and undone in one step', async (t) => {
  const value = '<p>We recieve pears.</p><p>So , why?</p><p>They recieve plums.</p><p>Well , no.</p>';
  const page = await reviewing(t, value);
  const choose = async (name) => {
    await first(page, 'More actions').click();
    await page.getByRole('menuitem', { name }).click();
  };
  await choose('Accept all 2 like this');
  assert.equal(await valueOf(page), value.replaceAll('recieve', 'receive'));
  await choose('Reject all 2 like this');
  assert.equal(await countOf(page, 'rejected'), 2);
  await page.keyboard.press('Control+z');
  assert.equal(await valueOf(page), value);
});

test('a change to the sign or separator of a number is not decided together with punctuation', async (t) => {
  const page = await reviewing(
    t,
    '<p>We recieve it.</p><p>So; why</p><p>Well; no</p><p>It is -5 now</p><p>Pay 1,000 now</p>',
  );
  await page.evaluate(async () => {
    const { editor } = window;
    await editor.aiToolkit.clearSuggestions();
    editor.aiToolkitResolver = ({ source }) =>
      source.replaceAll(';', ',').replace('-5', '5').replace('1,000', '1.000');
    await editor.aiToolkit.runQuickAction('proofread');
  });
  await first(page, 'More actions').click();
  await page.getByRole('menuitem', { name: /^Accept all \d like this/ }).click();
  assert.match(await valueOf(page), /So, why.*Well, no.*-5.*1,000/);
});

for (const attributes of ['', 'height="600"'])
  test(`the cards follow the text of <rte-editor ${attributes}>, unless the pointer is on them`, async (t) => {
    const page = await reviewing(t, lines(200), {
      attributes,
      options: { ...LAPTOP, reducedMotion: 'reduce' },
    });
    const scrollTo = (line) =>
      page
        .locator('.ck-content p')
        .nth(line)
        .evaluate((node) => node.scrollIntoView());
    await page
      .locator('.ck-content p')
      .first()
      .click({ position: { x: 4, y: 8 } });
    await page.waitForTimeout(400);
    for (const line of [120, 10]) {
      await scrollTo(line);
      for (let tries = 0; Math.abs((await linesInView(page))[0] - line) > 2; tries++) {
        assert.ok(tries < 200, `The list shows ${await linesInView(page)}, and not line ${line}.`);
        await page.waitForTimeout(50);
      }
    }
    assert.equal(await page.locator('.ck-editor__editable:focus').count(), 1);
    await page.waitForTimeout(400);
    const { x, y } = await page.locator('.scroller').boundingBox();
    await page.mouse.move(x + 100, y + 200);
    const before = await linesInView(page);
    await scrollTo(60);
    await page.waitForTimeout(600);
    assert.deepEqual(await linesInView(page), before);
  });

test('a comment is open or resolved, in the counts, the filter and the activity', async (t) => {
  const page = await reviewing(t, lines(1), {
    attributes:
      'user-name="Ann" ai-toolkit-persistence-key="doc" ai-toolkit-suggestion-ledger-url="/api/ai/ledger" ai-toolkit-review-log-url="/api/ai/review-log"',
    api: aiHandler(t, {}),
  });
  await addComment(page);
  await page.locator('.card').nth(1).waitFor();
  assert.equal(await page.locator('.side-panel > [role="status"]').textContent(), '1 suggestion · 1 comment');
  await press(page, 'Resolve');
  await page.evaluate(() => {
    const { review } = window.editor;
    review.rejectSuggestion(review.addComment({ quote: 'garden', text: 'Whose?' }).id);
  });
  await page.getByRole('button', { name: /^Filter/ }).click();
  const statuses = await page
    .getByRole('group', { name: 'Show' })
    .getByRole('menuitemradio')
    .evaluateAll((items) => items.map((item) => `${item.ariaLabel} ${item.ariaDescription}`));
  assert.deepEqual(statuses, ['Open 1', 'Accepted 0', 'Rejected 0', 'Resolved 2', 'Outdated 0']);
  await page.getByRole('menuitemradio', { name: 'Resolved' }).click();
  assert.equal(await page.getByRole('button', { name: 'Reopen' }).count(), 2);
  await page.getByText('Shared and up to date').waitFor();
  await press(page, 'Activity');
  await page.locator('li.card').nth(1).waitFor();
  assert.deepEqual(
    await page.locator('li.card .grow').allInnerTexts(),
    Array(2).fill('Ann resolved a comment'),
  );
  assert.equal(await page.locator('li.card :is(ins, del)').count(), 0);
});
