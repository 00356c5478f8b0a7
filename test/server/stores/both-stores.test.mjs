import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { logEntry, reviewer, suggestion } from '../support/review.mjs';
import { as, byHeader, failureOf, startServer } from '../support/servers.mjs';
import { STORES } from '../support/stores.mjs';

const you = (userId) => ({ you: { userId, role: 'decide' } });
const ids = (records) => records.map(({ id }) => id);
const many = (count, make) => Array.from({ length: count }, (_, at) => make(`r${at}`));

for (const [name, create] of Object.entries(STORES)) {
  async function start(t, limits) {
    const { store, reset } = await create(t);
    const server = await startServer(t, { store, authorize: byHeader, limits });
    const post = (path, body) => failureOf(server.send(path, { key: 'doc', ...body }, as('acme/ann')));
    return {
      server,
      reset,
      post,
      ann: reviewer(server, as('acme/ann')),
      bob: reviewer(server, as('acme/bob')),
    };
  }

  describe(`the ledger in ${name}`, () => {
    it('stores records untouched, and gives each change once', async (t) => {
      const { ann, bob } = await start(t);
      const empty = await bob.read();
      assert.deepEqual(empty.suggestions, []);
      const opaque = JSON.parse('{"anchor":{"at":[],"of":{}},"n":1e21,"none":null,"__proto__":{"a":1}}');
      const odd = suggestion('a\0 \ud800', { text: '<img src=x onerror=a()> 😀 \ud800', ...opaque });
      const stored = [odd, suggestion('b')].map((record) => ({ ...record, revision: 1 }));
      assert.deepEqual(await ann.write(odd, suggestion('b')), {
        suggestions: stored,
        conflicts: [],
        ...you('ann'),
      });

      const first = await bob.read(empty.cursor);
      assert.deepEqual(first.suggestions, stored);
      assert.deepEqual(await bob.read(first.cursor), {
        suggestions: [],
        cursor: first.cursor,
        stream: true,
        ...you('bob'),
      });
      await ann.write({ ...stored[0], status: 'accepted' });
      assert.deepEqual((await bob.read(first.cursor)).suggestions, [
        { ...odd, status: 'accepted', revision: 2 },
      ]);
    });

    it('lets exactly one of many decisions win, and shows the others who did', async (t) => {
      const { ann } = await start(t);
      await ann.write(suggestion('a'));
      const answers = await Promise.all(
        many(20, (by) =>
          ann.write(suggestion('a', { status: 'accepted', decidedBy: by, writeId: by, revision: 1 })),
        ),
      );
      const winners = answers.flatMap(({ conflicts }, at) => (conflicts.length ? [] : `r${at}`));
      assert.equal(winners.length, 1);
      for (const { suggestions } of answers)
        assert.deepEqual([suggestions[0].decidedBy, suggestions[0].revision], [...winners, 2]);
    });

    it('takes a repeated write as done, and settles each record of a batch alone', async (t) => {
      const { ann } = await start(t);
      const write = suggestion('a', { writeId: 'w 1' });
      const answer = await ann.write(write, suggestion('b'));
      const { cursor } = await ann.read();
      assert.deepEqual(await ann.write(write), {
        suggestions: [answer.suggestions[0]],
        conflicts: [],
        ...you('ann'),
      });
      assert.deepEqual((await ann.write(suggestion('b'), suggestion('c'))).conflicts, ['b']);
      assert.deepEqual(ids((await ann.read(cursor)).suggestions), ['c']);
    });

    it('pages without missing a record that changes meanwhile', async (t) => {
      const { ann } = await start(t);
      await ann.write(...many(250, suggestion));
      const first = await ann.read();
      await ann.write(suggestion('r0', { revision: 1 }));
      const second = await ann.read(first.cursor);
      assert.deepEqual([first.more, second.more], [true, undefined]);
      assert.deepEqual(ids([...first.suggestions, ...second.suggestions]), [...many(250, String), 'r0']);
    });

    it('starts over for a cursor that it does not know, and takes back what it has lost', async (t) => {
      const { ann, reset } = await start(t);
      await ann.write(suggestion('a'));
      const { cursor } = await ann.read();
      await reset();
      assert.deepEqual((await ann.read(cursor)).suggestions, []);
      assert.deepEqual((await ann.write(suggestion('b', { revision: 7 }))).suggestions[0].revision, 8);
      const ahead = (await ann.read()).cursor.replace(/\d+$/, '9'.repeat(15));
      for (const since of [cursor, ahead, 'rubbish'])
        assert.deepEqual(ids((await ann.read(since)).suggestions), ['b']);
    });

    it('has limits, and still stores decisions when it is full', async (t) => {
      const { ann, post } = await start(t, { ledgerRecords: 2, recordBytes: 200 });
      const large = await post('/ai/ledger', {
        suggestions: [suggestion('a'), suggestion('b', { text: 'é'.repeat(90) })],
      });
      assert.deepEqual([large.status, large.code, (await ann.readAll()).size], [413, 'record-too-large', 0]);
      assert.match(large.message, /"b" is over the limit of 200 bytes/);
      await ann.write(suggestion('a'), suggestion('b'));
      const decided = suggestion('a', { status: 'rejected', revision: 1 });
      const full = await post('/ai/ledger', { suggestions: [suggestion('c'), decided] });
      assert.deepEqual([full.status, full.code], [413, 'ledger-full']);
      assert.deepEqual((await ann.read()).suggestions, [
        suggestion('b', { revision: 1 }),
        { ...decided, revision: 2 },
      ]);
    });

    it('says what is wrong with a request', async (t) => {
      const { post, server } = await start(t);
      for (const [body, problem] of [
        [{ key: '', suggestions: [] }, /"key"/],
        [{ suggestions: [{ status: 'pending' }] }, /"suggestions\[0\]\.id"/],
        [{ suggestions: [suggestion('a', { status: 'done' })] }, /status/],
        [{ suggestions: [suggestion('a', { revision: -1 })] }, /revision/],
        [{ suggestions: [suggestion('a'), suggestion('a')] }, /same id/],
        [{ suggestions: many(501, suggestion) }, /500/],
      ]) {
        const { status, message } = await post('/ai/ledger', body);
        assert.equal(status, 400);
        assert.match(message, problem);
      }
      assert.equal((await fetch(`${server.base}/ai/ledger`, as('acme'))).status, 400);
    });
  });

  describe(`the review log in ${name}`, () => {
    it('is paged from the newest, signed by the server, and never changed', async (t) => {
      const { ann, bob } = await start(t);
      assert.deepEqual(await ann.feed(), { entries: [] });
      await ann.log(logEntry('a', { by: 'Ann', userId: 'bob' }), logEntry('b'), logEntry('b'));
      await bob.log(logEntry('a', { status: 'rejected' }), logEntry('c'));
      const first = await bob.feed({ limit: 2 });
      assert.deepEqual(ids(first.entries), ['c', 'b']);
      await bob.log(logEntry('d'));
      assert.deepEqual(await bob.feed({ limit: 2, before: first.next }), {
        entries: [logEntry('a', { by: 'Ann', userId: 'ann' })],
      });
      assert.deepEqual(await bob.feed({ before: 0 }), { entries: [] });
    });

    it('keeps that a decision was on a comment', async (t) => {
      const { ann } = await start(t);
      await ann.log(logEntry('a', { kind: 'comment' }));
      assert.deepEqual(await ann.feed(), { entries: [logEntry('a', { kind: 'comment', userId: 'ann' })] });
    });

    it('has a limit', async (t) => {
      const { ann, post } = await start(t, { reviewLogEntries: 1 });
      await ann.log(logEntry('a'));
      await ann.log(logEntry('a'));
      assert.equal((await post('/ai/review-log', { entries: [logEntry('b')] })).code, 'review-log-full');
    });
  });

  describe(name, () => {
    it("shows and gives no tenant or document another's, and strangers nothing", async (t) => {
      const { server } = await start(t);
      const own = reviewer(server, as('acme'), 'x:doc');
      await own.write(suggestion('a'));
      await own.log(logEntry('a'));
      const before = await own.read();
      for (const [tenant, key] of [
        ['globex', 'x:doc'],
        ['acme:x', 'doc'],
        ['ACME', 'x:doc'],
        ['acme', 'x:doc2'],
      ]) {
        const other = reviewer(server, as(tenant), key);
        assert.deepEqual([(await other.read()).suggestions, (await other.feed()).entries], [[], []]);
        await other.write(suggestion('a', { status: 'rejected', revision: 1, tenantId: 'acme' }));
        await other.log(logEntry('b'));
      }
      assert.deepEqual([await own.read(), ids((await own.feed()).entries)], [before, ['a']]);
      for (const path of ['/ai/ledger', '/ai/review-log']) {
        assert.equal((await fetch(`${server.base}${path}?key=x:doc`)).status, 401);
        assert.equal((await server.send(path, {})).status, 401);
      }
    });

    it('counts review requests apart from AI requests', async (t) => {
      const { server, ann, bob, post } = await start(t, { reviewRequestsPerMinute: 1, requestsPerMinute: 1 });
      await ann.read();
      assert.equal((await post('/ai/ledger', { suggestions: [] })).status, 429);
      await bob.read();
      assert.equal((await server.post({ source: 'a' }, as('acme/ann'))).status, 200);
    });

    it('opens format 1 and goes on from it', async (t) => {
      const { ann, reset } = await start(t);
      await reset('review-v1');
      const decided = suggestion('a', { status: 'accepted', decidedBy: 'Ann', writeId: 'w2' });
      const { suggestions, cursor } = await ann.read();
      assert.deepEqual(suggestions, [suggestion('b', { revision: 1 }), { ...decided, revision: 2 }]);
      assert.deepEqual((await ann.write(decided, suggestion('b'), suggestion('c'))).conflicts, ['b']);
      assert.deepEqual(ids((await ann.read(cursor)).suggestions), ['c']);
      await ann.log(logEntry('e1'), logEntry('e2'));
      assert.deepEqual(ids((await ann.feed()).entries), ['e2', 'e1']);
    });
  });
}
