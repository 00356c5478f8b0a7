import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { sanitisedChange } from '../../../src/edits/changes/validate.ts';
import { lmdbStore } from '../../../src/server/index.ts';
import { folderWith } from '../support/folder.mjs';
import { logEntry, reviewer, suggestion } from '../support/review.mjs';
import { as, byHeader, failureOf, startServer } from '../support/servers.mjs';

const ROLES = ['none', 'read', 'comment', 'suggest', 'decide'];
const NOBODY = 'nobody';
const named = (request) => ({ ...byHeader(request), name: byHeader(request).userId.toUpperCase() });
const start = (t, options) =>
  startServer(t, { store: lmdbStore({ directory: folderWith(t) }), authorize: named, ...options });

const edit = { kind: 'edit', origin: 'person' };
const comment = { kind: 'comment', origin: 'person' };
const reply = { ...comment, replyTo: 'other', format: 3 };
const byAi = { kind: 'edit' };
const accepted = { status: 'accepted' };
const rejected = { status: 'rejected' };
const pending = { status: 'pending' };
const reworded = { text: 'other words' };
const withdrawn = { ...rejected, withdrawn: true, text: '', original: '', format: 3 };

/** What is done, the least role that may, whose record is there and what it is, and what is sent. */
const WRITES = [
  ['add a comment', 'comment', null, null, comment],
  ['add a reply', 'comment', null, null, reply],
  ['add a suggestion', 'suggest', null, null, edit],
  ['add what the AI suggests', 'suggest', null, null, byAi],
  ['add a record of no kind', 'suggest', null, null, {}],
  ['add a comment that edits', 'suggest', null, null, { ...comment, change: { edits: [{}] } }],
  ['add an accepted edit', 'decide', null, null, { ...edit, ...accepted }],
  ['write as an agent', NOBODY, null, null, { ...comment, origin: 'agent' }],
  ['reword own comment', 'comment', 'own', comment, reworded],
  ['resolve own comment', 'comment', 'own', comment, accepted],
  ['reopen own comment', 'comment', 'own', { ...comment, ...accepted }, pending],
  ['delete own reply', 'comment', 'own', reply, withdrawn],
  ['bring own reply back', 'comment', 'own', { ...reply, ...withdrawn }, { ...pending, withdrawn: false }],
  ['turn own comment into an edit', 'suggest', 'own', comment, edit],
  ['reword own suggestion', 'suggest', 'own', edit, reworded],
  ['withdraw own suggestion', 'suggest', 'own', edit, withdrawn],
  ['reopen own suggestion', 'suggest', 'own', { ...edit, ...rejected }, pending],
  ['accept own suggestion', 'decide', 'own', edit, accepted],
  ['reword own accepted suggestion', 'decide', 'own', { ...edit, ...accepted }, reworded],
  ['reopen own accepted suggestion', 'decide', 'own', { ...edit, ...accepted }, pending],
  ['send other anchors', 'comment', 'other', edit, { anchors: { latest: [] }, position: [4] }],
  ['send other derived fields', 'comment', 'other', edit, { summary: 'x', warnings: [], replies: [] }],
  ['accept a suggestion', 'decide', 'other', edit, accepted],
  ['reject a suggestion', 'decide', 'other', edit, rejected],
  ['resolve a comment', 'decide', 'other', comment, accepted],
  ['reopen a comment', 'decide', 'other', { ...comment, ...accepted }, pending],
  ['reword what the AI suggested', 'decide', 'other', byAi, reworded],
  ['reword a suggestion', NOBODY, 'other', edit, reworded],
  ['change what a suggestion does', NOBODY, 'other', edit, { change: { edits: [{}] } }],
  ['change its reason', NOBODY, 'other', edit, { reason: 'Because' }],
  ['reword it as if the AI wrote it', NOBODY, 'other', edit, { ...reworded, origin: 'ai' }],
  ['reword a comment', NOBODY, 'other', comment, reworded],
  ['reword a comment from a file', NOBODY, 'other', { ...comment, origin: 'file' }, reworded],
  ['move a reply to another thread', NOBODY, 'other', reply, { replyTo: 'third' }],
  ['delete a reply', NOBODY, 'other', reply, withdrawn],
];

const LOGGED = [
  ['resolving own comment', 'comment', 'own', comment, accepted],
  ['withdrawing own suggestion', 'suggest', 'own', edit, rejected],
  ['accepting own suggestion', 'decide', 'own', edit, accepted],
  ['rejecting a suggestion', 'decide', 'other', edit, rejected],
  ['a decision on an unknown record', 'decide', null, null, rejected],
];

describe('roles', () => {
  for (const role of ROLES) {
    it(`let "${role}" do just what it may, on every route`, async (t) => {
      let current;
      const server = await start(t, {
        access: async ({ userId }) => (userId === 'own' ? current : 'decide'),
      });
      async function check(deed, least, whose, there, ask) {
        const keeper = reviewer(server, as('acme/other'), deed);
        current = 'decide';
        const writer = reviewer(server, as(`acme/${whose}`), deed);
        const stored = whose && (await writer.write(suggestion('a', there))).suggestions[0];
        const state = async () => [await keeper.read(), await keeper.feed()];
        const before = await state();
        current = role;
        const response = await ask(deed, stored);
        const may = least !== NOBODY && ROLES.indexOf(role) >= ROLES.indexOf(least);
        assert.equal(response.status, may ? 200 : 403, deed);
        if (may) return response.body.cancel();
        assert.equal((await failureOf(response)).code, 'forbidden', deed);
        assert.deepEqual(await state(), before, deed);
      }
      const post = (path, body) => server.send(path, body, as('acme/own'));

      for (const [method, path, least] of [
        ['GET', '/ai/ledger', 'read'],
        ['GET', '/ai/ledger/stream', 'read'],
        ['GET', '/ai/review-log', 'read'],
        ['DELETE', '/ai/ledger', 'decide'],
      ]) {
        await check(method + path, least, 'other', edit, (key) =>
          fetch(`${server.base}${path}?key=${key}`, { method, ...as('acme/own') }),
        );
      }
      for (const [deed, least, whose, there, sent] of WRITES) {
        // The harmless record before it must be refused with it.
        await check(deed, least, whose, there, (key, stored) =>
          post('/ai/ledger', {
            key,
            suggestions: [suggestion('b', comment), suggestion('a', { ...stored, ...sent })],
          }),
        );
      }
      for (const [deed, least, whose, there, sent] of LOGGED) {
        await check(`log ${deed}`, least, whose, there, (key) =>
          post('/ai/review-log', { key, entries: [logEntry('e', { suggestionId: 'a', ...sent })] }),
        );
      }
    });
  }

  it('are asked for by tenant, user and key, and no clear answer lets nobody in', async (t) => {
    const asked = [];
    const answers = [() => 'read', () => undefined, () => 'owner', () => assert.fail('down')];
    const server = await start(t, { access: (query) => answers[asked.push(query) - 1]() });
    const read = () => fetch(`${server.base}/ai/ledger?key=k`, as('acme/ann'));
    assert.deepEqual((await (await read()).json()).you, { userId: 'ann', name: 'ANN', role: 'read' });
    assert.deepEqual(asked, [{ tenantId: 'acme', userId: 'ann', key: 'k' }]);
    assert.deepEqual([(await read()).status, (await read()).status, (await read()).status], [403, 500, 500]);
  });
});

describe('authorship', () => {
  const access = ({ userId }) => (userId === 'ann' ? 'decide' : 'suggest');
  const pair = (server) => ['ann', 'bob'].map((user) => reviewer(server, as(`acme/${user}`)));
  const one = async (user, record) => (await user.write(record)).suggestions[0];
  const forged = { author: 'Eve', authorId: 'eve', addedBy: 'Eve', decidedBy: 'Eve', replies: [{}] };

  it('is what the server saw, and never changes', async (t) => {
    const [ann, bob] = pair(await start(t, { access }));
    const added = await one(bob, suggestion('a', { ...edit, ...forged }));
    assert.deepEqual(added, suggestion('a', { ...edit, author: 'BOB', authorId: 'bob', revision: 1 }));
    const changed = await one(bob, { ...added, ...forged, ...reworded, origin: 'ai' });
    assert.deepEqual(changed, { ...added, ...reworded, revision: 2 });
    const decided = await one(ann, { ...changed, ...forged, ...rejected, original: 'x', position: [2] });
    assert.deepEqual(decided, { ...changed, ...rejected, decidedBy: 'ANN', position: [2], revision: 3 });
    assert.equal((await one(bob, { ...decided, ...forged })).decidedBy, 'ANN');

    const imported = await one(bob, suggestion('b', { ...forged, origin: 'file' }));
    assert.deepEqual([imported.author, imported.addedBy, imported.authorId], ['Eve', 'BOB', 'bob']);
    await ann.log(logEntry('e', { by: 'Eve' }));
    assert.equal((await bob.feed()).entries[0].by, 'ANN');
  });

  it("is the user's id without a name, and the page's word where nobody is known", async (t) => {
    const sent = suggestion('a', { ...comment, ...accepted, author: 'Eve', decidedBy: 'Eve' });
    const [ann] = pair(await start(t, { authorize: byHeader }));
    assert.deepEqual(await one(ann, sent), { ...sent, author: 'ann', authorId: 'ann', revision: 1 });
    for (const authorize of [undefined, () => ({ userId: '10.0.0.1', anonymous: true })]) {
      const page = reviewer(await start(t, { authorize }));
      await page.write({ ...sent, authorId: 'ann' });
      assert.deepEqual(await page.write({ ...sent, ...reworded, revision: 1 }), {
        suggestions: [{ ...sent, ...reworded, revision: 2 }],
        conflicts: [],
        you: { role: 'decide' },
      });
    }
  });

  it('holds against a write from before a change, and one that claims to be from the future', async (t) => {
    const [ann, bob] = pair(await start(t, { access }));
    const added = await one(bob, suggestion('a', edit));
    await bob.write({ ...added, ...reworded });
    assert.deepEqual((await ann.write({ ...added, ...accepted })).conflicts, ['a']);

    const racing = Array.from({ length: 10 }, (_, at) =>
      at % 2
        ? bob.write({ ...added, ...reworded, revision: 2 ** 40 })
        : ann.write({ ...added, ...reworded, ...accepted, revision: 2 ** 30 }),
    );
    await Promise.allSettled(racing);
    const last = (await ann.readAll()).get('a');
    assert.equal(last.status, 'accepted');
    assert.deepEqual((await ann.write({ ...last, ...pending })).conflicts, []);
  });

  it('lets a decider decide on each released kind of change, as a page sends it back', async (t) => {
    const [ann, bob] = pair(await start(t, { access }));
    const records = [1, 2].flatMap((format) => {
      const path = new URL(`../../storage/fixtures/suggestions-v${format}.json`, import.meta.url);
      return JSON.parse(readFileSync(path)).records.map(([, { value }], at) => {
        const { suggestion, change, anchors } = value;
        return {
          ...suggestion,
          id: `${format}-${at}`,
          ...pending,
          origin: 'person',
          change,
          anchors,
          format,
        };
      });
    });
    const { suggestions } = await bob.write(...records);
    const sent = suggestions.map((record) => ({
      ...record,
      ...accepted,
      change: sanitisedChange(record.change, (html) => html.replace(/>/, ' >')),
    }));
    const decided = (await ann.write(...sent)).suggestions;
    assert.deepEqual(
      decided.map(({ status, change }) => [status, change]),
      records.map(({ change }) => ['accepted', change]),
    );
  });

  it('keeps threads from pages that do not ask for them', async (t) => {
    const server = await start(t);
    const [ann] = pair(server);
    await ann.write(suggestion('a', { format: 2 }), suggestion('b', reply));
    const released = await (await fetch(`${server.base}/ai/ledger?key=doc`, as('acme/ann'))).json();
    const { suggestions, cursor } = await ann.read();
    assert.deepEqual([released.suggestions, released.cursor], [suggestions.slice(0, -1), cursor]);
    assert.equal((await (await ann.listen({ threads: '' })).next()).suggestions.length, 1);
  });
});
