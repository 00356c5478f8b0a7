import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readDocument, readWhole } from '../../../src/source/markdown/document.ts';
import { keyOf } from '../../../src/source/markdown/keys.ts';
import { rawOf } from '../../../src/source/markdown/tree.ts';
import { randomFrom } from '../../bench/generated-document.mjs';
import { SEED } from '../../support/seed.mjs';
import { EXTENDED, PLAIN, TIGHT } from './documents.js';

const PIECES = [
  '',
  'a',
  '\n',
  '\n\n',
  '\n```\n',
  '\n- ',
  '\n> ',
  '    ',
  '\n===\n',
  '\n---\n',
  '<!--',
  '-->',
  '[ref]',
  '[^1]',
  '\n[a]: b\n',
  '[a]',
  '\n$$\n',
  '\n|-|-|\n',
  '\n<!-- -->\n',
];

const summaryOf = ({ placed }) => placed.map(({ block, from, to }) => [from, to, rawOf(block), keyOf(block)]);

test('a source that is read near its difference from the last gives the blocks that reading all of it does', () => {
  const random = randomFrom(SEED);
  let reused = 0;
  for (let round = 0; round < Number(process.env.TEST_CASES ?? 30); round++) {
    let source = [EXTENDED, PLAIN, TIGHT][round % 3] + '\n' + PLAIN;
    let last = readDocument(source);
    for (let step = 0; step < 5; step++) {
      const at = random(source.length);
      source = source.slice(0, at) + PIECES[random(PIECES.length)] + source.slice(at + random(3));
      const read = readDocument(source);
      assert.deepEqual(summaryOf(read), summaryOf(readWhole(source)), JSON.stringify([last.source, source]));
      reused += Number(read.placed.some(({ block }) => last.placed.some((each) => each.block === block)));
      last = read;
    }
  }
  assert.ok(reused > 50, `blocks were reused only ${reused} times`);
});
