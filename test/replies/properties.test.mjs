import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { isChange, showsItsEdits } from '../../src/edits/changes/validate.ts';
import { check, documents, replies, wordsIn } from '../support/random-documents.mjs';
import { accepted, propose } from '../edits/support.mjs';

const RUNS = 200;
const asText = (reply) => (request) => ({ result: reply(request), format: 'text' });

describe('over random documents and plain replies', () => {
  it('accepting all yields the reply’s words, and keeps every image, and every cell of a table that stays', () =>
    check(RUNS, documents(), replies({ structural: true }), async (html, reply) => {
      let sent;
      const result = await accepted(
        html,
        asText((request) => (sent = reply(request))),
      );
      assert.deepEqual(wordsIn(result), sent.match(/\S+/g));
      assert.deepEqual(result.match(/<img/g), html.match(/<img/g));
      for (const table of result.match(/<table.*?<\/table>/g) ?? [])
        assert.deepEqual(table.match(/<t[dr]/g), ['<tr', '<td', '<td']);
    }));

  it('accepting in any order gives the same result', () =>
    check(
      RUNS,
      documents(),
      replies({ structural: true, least: 2 }),
      fc.infiniteStream(fc.nat(99)),
      async (html, reply, picks) => {
        const { document, changes } = await propose(html, asText(reply));
        while (changes.length)
          assert.ok(document.accept(changes.splice(picks.next().value % changes.length, 1)[0]));
        assert.equal(document.html, await accepted(html, asText(reply)));
      },
    ));

  it('every change can be stored, and shows just what it does', () =>
    check(RUNS, documents(), replies({ structural: true, least: 1 }), async (html, reply) => {
      for (const { change } of (await propose(html, asText(reply))).changes)
        assert.ok(isChange(JSON.parse(JSON.stringify(change))) && showsItsEdits(change));
    }));
});
