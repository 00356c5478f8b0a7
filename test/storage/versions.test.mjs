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
