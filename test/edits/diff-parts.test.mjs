import assert from 'node:assert/strict';
import { test } from 'node:test';
import { diffOfChange } from '../../src/edits/changes/diff-parts.ts';

test('a card shows a line break that stays only once', () => {
  const change = {
    spans: [{ block: 0, from: 0, to: 5, runs: [{ text: 'a\n  b', style: '' }] }],
    edits: [],
    marks: [{ span: 0, from: 1, to: 4, text: '\n    ' }],
  };
  assert.deepEqual(diffOfChange(change), [
    { type: 'same', text: 'a\n' },
    { type: 'added', text: '  ' },
    { type: 'same', text: '  b' },
  ]);
});
