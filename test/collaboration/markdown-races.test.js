// People type at the very same place of a Markdown document, and each hears of the others' keys late and in part.
import { expect } from '@open-wc/testing';
import fc from 'fast-check';
import * as Y from '/dist/cdn/yjs.js';
import { screenOf } from '../review/support.js';
import { caretAt, until } from '../support/editor.js';
import { SEED } from '../support/seed.mjs';
import { peopleWith, press, share, sync } from './support.js';

const CASES = Number(globalThis.TEST_CASES) || 12;

let people;
beforeEach(async () => (people = await peopleWith('', 3, { valueFormat: 'markdown' })));

const linesOf = ({ element }) =>
  screenOf(element)
    .replace('|', '')
    .split('¶')
    .map((line) => line.trim().replace(/\s+/g, ' '));

/**
 * All start with the caret after `words`. In each turn, a person gets some updates, and then presses some keys. Each
 * person's lines must end in one piece, each Enter must have made a block, and no markup may show.
 */
async function race(source, words, turns) {
  await share(people, source);
  for (const { element } of people) caretAt(element, words);
  const [before, texts, story] = [linesOf(people[0]), ['', '', ''], [JSON.stringify(source)]];
  for (const [who, updates, keys] of turns) {
    const person = people[who];
    person.receive(updates);
    await until(() => person.value === Y.sourceOf(person.doc));
    for (const key of keys) press(person, key);
    texts[who] += keys;
    story.push(JSON.stringify([who, updates, keys, screenOf(person.element), person.value]));
  }
  story.push(JSON.stringify(await sync(people)));
  const [lines, message] = [linesOf(people[0]), `${story.join('\n')}\n`];
  for (const person of people) expect(linesOf(person), message).to.eql(lines);
  for (const text of texts)
    for (const [nth, line] of text.replace(/.[\b]/g, '').split('\n').entries()) {
      const start = nth ? '^' : '(?:^| )';
      if (line) expect(lines.join('\n'), message).to.match(RegExp(`${start}${line.trim()}(?![A-Z])`, 'm'));
    }
  expect(lines, message).to.have.length(before.length + texts.join('').split('\n').length - 1);
  expect(lines.join(), message).not.to.match(/[-*>#=[\]\d]/);
}

/** Yjs orders the insertions at one place by their writers' ids, which are new in each round. */
async function raceOften(...given) {
  for (let round = 0; round < 3; round++) await race(...given);
}

/** Random turns in which two or three people type some of the `words`, each with their own letter for `x`. */
async function raceAtRandom(sources, places, words) {
  const text = fc.array(fc.constantFrom(...words), { minLength: 1, maxLength: 2 });
  const turn = fc.tuple(fc.nat(5), fc.constantFrom(0, 0, 0, 1, 2, 99, 99));
  const cases = fc.tuple(
    fc.constantFrom(...sources),
    fc.constantFrom(...places),
    fc.array(text, { minLength: 2, maxLength: 3 }),
    fc.infiniteStream(turn),
  );
  for (const [source, place, texts, choices] of fc.sample(cases, { seed: SEED, numRuns: CASES })) {
    const left = texts.map((each, who) => [...each.join('').replaceAll('x', 'ABC'[who])]);
    const turns = [];
    for (const [choice, updates] of choices) {
      const busy = [...left.keys()].filter((who) => left[who].length);
      if (!busy.length) break;
      const who = busy[choice % busy.length];
      turns.push([who, updates, left[who].shift()]);
    }
    await race(source, place, turns);
  }
}

const SOURCES = [
  'One two.\n\nEnd\n',
  '- One two.\r\n- End\r\n',
  '1) One\n2) two.\n',
  '9. One two.\n',
  '- One\n\n- two.\n',
  '- Top\n  - One\n  - two.\n- End\n',
  '- [ ] One\n- [x] two.\n',
  '> One two.\n',
  '> - One\n> - two.\n',
  '## One two.\n',
];

it('a new line is its writer’s own, although the one next to it starts with the same letter', async () => {
  for (const source of ['One\n', '- One\n', '> One\n'])
    await race(source, 'One', [
      [0, 0, '\nRA'],
      [1, source[0] === '-' ? 2 : 1, '\nRB'],
    ]);
});

it('each stays in their new item when both have renumbered the list, however long it is', async function () {
  this.timeout(60_000);
  for (const length of [1, 30])
    await raceOften(`1) One\n${Array.from({ length }, (_, at) => `${at + 2}) Item\n`).join('')}`, 'One', [
      [0, 0, '\n'],
      [1, 0, '\n'],
      [0, 1, 'R'],
      [1, 1, 'R'],
      [0, 0, 'A'],
      [1, 0, 'B'],
    ]);
});

it('each gets a paragraph when both split one at the same place', async () => {
  for (const source of ['One two\n', '> One two\n'])
    await raceOften(source, 'One', [
      [0, 0, '\n'],
      [1, 0, '\n'],
      [0, 1, 'RA\nRA'],
      [1, 1, 'RB\nRB'],
    ]);
});

it('each word follows its writer’s space when three type one before a full stop', () =>
  raceOften('One.\n', 'One', [
    ...[0, 1, 2].map((who) => [who, 0, ' ']),
    ...[0, 1, 2].map((who) => [who, 2, 'ABC'[who].repeat(2)]),
  ]));

it('a space stays before its writer’s word when another presses Enter there', async () => {
  for (const updates of [0, 1])
    await raceOften('- One.\n', 'One', [
      [0, 0, ' '],
      [1, updates, '\n'],
      [1, 1, 'BB'],
      [0, 0, 'AA'],
    ]);
});

it('people who press Enter at one place and type on each get lines of their own, in any order', function () {
  this.timeout(60_000 + CASES * 5000);
  return raceAtRandom(SOURCES, ['One', 'tw', '.'], ['\nRx', '\nRx Rx']);
});

it('people who type words before one letter or full stop keep them apart, in any order', function () {
  this.timeout(60_000 + CASES * 5000);
  return raceAtRandom(SOURCES, ['tw', 'two'], [' Rx', ' x', ' xx\b']);
});
