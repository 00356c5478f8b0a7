import assert from 'node:assert/strict';
import { it } from 'node:test';
import fc from 'fast-check';
import { siteOf } from '../../src/edits/changes/change.ts';
import { move } from '../../src/edits/changes/move.ts';
import { SCHEMA } from '../support/plain-document.mjs';
import { isChange, showsItsEdits } from '../../src/edits/changes/validate.ts';
import { check } from '../support/random-documents.mjs';
import {
  areRectangular,
  lostOrDoubled,
  strayLinks,
  structureReplies,
  structuredDocuments,
} from '../support/random-structure.mjs';
import { propose } from '../edits/support.mjs';

const RUNS = Number(process.env.RUNS ?? 300);

/** One move can leave another with nothing to do. Any other change must fit. */
function accept(document, live) {
  const isDone = (edit) => edit.type === 'move' && move.isDone(edit, siteOf(live, SCHEMA));
  assert.ok(document.accept(live) || live.change.edits.every(isDone), 'it fits');
}

it('any of a reply’s suggestions, in any order, lose and double nothing, and keep tables rectangular', async () => {
  let used = 0;
  await check(
    RUNS,
    structuredDocuments,
    structureReplies,
    fc.array(fc.nat(99), { minLength: 12, maxLength: 12 }),
    async (html, reply, picks) => {
      const whole = await propose(html, reply).catch((error) =>
        assert.equal(error.code, 'invalid-reply', error.stack),
      );
      if (!whole) return;
      used++;
      for (const live of whole.changes) {
        assert.ok(
          isChange(JSON.parse(JSON.stringify(live.change))) && showsItsEdits(live.change),
          'it can be stored',
        );
        accept(whole.document, live);
      }
      const { document, changes } = await propose(html, reply);
      // Each step is a subset, and the last is all of them.
      for (let step = 0; changes.length; step++) {
        accept(document, changes.splice(picks[step % 12] % changes.length, 1)[0]);
        assert.deepEqual(lostOrDoubled(html, whole.document.html, document.html), [], document.html);
        assert.deepEqual(strayLinks(document.html), []);
        assert.ok(areRectangular(document.html), document.html);
      }
    },
  );
  assert.ok(used > RUNS / 2, `only ${used} replies were not refused`);
});
