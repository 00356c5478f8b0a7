import assert from 'node:assert/strict';
import { test } from 'node:test';
import { lmdbStore } from '../../src/server/index.ts';
import { startServe } from '../server/support/cli.mjs';
import { folderWith } from '../server/support/folder.mjs';
import { startRedis } from '../server/support/redis.mjs';
import { TEXT, call, open, queueOf, tokenOf, typeAfter, untilQueueHas } from './people-support.mjs';
import { aiHandler, newPage, pageWith, press, startSite, valueOf, visit } from './support.mjs';

const ROLES = { owner: 'decide', reviewer: 'suggest', guest: 'comment' };

/** Adds another shared editor to a page that `open` has set up. */
const addLike = (page, aiToolkitPersistenceKey) =>
  page.evaluate(async (aiToolkitPersistenceKey) => {
    const { aiToolkitSuggestionLedgerUrl } = window.editor;
    const options = { aiToolkitPersistenceKey, aiToolkitSuggestionLedgerUrl };
    const editor = document.body.appendChild(Object.assign(document.createElement('rte-editor'), options));
    await editor.ready;
    await editor.review.loadSuggestionLedger();
  }, aiToolkitPersistenceKey);

test('three people on two instances with one Redis', async (t) => {
  const redis = await startRedis(t);
  const users = Object.fromEntries(
    Object.entries(ROLES).map(([user, role]) => [
      user,
      { token: tokenOf(user), name: user.toUpperCase(), role },
    ]),
  );
  const servers = await Promise.all(
    [0, 1].map(() => startServe(t, { RTE_AI_REDIS_URL: redis.url }, { users })),
  );
  const fetched = [];
  const [owner, reviewer, guest] = await Promise.all(
    Object.keys(ROLES).map(async (user, at) => {
      const page = (await newPage(t)).on('request', (request) => fetched.push(request.url()));
      return open(page, new URL(servers[at % 2].base).origin, user);
    }),
  );
  let comment;

  await t.test(
    'each has the controls of their role, and what they write is under the name the server knows',
    async () => {
      await typeAfter(reviewer, 0, ' Or two.');
      comment = await call(guest, 'addComment', { quote: 'second', text: 'Which?' });
      for (const page of [owner, reviewer, guest])
        for (const words of ['Or two.', 'Which?']) await untilQueueHas(page, words);
      assert.deepEqual(
        (await call(owner, 'getSuggestions')).map(({ author }) => author),
        ['REVIEWER', 'GUEST'],
      );
      assert.equal(await valueOf(reviewer), TEXT);
      const controls = (page) =>
        page.getByRole('button', { name: /^(Accept|Withdraw|Reject|Resolve)$/ }).allInnerTexts();
      for (const page of [owner, reviewer, guest]) {
        await call(page, 'openReviewPanel');
        await page.locator('.card').nth(1).waitFor();
      }
      assert.deepEqual(await Promise.all([owner, reviewer, guest].map(controls)), [
        ['Accept', 'Reject', 'Resolve'],
        ['Withdraw'],
        ['Resolve'],
      ]);
      assert.equal(await guest.evaluate(() => window.editor.isReadOnly), true);
    },
  );

  await t.test(
    'all end with the same queue, though one is offline for a while, and no words are lost',
    async () => {
      const [{ id: typed }] = await call(owner, 'getSuggestions');
      await reviewer.context().setOffline(true);
      // Going offline leaves a stream that is open as it is.
      await reviewer.evaluate(() => {
        Object.defineProperty(document, 'hidden', { value: true, configurable: true });
        document.dispatchEvent(new Event('visibilitychange'));
      });
      const replies = [owner, reviewer, guest].flatMap((page, at) =>
        [1, 2, 3].map((nth) => [page, `Reply ${at}.${nth}`]),
      );
      await Promise.all([
        ...replies.map(([page, text]) => call(page, 'reply', comment.id, text)),
        typeAfter(reviewer, 0, ' Or three.').then(() => typeAfter(reviewer, 2, ' Last.')),
        call(owner, 'rejectSuggestion', typed),
        call(guest, 'acceptSuggestion', comment.id),
      ]);
      await untilQueueHas(guest, '"rejected"');
      await untilQueueHas(reviewer, 'Last.');
      await reviewer.evaluate(() => delete document.hidden);
      await reviewer.context().setOffline(false);

      for (const page of [owner, reviewer, guest])
        for (const words of [
          'Or three.',
          'Last.',
          '"rejected"',
          '"accepted"',
          ...replies.map(([, text]) => text),
        ])
          await untilQueueHas(page, words);
      await call(reviewer, 'saveSuggestionLedger');
      const queue = await queueOf(owner);
      assert.deepEqual([await queueOf(reviewer), await queueOf(guest)], [queue, queue]);
      assert.deepEqual(
        queue.map(({ text, status, replies }) => [text, status, replies.length]).sort(),
        [
          ['Which?', 'accepted', 9],
          ['one. Last.', 'pending', 0],
          ['one. Or two.', 'rejected', 0],
          ['one. Or two. Or three.', 'pending', 0],
        ].sort(),
      );
      await press(owner, 'Accept all');
      assert.equal(
        await valueOf(owner),
        TEXT.replace('first one.', 'first one. Or two. Or three.').replace('third one.', 'third one. Last.'),
      );
    },
  );

  await t.test(
    'structure arrives as it was made, or with a warning if markup had to be left out',
    async () => {
      await reviewer.evaluate((value) => (window.editor.value = value), await valueOf(owner));
      await typeAfter(reviewer, 1, '\n');
      await reviewer.evaluate(() => {
        window.editor.pasteHTML(
          '<h2 style="text-align:center">A <span style="color:#a00">red</span> title</h2><ol><li>One</li></ol>',
        );
        window.editor.review.getSuggestions();
      });
      await typeAfter(reviewer, 0, ' ');
      await reviewer.evaluate(() => window.editor.pasteHTML('<span data-run="x">Marked</span>'));
      for (const words of ['red', 'Marked']) await untilQueueHas(owner, words);
      const accepted = await call(owner, 'acceptAll');
      assert.deepEqual(
        accepted.map(({ warnings }) => warnings.map(({ code }) => code)),
        [[], ['formatting-lost']],
      );
      assert.match(
        await valueOf(owner),
        /Marked<\/p>.*<h2 style="text-align:center;">A <span style="color:#a00;">red<\/span> title<\/h2><ol><li>One<\/li><\/ol>/,
      );
      await call(owner, 'saveSuggestionLedger');
      assert.deepEqual(await owner.evaluate(() => window.errors), []);
    },
  );

  await t.test('with AI off, none of its code is loaded', async () => {
    const scripts = [...new Set(fetched.filter((url) => url.endsWith('.js')))];
    const code = await Promise.all(scripts.map(async (url) => (await fetch(url)).text()));
    assert.ok(code.some((text) => text.includes('addComment(')));
    assert.deepEqual(
      scripts.filter((_, at) => /runQuickAction|<segment id=/.test(code[at])),
      [],
    );
  });
});

test('a write that the server refuses is reported, and the words stay on the screen', async (t) => {
  let role = 'suggest';
  const store = lmdbStore({ directory: folderWith(t, {}) });
  const api = aiHandler(t, {
    store,
    authorize: () => ({ tenantId: 'one', userId: 'one' }),
    access: () => role,
  });
  const site = await startSite(t, '', api);
  const page = await open(await newPage(t), site, 'one', { aiToolkitReviewSyncInterval: 0 });
  await page.waitForFunction(() => !window.editor.isReadOnly);
  role = 'read';
  await typeAfter(page, 0, 'Mine');
  await page.waitForFunction(() => window.errors.includes('forbidden'));
  await call(page, 'openReviewPanel');
  await page.locator('.card', { hasText: /Mine[^]*Not shared/ }).waitFor();
  await page.getByText('You can read this document').waitFor();
  assert.deepEqual(
    [await page.locator('.ck-content .rte-added').innerText(), await valueOf(page)],
    ['Mine', TEXT],
  );

  role = 'suggest';
  await call(page, 'loadSuggestionLedger');
  await page.getByText('Shared and up to date').waitFor();
});

for (const [act, expected] of [
  ['Edit', ['Which one?']],
  ['Delete', []],
])
  test(`${act} of one’s comment while offline holds, although someone resolves it meanwhile`, async (t) => {
    const site = await startSite(t, '', aiHandler(t, { store: lmdbStore({ directory: folderWith(t, {}) }) }));
    const [author, owner] = await Promise.all(
      ['one', 'two'].map(async (user) =>
        open(await newPage(t), site, user, { userName: user, aiToolkitReviewSyncInterval: 0 }),
      ),
    );
    const { id } = await call(author, 'addComment', { quote: 'second', text: 'Which?' });
    await call(author, 'saveSuggestionLedger');
    await call(author, 'openReviewPanel');
    await author.locator('.card').getByRole('button', { name: 'More actions' }).click();
    await author.context().setOffline(true);
    await author.getByRole('menuitem', { name: act }).click();
    if (act === 'Edit') {
      await author.locator('.card textarea:focus').fill(expected[0]);
      await press(author, 'Save');
    }
    await call(owner, 'loadSuggestionLedger');
    await call(owner, 'acceptSuggestion', id);
    await call(owner, 'saveSuggestionLedger');

    await author.context().setOffline(false);
    // The first round meets the owner's decision, and the second sends the author's change on top of it.
    for (const page of [author, author, owner]) await call(page, 'saveSuggestionLedger');
    await call(owner, 'loadSuggestionLedger');
    for (const page of [author, owner])
      assert.deepEqual(
        (await queueOf(page)).map(({ text, status }) => [text, status]),
        expected.map((text) => [text, 'accepted']),
      );
  });

test('two windows with three shared editors each leave connections for other requests', async (t) => {
  const site = await startSite(t, '', aiHandler(t, { store: lmdbStore({ directory: folderWith(t, {}) }) }));
  const first = await newPage(t);
  let streams = 0;
  first.context().on('request', (request) => (streams += request.headers().accept === 'text/event-stream'));
  for (const page of [first, await first.context().newPage()])
    for (const key of ['a', 'b', 'c'])
      await (key === 'a' ? open(page, site, 'one', { aiToolkitPersistenceKey: key }) : addLike(page, key));
  assert.equal(await first.evaluate(async () => (await fetch('/api/health')).status), 200);
  assert.equal(streams, 3);
});

test('an input method types into a suggestion', async (t) => {
  const site = await startSite(
    t,
    pageWith(`<rte-editor id="editor" edit-mode="suggest" value="<p>東京へ</p>"></rte-editor>`),
  );
  const page = await visit(await newPage(t), `${site}/page`);
  const browser = await page.context().newCDPSession(page);
  await typeAfter(page, 0, '');
  for (const [steps, text] of [
    [['い', 'いき'], '行き'],
    [['ま', 'ます'], 'ます'],
  ]) {
    for (const step of steps)
      await browser.send('Input.imeSetComposition', {
        text: step,
        selectionStart: step.length,
        selectionEnd: step.length,
      });
    await call(page, 'getSuggestions');
    await browser.send('Input.insertText', { text });
  }
  assert.deepEqual(
    [await page.locator('.rte-typed').innerText(), await valueOf(page)],
    ['行きます', '<p>東京へ</p>'],
  );
  assert.equal((await call(page, 'acceptAll')).length, 1);
  assert.equal(await valueOf(page), '<p>東京へ行きます</p>');
});
