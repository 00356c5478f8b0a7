import assert from 'node:assert/strict';
import { test } from 'node:test';
import { pairBlocks } from '../../src/edits/diff/block-pairing.js';
import { bagOf, overlap } from '../../src/edits/diff/likeness.js';
import { SEED } from '../support/seed.mjs';

const likeness = (a, b) => overlap(bagOf(a), bagOf(b));
const pairs = (old, next, rules) => pairBlocks(old, next, { likeness, ...rules }).join(' ');

test('edited blocks pair with their likes, around added and removed ones', () => {
  assert.equal(pairs(['red fox', 'gone', 'blue jay'], ['new', 'red hen', 'blue tit']), '0,1 2,2');
  assert.equal(pairs([], ['new']), '');
});

test('a block gives way to a later one that is more alike', () => {
  assert.equal(pairs(['the cat', 'the old dog'], ['the old hound']), '1,0');
});

test('pairs cross only where blocks may have moved', () => {
  const [old, next] = [
    ['red fox', 'blue jay'],
    ['blue tit', 'red hen'],
  ];
  assert.equal(pairs(old, next), '0,1');
  assert.equal(pairs(old, next, { blocksWere: 'moved' }), '0,1 1,0');
});

test('replaced blocks leave a partner for each block of the shorter list', () => {
  const rules = { blocksWere: 'replaced', likeness: (a, b) => 1 + likeness(a, b) };
  assert.equal(pairs(['red fox', 'jay'], ['owl', 'red', 'red fox'], rules), '0,1 1,2');
  assert.equal(pairs(['owl', 'red', 'red fox'], ['red fox', 'jay'], rules), '1,0 2,1');
});

test('the reach bounds the cost on a long document', () => {
  const blocks = [...Array(2000).keys()];
  let calls = 0;
  const found = pairBlocks(blocks, blocks, { reach: 20, likeness: (a, b) => (calls++, Number(a + 3 === b)) });
  assert.equal(found.length, 1997);
  assert.ok(calls <= 2 * 20 * blocks.length, `${calls} calls`);
});

test(`moved blocks pair best first, and of equal ones the nearest (seed ${SEED})`, () => {
  let state = SEED;
  const below = (limit) => ((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) % 9973) % limit;
  const distance = (a, b) => Math.abs(a - b);
  for (let round = 0; round < 300; round++) {
    const [old, next] = [[...Array(below(8)).keys()], [...Array(below(8)).keys()]];
    const scores = old.map(() => next.map(() => below(4)));
    const score = (a, b) => scores[a][b];
    const ranked = old
      .flatMap((a) => next.map((b) => [a, b]))
      .sort((x, y) => score(...y) - score(...x) || distance(...x) - distance(...y));
    const expected = [];
    for (const [a, b] of ranked)
      if (score(a, b) && expected.every(([c, d]) => a !== c && b !== d)) expected.push([a, b]);
    assert.deepEqual(
      pairBlocks(old, next, { likeness: score, distance, blocksWere: 'moved' }),
      expected.sort((x, y) => x[0] - y[0]),
    );
  }
});
