import assert from 'node:assert/strict';
import { test } from 'node:test';
import { lmdbStore } from '../../src/server/index.ts';
import { folderWith } from '../server/support/folder.mjs';
import { TEXT, call, open, typeAfter } from './people-support.mjs';
import { aiHandler, newPage, startSite, valueOf } from './support.mjs';

const LIST =
  '<p>Steps:</p><ul><li>One</li><li>Two</li></ul><table><tr><td>a</td><td>b</td></tr></table><p>End.</p>';

/** Starts a server, and returns a function that opens the document as a user. Pages sync only when they are told to. */
async function team(t, value = TEXT) {
  const api = aiHandler(t, {
    store: lmdbStore({ directory: folderWith(t, {}) }),
    authorize: ({ headers }) => {
      const [, userId] = /the-token-of-([a-z]+)/.exec(
        headers.get?.('authorization') ?? headers.authorization,
      );
      return { tenantId: 'one', userId, name: userId };
    },
    access: ({ userId }) => (userId === 'owner' || userId === 'partner' ? 'decide' : 'suggest'),
  });
  const site = await startSite(t, '', api);
  return async (user, page, options) =>
    open(page ?? (await newPage(t)), site, user, { value, aiToolkitReviewSyncInterval: 0, ...options });
}

async function sync(...pages) {
  for (const page of pages) await call(page, 'saveSuggestionLedger');
}
const cardsOf = async (page, status = 'all') =>
  (await call(page, 'getSuggestions', status))
    .map(({ text, status, author }) => `${author}: ${text} (${status})`)
    .sort();
const shownIn = async (page) => (await page.locator('.ck-content').innerText()).replace(/\s+/g, ' ').trim();
const plainValueOf = async (page) => (await valueOf(page)).replaceAll('&nbsp;', ' ');
const hasNotice = async (page) => (await page.getByText(/” first\./).count()) > 0;

async function typeAtEndOf(page, words, text) {
  await page.evaluate((words) => {
    const { model } = window.editor.editor;
    const item = [...model.createRangeIn(model.document.getRoot()).getItems()].find(({ data }) =>
      data?.includes(words),
    );
    window.editor.focus();
    model.change((writer) =>
      writer.setSelection(item.parent, item.startOffset + item.data.indexOf(words) + words.length),
    );
  }, words);
  await page.keyboard.type(text);
}

for (const winner of ['owner', 'reviewer'])
  for (const [value, words, sent, more, last, expected] of [
    [TEXT, 'first one.', ' It is ra', 'ther', ' good.', TEXT.replace('first one.', '$& It is rather good.')],
    [
      TEXT,
      'first one.',
      ' More. ',
      'And\nNew',
      ' one.',
      TEXT.replace('first one.', '$& More. And</p><p>New one.'),
    ],
    [LIST, 'One', '\nHalf', 'way\nNext', ' one', LIST.replace('One', '$&</li><li>Halfway</li><li>Next one')],
  ])
    test(`${JSON.stringify(sent)} is accepted while its author types on, and the ${winner} reaches the ledger first`, async (t) => {
      const as = await team(t, value);
      const [owner, reviewer] = await Promise.all([as('owner'), as('reviewer')]);
      await typeAtEndOf(reviewer, words, sent);
      await sync(reviewer, owner);
      const [first, second] = winner === 'owner' ? [owner, reviewer] : [reviewer, owner];
      await second.context().setOffline(true);
      await reviewer.keyboard.type(more);
      await call(reviewer, 'getSuggestions');
      const shown = await shownIn(reviewer);
      await call(owner, 'acceptAll');
      await sync(first);
      await second.context().setOffline(false);
      await sync(second, second, reviewer);
      assert.equal(await shownIn(reviewer), shown);
      assert.equal(await plainValueOf(reviewer), await plainValueOf(owner));

      await reviewer.keyboard.type(last);
      await sync(reviewer, owner);
      assert.deepEqual(await cardsOf(owner, 'outdated'), []);
      assert.equal((await call(owner, 'acceptAll')).length, 1);
      await sync(owner, reviewer);
      for (const page of [owner, reviewer]) {
        assert.equal(await plainValueOf(page), expected);
        assert.deepEqual(
          (await cardsOf(page)).map((card) => card.replace(/:[^]* /, ' ')),
          ['reviewer (accepted)', 'reviewer (accepted)'],
        );
        const errors = await page.evaluate(() => window.errors.filter((code) => code !== 'network-error'));
        assert.deepEqual([errors, await hasNotice(page)], [[], false]);
      }
    });

test('a rewrite that overtakes an acceptance is outdated while its author is away, until the owner undoes', async (t) => {
  const as = await team(t);
  const [owner, reviewer] = await Promise.all([as('owner'), as('reviewer')]);
  await typeAfter(reviewer, 0, ' Or two.');
  await sync(reviewer, owner);
  await reviewer.keyboard.type(' Or three.');
  await sync(reviewer);
  await call(owner, 'acceptAll');
  await sync(owner, owner);
  const [whole, part] = ['reviewer: one. Or two. Or three.', 'reviewer: one. Or two.'];
  assert.deepEqual(await cardsOf(owner), [`${part} (accepted)`, `${whole} (outdated)`]);
  await owner.evaluate(() => window.editor.editor.execute('undo'));
  assert.deepEqual(
    [await valueOf(owner), await cardsOf(owner)],
    [TEXT, [`${part} (pending)`, `${whole} (pending)`]],
  );
});

test('what two reviewers add at one place can all be accepted, also after a reload', async (t) => {
  const as = await team(t, `<p>Start here. Middle part.</p>${LIST}`);
  const [owner, ann, bob] = await Promise.all(['owner', 'ann', 'bob'].map((user) => as(user)));
  for (const [page, name] of [
    [ann, 'Ann'],
    [bob, 'Bob'],
  ]) {
    await typeAtEndOf(page, 'part.', ` ${name} ends.${name === 'Bob' ? '\nBob adds.' : ''}`);
    await typeAtEndOf(page, 'here.', ` ${name} joins.`);
    await typeAtEndOf(page, 'One', `\n${name}`);
    await typeAtEndOf(page, 'End.', `\n${name} signs.`);
    await typeAtEndOf(page, 'Start', '');
    await page.evaluate(() => {
      const { model } = window.editor.editor;
      model.change((writer) => writer.setSelection(model.document.getRoot().getChild(0), 0));
    });
    await page.keyboard.type(`${name} begins. `);
  }
  await sync(ann, bob, owner);
  for (const { id, author } of await call(owner, 'getSuggestions'))
    if (author === 'ann') await call(owner, 'acceptSuggestion', id);
  await sync(owner);
  const partner = await as('partner', undefined, { value: await valueOf(owner) });
  for (const page of [owner, partner]) {
    assert.equal((await call(page, 'acceptAll')).length, 5);
    assert.equal(
      await shownIn(page),
      'Ann begins. Bob begins. Start here. Bob joins. Ann joins. Middle part. Bob ends. Ann ends. Bob adds. Steps: One Bob Ann Two a b End. Bob signs. Ann signs.',
    );
  }
  // Both have now made the same decisions.
  await sync(owner, partner, partner);
  assert.deepEqual([await hasNotice(owner), await hasNotice(partner)], [false, false]);
});

test('a comment on suggested words is pending for the owner, and is on those words once they are accepted', async (t) => {
  const as = await team(t);
  const [owner, reviewer] = await Promise.all([as('owner'), as('reviewer')]);
  await typeAfter(reviewer, 0, '\nA new line');
  await reviewer.keyboard.press('Control+Alt+m');
  await reviewer.locator('.new-comment textarea:focus').fill('Needed?');
  await reviewer.keyboard.press('Enter');
  await sync(reviewer, owner);
  assert.deepEqual(await cardsOf(owner), ['reviewer: A new line (pending)', 'reviewer: Needed? (pending)']);
  await call(owner, 'acceptAll');
  await sync(owner, reviewer);
  for (const page of [owner, reviewer])
    assert.deepEqual(await page.locator('.rte-commented').allInnerTexts(), ['A new line']);
});

test('the text is locked until the role is known, and a later visit remembers the role', async (t) => {
  const as = await team(t);
  for (const user of ['reviewer', 'owner']) {
    const page = await newPage(t);
    const openWithoutLedger = async () => {
      await page.route('**/api/**', (route) => route.abort());
      await assert.rejects(as(user, page), /reached|fetch/i);
    };
    await openWithoutLedger();
    await page.getByText('The text is locked until the server says').waitFor();
    assert.equal(await page.evaluate(() => window.editor.isReadOnly), true);
    await page.unroute('**/api/**');
    await typeAfter(page, 0, ' One.');
    await sync(page);

    await openWithoutLedger();
    await typeAfter(page, 2, ' Two.');
    assert.equal(await valueOf(page), user === 'owner' ? TEXT.replace('third one.', '$& Two.') : TEXT);
  }
});

test('an acceptance that was never saved returns to the queue, and one that was saved does not', async (t) => {
  const as = await team(t, LIST);
  const [owner, reviewer] = await Promise.all([as('owner'), as('reviewer')]);
  await typeAtEndOf(reviewer, 'One', '\nNew item');
  await typeAtEndOf(reviewer, 'End.', ' Or not.');
  await typeAtEndOf(reviewer, 'b', '');
  await reviewer.evaluate(() => window.editor.editor.execute('insertTableRowBelow'));
  await reviewer.keyboard.press('Tab');
  await reviewer.keyboard.type('cell');
  await call(reviewer, 'addSuggestion', { quote: 'Steps', text: 'Tasks' });
  await sync(reviewer, owner);
  const pending = await cardsOf(owner);
  assert.equal((await call(owner, 'acceptAll')).length, 4);
  const accepted = await valueOf(owner);
  await sync(owner);

  // Neither a colleague's older copy nor a second tab reopens anything, though both can apply the edits.
  for (const page of [await as('partner'), await as('owner', await owner.context().newPage())]) {
    await sync(page);
    assert.deepEqual(await cardsOf(page, 'pending'), []);
    for (const { id } of await call(page, 'getSuggestions', 'accepted'))
      await call(page, 'acceptSuggestion', id);
    assert.equal(await valueOf(page), accepted);
    await page.close();
  }

  const untilPending = (count) =>
    owner.waitForFunction((count) => window.editor.review.getSuggestions().length === count, count);
  await as('owner', owner);
  await untilPending(4);
  await sync(owner, reviewer);
  assert.deepEqual(await cardsOf(reviewer), pending);

  // The edits come back as they do with a restored draft.
  await owner.evaluate((value) => window.editor.mergeValue(value), accepted);
  await untilPending(0);
  assert.equal((await cardsOf(owner, 'accepted')).length, 4);
  await sync(owner);

  await as('owner', owner, { value: accepted.replace('New item', 'Reworded').replace('Or not.', 'Maybe.') });
  await sync(owner, owner);
  assert.equal((await cardsOf(owner, 'accepted')).length, 4);
});
