import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { summariesOfChange } from '../../src/edits/changes/diff-parts.ts';
import { inEnglish } from '../../src/edits/changes/summary.ts';
import { isChange, showsItsEdits } from '../../src/edits/changes/validate.ts';
import { propose } from '../edits/support.mjs';
import { REFUSED, STRUCTURE_CASES } from './structure-cases.mjs';

for (const [group, cases] of Object.entries(STRUCTURE_CASES)) {
  describe(group, () => {
    for (const [name, [before, reply, after, expected]] of Object.entries(cases)) {
      it(name, async () => {
        const { document, changes } = await propose(before, reply);
        const summaries = changes.map(
          ({ change }) => summariesOfChange(change).map(inEnglish).join('. ') || undefined,
        );
        for (const { change } of changes)
          assert.ok(
            isChange(JSON.parse(JSON.stringify(change))) && showsItsEdits(change),
            'it can be stored',
          );
        for (const change of changes) assert.ok(document.accept(change), 'it fits');
        assert.equal(document.html, after);
        assert.deepEqual(Array.isArray(expected) ? summaries : summaries.length, expected);
      });
    }
  });
}

describe('a reply is refused whole for', () => {
  for (const [name, [html, reply, message]] of Object.entries(REFUSED))
    it(name, () => assert.rejects(propose(html, reply), { code: 'invalid-reply', message }));
});
