// The quick ways give what the slow ones do.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { DocumentIndex } from '../../src/edits/anchors/document-index.ts';
import { tokenize } from '../../src/edits/diff/tokens.ts';
import { SEED } from '../support/seed.mjs';

const OPTIONS = { seed: SEED, numRuns: 2000 };
const textOf = (letters, maxLength) =>
  fc.string({ unit: fc.constantFrom(...letters), minLength: 1, maxLength, size: 'max' });

test('ASCII is cut into the same words as by Intl.Segmenter', () => {
  const segmenter = new Intl.Segmenter(undefined, { granularity: 'word' });
  const printable = Array.from({ length: 94 }, (_, at) => String.fromCharCode(33 + at));
  const property = fc.property(textOf([...printable, ...'ab12'.repeat(20)], 8), (text) =>
    assert.deepEqual(
      tokenize(text).map((token) => [token.text, token.kind === 'word']),
      Array.from(segmenter.segment(text), ({ segment, isWordLike }) => [segment, isWordLike]),
    ),
  );
  fc.assert(property, OPTIONS);
});

test('a document index finds the same places once it has indexed the words', () => {
  const property = fc.property(
    fc.array(textOf('ab  \n', 30), { minLength: 1 }),
    textOf('ab  ', 5),
    (texts, needle) => {
      const index = new DocumentIndex(texts.map((text) => ({ text, runs: [] })));
      const searches = Array.from({ length: 60 }, () => [...index.search(needle)]);
      assert.deepEqual(searches.at(-1), searches[0]);
    },
  );
  fc.assert(property, OPTIONS);
});
