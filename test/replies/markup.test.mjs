import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { summariesOfChange } from '../../src/edits/changes/diff-parts.ts';
import { inEnglish } from '../../src/edits/changes/summary.ts';
import { isChange, sanitisedChange, showsItsEdits } from '../../src/edits/changes/validate.ts';
import { propose } from '../edits/support.mjs';
import { INSTRUCTION, MARKUP_CASES, REFUSED_MARKUP } from './markup-cases.mjs';

for (const [group, cases] of Object.entries(MARKUP_CASES)) {
  describe(group, () => {
    for (const [name, [before, reply, after, expected]] of Object.entries(cases)) {
      it(name, async () => {
        // The second time, the changes are accepted in reverse, and as a colleague gets them.
        for (const isShared of [false, true]) {
          const { document, changes } = await propose(before, reply, INSTRUCTION);
          const summaries = changes.map(
            ({ change }) => summariesOfChange(change).map(inEnglish).join('. ') || undefined,
          );
          for (const { change, ranges } of isShared ? changes.toReversed() : changes) {
            const stored = JSON.parse(JSON.stringify(change));
            assert.ok(isChange(stored) && showsItsEdits(stored), 'it can be stored');
            assert.ok(
              document.accept({ change: isShared ? sanitisedChange(stored, String) : change, ranges }),
              'it fits',
            );
          }
          assert.equal(document.html, after);
          assert.deepEqual(Array.isArray(expected) ? summaries : summaries.length, expected);
        }
      });
    }
  });
}

describe('a reply is refused whole for', () => {
  for (const [name, [html, reply, message]] of Object.entries(REFUSED_MARKUP))
    it(name, () => assert.rejects(propose(html, reply, INSTRUCTION), { code: 'invalid-reply', message }));
});
