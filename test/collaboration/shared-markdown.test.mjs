import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { withEdits } from '../../src/collaboration/outside-edits.ts';
import { formatOf } from '../../src/collaboration/shared-document.ts';
import '../../src/collaboration/text/markdown-rules.ts';
import { newStep } from '../../src/collaboration/text/shared-source.ts';
import { SEED } from '../support/seed.mjs';
import { copiesOf, sync } from './copies.mjs';

/** Yjs orders what two people insert at one place by their ids, so each case runs with both orders. */
const inBothOrders = (source, work) =>
  [
    [1, 2],
    [2, 1],
  ].forEach((ids) => work(copiesOf(source, ids, 'markdown')));

function write({ text }, source, options) {
  const step = newStep();
  text.write(source, { step, ...options });
  assert.equal(text.read(), source);
  return step;
}

const TABLE = '| a   | b   |\n| --- | --- |\n';

// Each row has the source, what each of two people makes of it, and the results that are right.
const MEETINGS = {
  'tags and references are text': [
    '<p>a &amp; b\n',
    '<p>a &amp; b <i>\n',
    '</p><p>a &amp; b\n',
    '</p><p>a &amp; b <i>\n',
  ],
  'a new paragraph and typing before it': ['A\n\nB\n', 'A\n\nnew\n\nB\n', 'Ay\n\nB\n', 'Ay\n\nnew\n\nB\n'],
  'a new paragraph and typing after it': ['A\n\nB\n', 'A\n\nnew\n\nB\n', 'A\n\nyB\n', 'A\n\nnew\n\nyB\n'],
  'a new last paragraph and typing': ['A\n', 'A\n\nnew\n', 'Ay\n', 'Ay\n\nnew\n'],
  'a split and typing before it': ['one two\n', 'one\n\ntwo\n', 'ones two\n', 'ones\n\ntwo\n'],
  'a join and typing': ['- one\n- two\n', '- onetwo\n', '- one\n- two more\n', '- onetwo more\n'],
  'a new item and typing': ['- a\n- b\n', '- a\n-\n- b\n', '- ay\n- b\n', '- ay\n-\n- b\n'],
  'two new items': ['- a\n', '- a\n-\n', '- a\n-\n', '- a\n-\n-\n'],
  'the same bold': ['one two\n', 'one **two**\n', 'one **two**\n', 'one **two**\n'],
  'bold and typing in it': ['one two\n', 'one **two**\n', 'one twoo\n', ['one **twoo**\n', 'one **two**o\n']],
  'bold that starts alike': ['a b c d\n', 'a **b** c d\n', 'a **b c** d\n', 'a ****b** c** d\n'],
  'the same link': ['a b\n', 'a [b](/x)\n', 'a [b](/y)\n', ['a [b](/x)\n', 'a [b](/y)\n']],
  'two addresses': ['[b](/a)\n', '[b](/x)\n', '[b](/y)\n', ['[b](/x)\n', '[b](/y)\n']],
  'two changes of an equation': [
    'a $x+1$ b\n',
    'a $\\frac{x}{2}$ b\n',
    'a $x^2+1$ b\n',
    ['a $\\frac{x}{2}$ b\n', 'a $x^2+1$ b\n'],
  ],
  'a changed equation and typing': ['a $x$ b\n', 'a $y$ b\n', 'a $x$, b\n', 'a $y$, b\n'],
  'the same heading': ['a\n', '## a\n', '## a\n', '## a\n'],
  'a heading and a list': ['a\n', '## a\n', '- a\n', ['## a\n', '- a\n']],
  'a heading and typing at its start': ['A\n\nb\n', 'A\n\n## b\n', 'A\n\nx b\n', 'A\n\n## x b\n'],
  'an item in a quote and typing at its start': ['> b\n', '> 1. b\n', '> xb\n', '> 1. xb\n'],
  'a heading with closing signs and typing at its end': [
    'b\n',
    '## b ##\n',
    'bx\n',
    ['## bx ##\n', '## bx\n'],
  ],
  'a heading that is joined to an item': ['- a\n\nb\n', '- a\n\n## b\n', '- ab\n', '- ab\n'],
  'renumbering an item that is joined': ['1. a\n2. b\n', '1. x\n2. a\n3. b\n', '1. ab\n', '1. x\n2. ab\n'],
  'two levels': ['# a\n', '## a\n', '### a\n', ['## a\n', '### a\n']],
  'the same checkbox': ['- [ ] a\n', '- [x] a\n', '- [x] a\n', '- [x] a\n'],
  'the same indentation': ['- a\n- b\n', '- a\n  - b\n', '- a\n  - b\n', '- a\n  - b\n'],
  'the same code block': ['a\n', '```\na\n```\n', '```\na\n```\n', '```\na\n```\n'],
  'the same renumbering': [
    '1. a\n2. b\n3. c\n',
    '1. a\n2. x\n3. b\n4. c\n',
    '1. a\n2. b\n3. y\n4. c\n',
    '1. a\n2. x\n3. b\n3. y\n4. c\n',
  ],
  'two renumberings': [
    '8. a\n',
    '8. x\n9. a\n',
    '8. y\n9. z\n10. a\n',
    /^(?:\d+\. [xyz]\n){3}(?:9|10)\. a\n$/,
  ],
  'renumbering an item that gets its first word': [
    '1. a\n2.\n',
    '1. x\n2. a\n3.\n',
    '1. a\n2. y\n',
    '1. x\n2. a\n3. y\n',
  ],
  'renumbering a deleted item': [
    '1. a\n2. b\n\nEnd\n',
    '1. x\n2. a\n3. b\n\nEnd\n',
    '1. a\n\nEnd\n',
    '1. x\n2. a\n\nEnd\n',
  ],
  'typing in a deleted item': ['- a\n- b\n- c\n', '- a\n- c\n', '- a\n- by\n- c\n', '- a\n- y\n- c\n'],
  'typing in an emptied item': ['- a\n- b\n', '- a\n-\n', '- a\n- by\n', '- a\n- y\n'],
  'typing in a deleted paragraph': ['A\n\nB\n\nC\n', 'A\n\nC\n', 'A\n\nBy\n\nC\n', 'A\n\ny\n\nC\n'],
  'bold in a deleted paragraph': ['A\n\nB\n\nC\n', 'A\n\nC\n', 'A\n\n**B**\n\nC\n', 'A\n\nC\n'],
  'two cells of a row': [
    `${TABLE}| c   | d   |\n`,
    `${TABLE}| cx  | d   |\n`,
    `${TABLE}| c   | dy  |\n`,
    `${TABLE}| cx  | dy  |\n`,
  ],
  'two new rows': [
    TABLE,
    `${TABLE}|     |     |\n`,
    `${TABLE}|     |     |\n`,
    TABLE + '|     |     |\n'.repeat(2),
  ],
  'typing in a moved paragraph stays': [
    'A\n\nlong words\n',
    'long words\n\nA\n',
    'A\n\nlong words!\n',
    'long words!\n\nA\n',
  ],
};

for (const [name, [source, one, other, right]] of Object.entries(MEETINGS))
  test(`Markdown: ${name}`, () =>
    inBothOrders(source, (copies) => {
      write(copies[0], one);
      write(copies[1], other);
      const merged = sync(copies);
      if (right instanceof RegExp) assert.match(merged, right);
      else assert.ok([right].flat().includes(merged), JSON.stringify(merged));
      // Both write down any repair with their next edit, and it still counts once.
      write(copies[0], `S\n\n${merged}`);
      write(copies[1], `${merged}\nZ\n`);
      assert.equal(sync(copies), `S\n\n${merged}\nZ\n`);
    }));

// Each row has the source, one person's edit, a colleague's edit of that, and what is left when the first is undone.
const UNDOS = {
  'a paragraph that a colleague goes on with': [
    'A\n\nB\n',
    'A\n\nx\n\nB\n',
    'A\n\nxy\n\nB\n',
    'A\n\ny\n\nB\n',
  ],
  'an item that a colleague fills': ['- a\n- b\n', '- a\n-\n- b\n', '- a\n- y\n- b\n', '- a\n- y\n- b\n'],
  'the first word of an item': ['-\n', '- x\n', '- xy\n', '- y\n'],
  'a row that a colleague fills': [TABLE, `${TABLE}| | |\n`, `${TABLE}| | y |\n`, `${TABLE}| | y |\n`],
  'an item that a colleague renumbers': [
    '1. a\n2. b\n',
    '1. a\n2. x\n3. b\n',
    '1. y\n2. a\n3. x\n4. b\n',
    '1. y\n2. a\n4. b\n',
  ],
  'a split that a colleague renumbers': ['1. ab\n', '1. a\n2. b\n', '1. y\n2. a\n3. b\n', '1. y\n2. ab\n'],
  'a word that a colleague makes bold': ['a b\n', 'a new b\n', 'a **new** b\n', 'a b\n'],
  'a paragraph that a colleague makes a heading': ['A\n', 'A\n\nx\n', 'A\n\n## x\n', 'A\n'],
  'a deleted item': ['- a\n- b\n- c\n', '- a\n- c\n', '- ay\n- c\n', '- ay\n- b\n- c\n'],
};

for (const [name, [source, own, other, left]] of Object.entries(UNDOS))
  test(`Markdown: undo and redo of ${name}`, () =>
    inBothOrders(source, (copies) => {
      const step = write(copies[0], own);
      sync(copies);
      write(copies[1], other);
      sync(copies);
      const undo = copies[0].text.revert(step);
      assert.equal(sync(copies), left);
      copies[0].text.revert(undo);
      assert.equal(sync(copies), other);
    }));

test('Markdown: words that are typed in a block which another deletes and restores stay in that block', () => {
  for (const block of [`${TABLE}| one | two |\n`, '```\none two\n```\n'])
    inBothOrders(`A\n\n${block}\nZ\n`, (copies) => {
      copies[0].text.revert(write(copies[0], 'A\n\nZ\n'));
      write(copies[1], `A\n\n${block.replace('one', 'onXe')}\nZ\n`);
      assert.equal(sync(copies), `A\n\n${block.replace('one', 'oneX')}\nZ\n`);
    });
});

test('Markdown: undo brings back the line end of an item that was emptied before', () =>
  inBothOrders('- a\n- b\n', ([copy]) => {
    write(copy, '-\n- b\n');
    copy.text.revert(write(copy, '-b\n'));
    assert.equal(copy.text.read(), '-\n- b\n');
  }));

test('Markdown: a marker that its writer makes into text stays', () =>
  inBothOrders('a\n', ([copy]) => {
    write(copy, '## a\n');
    copy.text.revert(write(copy, 'x## a\n'));
    assert.equal(copy.text.read(), '## a\n');
  }));

test('Markdown: a suggestion that two people accept counts once', () => {
  for (const [next, isRewording] of [
    ['1. One **too** three\n2. b\n', true],
    ['1. One two three\n2. New\n3. b\n', false],
  ])
    inBothOrders('1. One two three\n2. b\n', (copies) => {
      for (const copy of copies) write(copy, next, { accepted: { ids: ['s'], isRewording } });
      assert.equal(sync(copies), next);
    });
});

test('Markdown: the text knows its format, and edits from outside it are merged as Markdown', () => {
  assert.deepEqual(
    [undefined, 'wordpress', 'markdown'].map((format) => formatOf(copiesOf('', [1], format)[0].doc)),
    ['html', 'html', 'markdown'],
  );
  const edits = { base: '# A\n\n`<p>` b\n', value: '# A too\n\n`<p>` b\n\nc < d\n' };
  assert.equal(withEdits(edits, '# A too\n\n`<p>` **b**\n', 'markdown'), '# A too\n\n`<p>` **b**\n\nc < d\n');
});

test('Markdown: whatever is written is read back, and undone, among any edits of a colleague', () => {
  const parts = [
    '\n',
    '\n',
    '\n\n',
    '\r\n',
    ' ',
    ' ',
    '- ',
    '1. ',
    '10. ',
    '> ',
    '## ',
    '[x] ',
    '**',
    '*',
    '`',
    '```',
  ];
  const text = fc
    .array(fc.constantFrom(...parts, '[', '](/a)', '|', '\\', 'a', 'the', 'other words', '😀', '😁'), {
      maxLength: 6,
    })
    .map((each) => each.join(''));
  const edit = fc.record({ who: fc.nat(1), at: fc.nat(), length: fc.nat(12), text, then: fc.nat(3) });
  const property = fc.property(
    fc.array(text, { maxLength: 6 }),
    fc.array(edit, { maxLength: 14, size: 'max' }),
    (start, edits) => {
      const copies = copiesOf(start.join('\n'), [1, 2], 'markdown');
      for (const { who, at, length, text: added, then } of edits) {
        const [copy, old] = [copies[who], copies[who].text.read()];
        const characters = [...old];
        characters.splice(at % (characters.length + 1), length, added);
        const step = write(copy, characters.join(''));
        if (then === 1) sync(copies);
        if (then !== 2) continue;
        copy.text.revert(step);
        assert.equal(copy.text.read(), old);
      }
      sync(copies);
    },
  );
  fc.assert(property, { seed: SEED, numRuns: Number(process.env.TEST_CASES) || 500 });
});
