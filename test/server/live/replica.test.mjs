import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import * as Y from 'yjs';
import { seed, sourceOf, writeSource } from '../../../src/collaboration/shared-document.ts';
import { ServerReplica, changeOf, docOf } from '../../../src/server/live/replica.ts';
import { SEED } from '../../support/seed.mjs';

describe('the copy of a live document on the server', () => {
  it('stays whole, whichever bytes of an update are wrong', () => {
    const doc = new Y.Doc();
    seed(doc, '<h1>Title</h1><p>One <b>two</b> three</p>');
    const state = Y.encodeStateAsUpdate(doc);
    const good = changeOf(doc, () => writeSource(doc, '<h2>Title</h2><p>One four</p><p><i>three</i></p>'));
    const faults = fc.array(fc.tuple(fc.nat(good.length - 1), fc.nat(255)), { minLength: 1, maxLength: 3 });
    const holds = (changes) => {
      const [replica, update] = [new ServerReplica(Infinity), good.slice()];
      replica.take([state]);
      for (const [at, byte] of changes) update[at] = byte;
      let change;
      try {
        change = replica.accept(update, true);
      } catch (error) {
        assert.match(error.code, /^(?:invalid-request|out-of-sync)$/);
        return assert.deepEqual(replica.snapshot(), state);
      }
      for (const updates of [[state, change ?? state], [replica.snapshot()]])
        assert.equal(sourceOf(docOf(updates)), sourceOf(replica.doc));
    };
    fc.assert(fc.property(fc.noBias(faults), holds), {
      seed: SEED,
      numRuns: 3000,
    });
  });

  it('refuses nothing that honest writers send, however they overlap', () => {
    const pieces = ['', 'word ', '</p><p>', '<b>bold</b>', '</p><ul><li>item</li></ul><p>'];
    const step = fc.tuple(fc.nat(2), fc.nat(), fc.nat(6), fc.constantFrom(...pieces), fc.boolean());
    const holds = (steps) => {
      const [replica, first] = [new ServerReplica(Infinity), new Y.Doc()];
      seed(first, '<p>One two three</p><p>Four <i>five</i></p>');
      replica.take([Y.encodeStateAsUpdate(first)]);
      const docs = [0, 1, 2].map(() => docOf([replica.snapshot()]));
      const sync = (doc) => {
        replica.accept(Y.encodeStateAsUpdate(doc, replica.stateVector), true);
        Y.applyUpdate(doc, replica.snapshot());
      };
      for (const [who, place, length, added, isOnline] of steps) {
        const tokens = sourceOf(docs[who]).match(/<[^>]*>|[^]/g) ?? [];
        writeSource(docs[who], tokens.toSpliced(place % (tokens.length + 1), length, added).join(''));
        if (isOnline) sync(docs[who]);
      }
      [...docs, ...docs].forEach(sync);
      for (const doc of docs) assert.equal(sourceOf(doc), sourceOf(replica.doc));
    };
    fc.assert(fc.property(fc.array(step, { minLength: 5, maxLength: 30 }), holds), {
      seed: SEED,
      numRuns: 200,
    });
  });
});
