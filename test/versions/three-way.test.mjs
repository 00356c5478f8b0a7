// The three-way merge of sources, which needs no editor.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import fc from 'fast-check';
import { mergeVersions } from '../../src/source/versions/three-way.ts';
import { SEED } from '../support/seed.mjs';

const decode = (entity) => ({ '&eacute;': 'é', '&amp;': '&', '&nbsp;': '\u00a0' })[entity] ?? entity;
const merge = (base, ours, theirs) => mergeVersions({ base, ours, theirs }, decode);

const p = (...texts) => texts.map((text) => `<p>${text}</p>`).join('\n');
const table = (...rows) =>
  `<table>${rows
    .map(
      (row) =>
        `<tr>${row
          .split(' ')
          .map((cell) => `<td>${cell}</td>`)
          .join('')}</tr>`,
    )
    .join('')}</table>`;
const wp = (name, html, json = '') => `<!-- wp:${name} ${json}-->\n${html}\n<!-- /wp:${name} -->`;
const post = (...texts) => texts.map((text) => wp('paragraph', p(text))).join('\n\n');
const [A, B, C] = ['The first has some words.', 'A second one follows it.', 'Then comes another, at last.'];

/** Each case is the base, our version, their version, and the merge, which is the same whichever side is ours. */
const CLEAN = {
  'words of one paragraph': [p('one two three'), p('1 two three'), p('one two 3'), p('1 two 3')],
  'words after a comparison in a template tag': [
    p('{% if a<b %} one two', 'z'),
    p('{% if a<b %} 1 two', 'z'),
    p('{% if a<b %} one 2', 'z'),
    p('{% if a<b %} 1 2', 'z'),
  ],
  'neighbouring words': [p('a red car'), p('a blue car'), p('a red bike'), p('a blue bike')],
  'the same change': [p('a b c d'), p('a x c d'), p('a x c e'), p('a x c e')],
  'typing on after a save': [p('one'), p('one two three'), p('one two'), p('one two three')],
  'a split, and a word in the second half': [
    p('a b c d e f'),
    p('a b c', 'd e f'),
    p('a b c d X f'),
    p('a b c', 'd X f'),
  ],
  'a join, and a word': [
    p(A, B),
    p(`${A} ${B}`),
    p(A, B.replace('one', 'two')),
    p(`${A} ${B.replace('one', 'two')}`),
  ],
  'typing at the end, and a new paragraph': [p(A), p(`${A} More`), p(A, 'New'), p(`${A} More`, 'New')],
  'bold, and the word in it': [p('a b c'), p('a <b>b</b> c'), p('a x c'), p('a <b>x</b> c')],
  'a heading, and its first word': [p(A), `<h2>${A}</h2>`, p(`A${A.slice(3)}`), `<h2>A${A.slice(3)}</h2>`],
  'two attributes of one tag': [
    '<p class=a>x</p>',
    '<p class=a id="t">x</p>',
    '<p class="a b">x</p>',
    '<p class="a b" id="t">x</p>',
  ],
  'a move, and an edit of what moved': [
    p(A, B, C, 'End'),
    p(A, C, 'End', B),
    p(A, `${B} Yes.`, C, 'End'),
    p(A, C, 'End', `${B} Yes.`),
  ],
  'a quote around an edited paragraph': [
    p(A),
    `<blockquote>${p(A)}</blockquote>`,
    p(`${A} Yes.`),
    `<blockquote>${p(`${A} Yes.`)}</blockquote>`,
  ],
  'a removal, and a respelling': [
    p(A, 'café <b>x</b>'),
    p(A),
    `${p(A)}\n<P>caf&eacute;\n  <strong>x</strong></P>`,
    p(A),
  ],
  'a comment, and a word': [
    `<!-- v1 -->${p(A)}`,
    `<!-- v2 -->${p(A)}`,
    `<!-- v1 -->${p(B)}`,
    `<!-- v2 -->${p(B)}`,
  ],
  'a column, and a cell': [
    table('a b', 'c d'),
    table('a x b', 'c y d'),
    table('a b', 'c z'),
    table('a x b', 'c y z'),
  ],
  'items without end tags': [
    '<ul><li>a<li>b</ul>',
    '<ul><li>a<li>n<li>b</ul>',
    '<ol><li>a<li>b c</ol>',
    '<ol><li>a<li>n<li>b c</ol>',
  ],
  'WordPress blocks': [
    post(A, B, C),
    post(A, C),
    post(A, B, 'New', `${C} Yes.`),
    post(A, 'New', `${C} Yes.`),
  ],
  'paragraphs that are only blank lines': ['a b\n\nc d', 'a x\n\nc d', 'a b\n\ny d\n\ne', 'a x\n\ny d\n\ne'],
};

/** Each case is the base, our version, their version, the merge, and the merge in which their side wins. */
const CONFLICTS = {
  'an indent in code, which the other side removed': [
    '<pre>a\nb</pre><p>z</p>',
    '<pre>a\n  b</pre><p>z</p>',
    '<p>z</p>',
    '<pre>a\n  b</pre><p>z</p>',
    '<p>z</p>',
  ],
  'two indents of one line of code': ['a\nb', 'a\n  b', 'a\n\tb', 'a\n  b', 'a\n\tb'].map(
    (code) => `<pre>${code}</pre>`,
  ),
  'the same word': [p('a b c d e'), p('a X c d e'), p('a Y c d f'), p('a X c d f'), p('a Y c d f')],
  'one number': [p('3.14'), p('4.14'), p('3.15'), p('4.14'), p('3.15')],
  'an edit of a removed paragraph': [p(A, B, C), p(A, `${B} Yes.`, C), p(A), p(A, `${B} Yes.`), p(A)],
  'formatting that would overlap': [
    p('a b c d e'),
    p('<b>a b</b> c d e'),
    p('a <i>b c</i> d X'),
    p('<b>a b</b> c d X'),
    p('a <i>b c</i> d X'),
  ],
  'a link in a link': [
    p('a b c'),
    p('<a href=1>a b c</a>'),
    p('a <a href=2>b</a> c'),
    p('<a href=1>a b c</a>'),
    p('a <a href=2>b</a> c'),
  ],
  'a new row, and a new column': [
    table('a b', 'c d'),
    table('a b', 'c d', 'e f'),
    table('a x b', 'c y d'),
    table('a b', 'c d', 'e f'),
    table('a x b', 'c y d'),
  ],
  'a WordPress block’s type, and its settings': [
    post(A),
    wp('paragraph', p(A), '{"dropCap":true} '),
    wp('heading', `<h2>${A}</h2>`),
    wp('paragraph', p(A), '{"dropCap":true} '),
    wp('heading', `<h2>${A}</h2>`),
  ],
};

describe('changes that do not clash are both kept', () => {
  for (const [name, [base, ours, theirs, expected]] of Object.entries(CLEAN))
    test(name, () => {
      assert.deepEqual(merge(base, ours, theirs), { merged: expected, alternative: expected });
      assert.deepEqual(merge(base, theirs, ours), { merged: expected, alternative: expected });
    });

  test('what both add at one place, the writer’s first', () => {
    assert.equal(merge(p(A), p(A, 'Mine'), p(A, 'Theirs')).merged, p(A, 'Mine', 'Theirs'));
    assert.equal(merge(p('a'), p('a mine'), p('a theirs')).merged, p('a mine theirs'));
    assert.equal(merge(p(''), p('mine'), p('theirs')).merged, p('mine theirs'));
  });
});

describe('a conflict keeps our side, and offers theirs', () => {
  for (const [name, [base, ours, theirs, merged, alternative]] of Object.entries(CONFLICTS))
    test(name, () => assert.deepEqual(merge(base, ours, theirs), { merged, alternative }));
});

describe('in a classic post, paragraphs stay apart', () => {
  const CLASSIC = {
    'that both sides add at the start': [A, `Mine\n\n${A}`, `Theirs\n\n${A}`, `Mine\n\nTheirs\n\n${A}`],
    'that both sides add after a heading': [
      `<h2>T</h2>\n${A}`,
      `<h2>T</h2>\nMine\n\n${A}`,
      `<h2>T</h2>\nTheirs\n\n${A}`,
      `<h2>T</h2>\nMine\n\nTheirs\n\n${A}`,
    ],
    'where we add one, and they type on': [A, `${A}\n\nMine`, `${A} More.`, `${A} More.\n\nMine`],
    'where one is moved and edited': [
      [A, B, C].join('\n\n'),
      [B, C, A].join('\n\n'),
      [`${A} More.`, B, C].join('\n\n'),
      [B, C, `${A} More.`].join('\n\n'),
    ],
  };
  for (const [name, [base, ours, theirs, expected]] of Object.entries(CLASSIC))
    test(name, () =>
      assert.deepEqual(mergeVersions({ base, ours, theirs }, decode, 'wordpress'), {
        merged: expected,
        alternative: expected,
      }),
    );
});

/** Edits of a list of blocks. `at` is the index of a block, `nth` that of one of its words, and `word` a new word. */
const EDITS = {
  add: (blocks, at, nth, word) => blocks[at].words.splice(nth, 0, word),
  append: (blocks, at, _nth, word) => blocks[at].words.push(word),
  replace: (blocks, at, nth, word) => blocks[at].words.splice(nth, 1, word),
  drop: (blocks, at, nth) => blocks[at].words.length > 1 && blocks[at].words.splice(nth, 1),
  bold: (blocks, at, nth) =>
    blocks[at].words.splice(nth, 2, `<b>${blocks[at].words.slice(nth, nth + 2).join(' ')}</b>`),
  split: (blocks, at, nth) =>
    nth && blocks.splice(at + 1, 0, { ...blocks[at], words: blocks[at].words.splice(nth) }),
  join: (blocks, at) => blocks[at].words.push(...(blocks.splice(at + 1, 1)[0]?.words ?? [])),
  insert: (blocks, at, _nth, word) => blocks.splice(at, 0, { tag: blocks[at].tag, words: [word] }),
  remove: (blocks, at) => blocks.length > 1 && blocks.splice(at, 1),
  move: (blocks, at, nth) => blocks.splice(nth, 0, ...blocks.splice(at, 1)),
  retype: (blocks, at, nth) => (blocks[at].tag = ['p', 'h2', 'li'][nth % 3]),
};
const edits = fc.array(fc.tuple(fc.constantFrom(...Object.keys(EDITS)), fc.nat(99), fc.nat(99)), {
  minLength: 1,
  maxLength: 5,
});

function versionOf(tags, steps, letter) {
  const blocks = tags.map((tag, at) => ({
    tag,
    words: [`w${at}a`, 'the', `w${at}b`, `w${at}c`, 'of', `w${at}d`],
  }));
  steps.forEach(([name, block, word], count) => {
    const at = block % blocks.length;
    EDITS[name](blocks, at, word % blocks[at].words.length, `${letter}${count}`);
  });
  return blocks
    .map(({ tag, words }) => `<${tag}>${words.join(' ')}</${tag}>`)
    .join('\n')
    .replace(/<li>.*<\/li>(?:\n<li>.*)*/g, '<ul>$&</ul>');
}

function isWellFormed(html) {
  const open = [];
  for (const [piece, slash, name] of html.matchAll(/<(\/?)(\w+)>|\w+/g)) {
    const allowed = { undefined: /^<(?:p|h2|ul)>/, ul: /^<li>/ }[open.at(-1)] ?? /^(?:<b>|\w)/;
    if (slash ? open.pop() !== name : !allowed.test(piece)) return false;
    if (name && !slash) open.push(name);
  }
  return !open.length;
}

test('random edits give well-formed HTML that has each added word once', () => {
  const tags = fc.array(fc.constantFrom('p', 'p', 'h2', 'li', 'li'), { minLength: 1, maxLength: 6 });
  const property = fc.property(tags, edits, edits, (blocks, mine, others) => {
    const [base, ours, theirs] = [
      versionOf(blocks, []),
      versionOf(blocks, mine, 'o'),
      versionOf(blocks, others, 't'),
    ];
    const { merged, alternative } = merge(base, ours, theirs);
    const story = JSON.stringify({ base, ours, theirs, merged, alternative }, null, 1);
    for (const [html, side] of [
      [merged, ours],
      [alternative, theirs],
    ]) {
      assert.ok(isWellFormed(html), story);
      for (const word of side.match(/\b[ot]\d\b/g) ?? [])
        assert.equal(html.match(new RegExp(`\\b${word}\\b`, 'g'))?.length, 1, `${word} ${story}`);
    }
  });
  fc.assert(property, { seed: SEED, numRuns: 800, includeErrorInReport: true });
});
