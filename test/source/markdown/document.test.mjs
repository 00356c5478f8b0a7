import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readDocument, readWhole } from '../../../src/source/markdown/document.ts';
import { keyOf } from '../../../src/source/markdown/keys.ts';
import { blocksIn, rawOf } from '../../../src/source/markdown/tree.ts';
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

const LINES = [
  '',
  '-',
  '- a',
  '  ```',
  '1. a',
  '> a',
  '>',
  '  <!--',
  '  $$',
  '> - a',
  '- > a',
  '- ```',
  '[^2]: - a',
  '    a',
];

const summaryOf = ({ placed }) => placed.map(({ block, from, to }) => [from, to, rawOf(block), keyOf(block)]);

test('between two blocks there is nothing but margins, however a source is damaged', () => {
  const random = randomFrom(SEED);
  for (let round = 0; round < Number(process.env.TEST_CASES ?? 30); round++) {
    let source = [EXTENDED, PLAIN, TIGHT][round % 3];
    for (let step = 0; step < 8; step++) {
      const at = source.indexOf('\n', random(source.length)) + 1;
      const line = /^[ \t>]*/.exec(source.slice(at))[0] + LINES[random(LINES.length)];
      source = `${source.slice(0, at)}${line}\n${source.slice(at)}`;
    }
    const { placed } = readWhole(source);
    const containers = placed
      .flatMap(({ block }) => blocksIn(block))
      .filter(({ type }) => !/table|row/.test(type));
    for (const [text, siblings] of [
      [source, placed],
      ...containers.map((block) => [block.source, block.children]),
    ])
      for (const [at, { from }] of [...siblings.entries()].slice(1)) {
        const gap = text.slice(siblings[at - 1].to, from);
        assert.match(
          gap,
          /^[ \t]*[\r\n][\s>]*$/,
          JSON.stringify([gap, text.slice(siblings[at - 1].from, from + 9)]),
        );
      }
  }
});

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
