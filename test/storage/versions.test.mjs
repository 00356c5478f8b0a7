import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { SUGGESTION_FORMAT } from '../../src/review/storage/format.ts';

// A new kind of change raises the version by itself.
test('each version of a stored suggestion has a fixture, and a row in the manual', () => {
  const manual = readFileSync('docs/storage.md', 'utf8');
  const listed = manual.match(/test\/storage\/fixtures\/suggestions-v\d+\.json/g);
  const wanted = Array.from(
    { length: SUGGESTION_FORMAT.version },
    (_, at) => `test/storage/fixtures/suggestions-v${at + 1}.json`,
  );
  assert.deepEqual(listed.filter(existsSync), wanted);
});

test('what earlier pages would apply only in part has a version that they do not read', () => {
  const { records } = JSON.parse(readFileSync('test/storage/fixtures/suggestions-v5.json', 'utf8'));
  const stored = records.map(([, { value }]) => value);
  assert.deepEqual(stored.map(SUGGESTION_FORMAT.versionOf), [5, 5, 5]);
  const inserting = (html) => {
    const edits = [
      { type: 'insert', span: 0, side: 'after', placement: 'beside', blocks: [{ runs: [], html }] },
    ];
    return SUGGESTION_FORMAT.versionOf({
      ...stored[0],
      change: { ...stored[0].change, edits, compound: undefined },
    });
  };
  assert.deepEqual(['<p><math><mi>x</mi></math></p>', '<p>math</p>'].map(inserting), [5, 1]);
});
