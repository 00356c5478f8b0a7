import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import * as Y from 'yjs';
import { withEdits } from '../../src/collaboration/outside-edits.ts';
import { generationOf, sourceOf } from '../../src/collaboration/shared-document.ts';
import { newStep } from '../../src/collaboration/text/shared-source.ts';
import { messyBlocks } from '../source/support.js';
import { SEED } from '../support/seed.mjs';
import { copiesOf, sync } from './copies.mjs';

/** Writes a version in which `|` is the caret, and `[…]` before it what was just typed. Returns the step. */
function write({ text }, marked, options) {
  const [before, after] = marked.split('|').map((part) => part.replace(/[[\]]/g, ''));
  const caret = after !== undefined && {
    before: before.replace(/^[^]*>/, ''),
    after: after.replace(/<[^]*$/, ''),
    typed: /\[(.*)\]/.exec(marked)?.[1] ?? '',
    isTyping: /\[.?\]/.test(marked),
    decode: String,
  };
  const step = newStep();
  text.write(before + (after ?? ''), { step, ...(caret && { caret }), ...options });
  assert.equal(text.read(), before + (after ?? ''));
  return step;
}

const P = '<p>one two three</p>';
const LIST = '<ul><li>one</li><li>two</li></ul><p>end</p>';
const row = (...cells) => `<tr>${cells.map((cell) => `<td>${cell}</td>`).join('')}</tr>`;
const table = (...rows) => `<table><tbody>${rows.join('')}</tbody></table>`;
const post = (name, html) => `<!-- wp:${name} -->${html}<!-- /wp:${name} -->`;

// Each row has the source, what each of two people makes of it, and the results that are right.
const MEETINGS = {
  'typing follows a split': [
    P,
    '<p>one</p><p>two three</p>',
    '<p>one two[ and]| three</p>',
    '<p>one</p><p>two and three</p>',
  ],
  'two splits': [
    P,
    '<p>one</p><p>two three</p>',
    '<p>one two</p><p>three</p>',
    '<p>one</p><p>two</p><p>three</p>',
  ],
  'a split in a new heading': [
    P,
    '<h2>one two three</h2>',
    '<p>one</p><p>two three</p>',
    '<h2>one</h2><p>two three</p>',
  ],
  'two changes to one tag': [
    P,
    '<h2>one two three</h2>',
    '<h3>one two three</h3>',
    '<h2>one two three</h2>',
    '<h3>one two three</h3>',
  ],
  'typing at both ends of a changed block': [
    P,
    '<h2>one two three</h2>',
    ['<p>[a ]|one two three</p>', '<p>a one two three[ z]|</p>'],
    '<h2>a one two three z</h2>',
  ],
  'two changes to one image': [
    '<p><img src="a"></p>',
    '<p><img src="a" alt="x"></p>',
    '<p><img src="b"></p>',
    '<p><img src="a" alt="x"></p>',
    '<p><img src="b"></p>',
  ],
  'two kinds of list': [
    P,
    '<ul><li>one two three</li></ul>',
    '<ol><li>one two three</li></ol>',
    '<ul><li>one two three</li></ul>',
    '<ol><li>one two three</li></ol>',
  ],
  'a split in new bold': [
    P,
    '<p><b>one two</b> three</p>',
    '<p>one</p><p>two three</p>',
    '<p><b>one</b></p><p><b>two</b> three</p>',
  ],
  'overlapping bold and italics': [
    P,
    '<p><b>one two</b> three</p>',
    '<p>one <i>two three</i></p>',
    '<p><b>one <i>two</i></b><i> three</i></p>',
  ],
  'the same bold twice': [
    P,
    '<p>one <b>two</b> three</p>',
    '<p>one <b>two</b> three</p>',
    '<p>one <b>two</b> three</p>',
  ],
  'a split in removed bold': [
    '<p><b>one two</b></p><p>x</p>',
    '<p>one two</p><p>x</p>',
    '<p><b>one</b></p><p><b>two</b></p><p>x</p>',
    '<p>one</p><p>two</p><p>x</p>',
  ],
  'typing in a removed paragraph': [
    `${P}\n<p>end</p>`,
    '<p>end</p>',
    '<p>one two[ new]| three</p>\n<p>end</p>',
    '<p> new</p>\n<p>end</p>',
    '<p> new</p><p>end</p>',
  ],
  'typing in a removed item': [
    LIST,
    '<ul><li>one</li></ul><p>end</p>',
    LIST.replace('two', 'two[s]|'),
    LIST.replace('two', 's'),
  ],
  'a new item in a removed list': [
    LIST,
    '<p>end</p>',
    LIST.replace('</ul>', '<li>new</li></ul>'),
    '<ul><li>new</li></ul><p>end</p>',
  ],
  'each removes one of two items': [
    LIST,
    LIST.replace('<li>one</li>', ''),
    LIST.replace('<li>two</li>', ''),
    '<p>end</p>',
  ],
  'two moves of words whose cut is ambiguous': [
    '<p>a</p><p>one two</p><p>z</p>',
    ['<p>a</p><p>o</p><p>z</p>', '<p>aone tw</p><p>o</p><p>z</p>'],
    ['<p>a</p><p>o</p><p>z</p>', '<p>a</p><p>o</p><p>zone tw</p>'],
    '<p>aone tw</p><p>o</p><p>z</p>',
    '<p>a</p><p>o</p><p>zone tw</p>',
  ],
  'typing in a removed row': [
    table(row('a', 'b'), row('c', 'd')),
    table(row('a', 'b')),
    table(row('a', 'b'), row('c[x]|', 'd')),
    table(row('a', 'b'), row('x')),
  ],
  'a join with a removed block, in a wrapper': [
    '<div id="w"><div>a</div><div>b</div></div><p>c</p>',
    '<div id="w"><div>a</div></div><p>c</p>',
    '<div id="w"><div>ab</div></div><p>c</p>',
    '<div id="w"><div>a</div></div><p>c</p>',
  ],
  'a letter that repeats its neighbour': ['<p>a that</p>', '<p>a [t]|that</p>', '<p>a |</p>', '<p>a t</p>'],
  'typing over a word': ['<p>a that</p>', '<p>a [t]|</p>', '<p>a |</p>', '<p>a t</p>'],
  'removing one of two alike paragraphs': [
    '<p>The cat</p><p>The dog</p>',
    '<p>The dog</p>',
    '<p>The cat</p><p>The[ big]| dog</p>',
    '<p>The big dog</p>',
  ],
  'both move one paragraph': [
    `<p>moved on</p>${P}${LIST}`,
    `${P}<p>moved on</p>${LIST}`,
    `${P}${LIST}<p>moved on</p>`,
    `${P}<p>moved on</p>${LIST}`,
  ],
  'typing beside a moved block that starts alike': [
    '<p>one the a</p><p>one the long b</p><p>end</p>',
    '<p>one the long b</p><p>one the a</p><p>end</p>',
    '<p>one the a</p><p>one the[ very]| long b</p><p>end</p>',
    '<p>one the very long b</p><p>one the a</p><p>end</p>',
  ],
  'both cut and paste one sentence': [
    `<p>Go on. Stay.</p>${P}`,
    [`<p>|Stay.</p>${P}`, `<p>Stay.[Go on. ]|</p>${P}`],
    [`<p>|Stay.</p>${P}`, '<p>Stay.</p><p>[Go on. ]|one two three</p>'],
    `<p>Stay.Go on. </p>${P}`,
  ],
  'a WordPress heading, split': [
    post('paragraph', P),
    post('heading', '<h2>one two three</h2>'),
    post('paragraph', '<p>one</p>') + post('paragraph', '<p>two three</p>'),
    post('heading', '<h2>one</h2>') + post('paragraph', '<p>two three</p>'),
  ],
  'omitted end tags': [
    '<ul><li>one<li>two</ul>',
    '<ul><li>one[s]|<li>two</ul>',
    '<ul><li>one<li>two<li>new</ul>',
    '<ul><li>ones<li>two<li>new</ul>',
  ],
};

for (const [name, [source, ours, theirs, ...results]] of Object.entries(MEETINGS)) {
  test(`at once: ${name}`, () => {
    // Yjs orders insertions at one place by their clients' ids, so both orders are tried.
    for (const ids of [
      [1, 2],
      [2, 1],
    ]) {
      const copies = copiesOf(source, ids);
      [ours, theirs].forEach((versions, at) => [versions].flat().forEach((each) => write(copies[at], each)));
      const merged = sync(copies);
      assert.ok(results.includes(merged), merged);
      // Both then type on at once, and so both write the repairs down.
      write(copies[0], `<h1>[A]|</h1>${merged}`);
      write(copies[1], `${merged}<h6>[Z]|</h6>`);
      assert.equal(sync(copies), `<h1>A</h1>${merged}<h6>Z</h6>`);
    }
  });
}

test('a suggestion that two people apply at once is there once, and one undo removes it', () => {
  const copies = copiesOf(P);
  const next = '<p>one <b>fine</b> three</p><p>New.</p>';
  write(copies[1], '<p>[0 ]|one two three</p>');
  write(copies[0], next, { accepted: { ids: ['s'], isRewording: false } });
  const step = write(copies[1], next.replace('one', '0 one'), {
    accepted: { ids: ['s'], isRewording: false },
  });
  assert.equal(sync(copies), next.replace('one', '0 one'));
  assert.ok(copies[0].text.applied.has('s'));
  copies[1].text.revert(step);
  assert.equal(sync(copies), '<p>0 one two three</p>');
  assert.ok(!copies[0].text.applied.has('s'));
});

test('a rewording counts once when one person accepts it alone, and another with the rest', () => {
  const fixes = [
    ['teh', 'the'],
    ['is is', 'is'],
    ['a apple', 'an apple'],
    ['cat', 'cats,'],
    ['red', 'dark blue'],
  ];
  const source = '<p>teh pie is is not a apple pie</p><p>The cat has a <b>red</b> hat</p>';
  const fixed = (some) => some.reduce((html, fix) => html.replace(...fix), source);
  for (const fix of fixes) {
    const copies = copiesOf(source);
    write(copies[0], fixed(fixes), { accepted: { ids: fixes.map(String), isRewording: true } });
    write(copies[1], fixed([fix]), { accepted: { ids: [String(fix)], isRewording: true } });
    assert.equal(sync(copies), fixed(fixes));
  }
});

test('undo takes back only its own edit, and redo makes it again', () => {
  const [a, b] = copiesOf(P);
  const step = write(a, `${P}<blockquote><p>mine</p></blockquote>`);
  write(b, sync([a, b]).replace('mine', 'mine[ yours]|'));
  sync([a, b]);
  const undone = a.text.revert(step);
  assert.equal(sync([a, b]), `${P}<p> yours</p>`);
  a.text.revert(undone);
  assert.equal(sync([a, b]), `${P}<blockquote><p>mine yours</p></blockquote>`);
});

test('a word that two people delete, and both bring back, is there once', () => {
  const copies = copiesOf(P);
  const steps = copies.map((copy) => write(copy, '<p>one| three</p>'));
  copies.forEach(({ text }, at) => text.revert(steps[at]));
  assert.equal(sync(copies), P);
  write(copies[0], '<p>one| three</p>');
  assert.equal(sync(copies), '<p>one three</p>');
});

test('undo finds its words after a colleague has moved them', () => {
  const [a, b] = copiesOf(`<p>moved on</p>${P}`);
  const step = write(a, `<p>moved[ far]| on</p>${P}`);
  sync([a, b]);
  write(b, `${P}<p>moved far on</p>`);
  sync([a, b]);
  a.text.revert(step);
  assert.equal(sync([a, b]), `${P}<p>moved on</p>`);
});

test('undo puts a word back around what a colleague typed into it meanwhile', () => {
  const [a, b] = copiesOf(P);
  const step = write(a, '');
  write(b, '<p>one tw[-b-]|o three</p>');
  sync([a, b]);
  a.text.revert(step);
  assert.equal(sync([a, b]), '<p>one tw-b-o three</p>');
});

/** A paragraph in which each letter of `notes` is a mark, and the marks have the right numbers. */
function withMarks(notes) {
  let count = 0;
  const mark = (id) => `<a href="#fn-${id}" id="fnref-${id}" role="doc-noteref"><sup>${++count}</sup></a>`;
  return `<p>${notes.replace(/[A-Z]/g, mark)}</p>`;
}
const withoutNumbers = (html) => html.replace(/<sup>\d<\/sup>/g, '');

test('a mark has one number and goes whole, however people add marks before it and undo that', () => {
  for (const [base, mine, theirs, both] of [
    ['one two threeC fourD', 'one twoB threeC fourD', 'oneA two threeC fourD', 'oneA twoB threeC fourD'],
    ['one twoCD', 'one twoBCD', 'oneA twoCD', 'oneA twoBCD'],
  ]) {
    const copies = copiesOf(withMarks(base));
    const [step] = [mine, theirs].map((notes, at) => write(copies[at], withMarks(notes)));
    assert.equal(withoutNumbers(sync(copies)), withoutNumbers(withMarks(both)));
    for (const copy of copies) write(copy, withMarks(both));
    assert.equal(sync(copies), withMarks(both));
    const undone = copies[0].text.revert(step);
    assert.equal(withoutNumbers(sync(copies)), withoutNumbers(withMarks(theirs)));
    copies[0].text.revert(undone);
    assert.equal(withoutNumbers(sync(copies)), withoutNumbers(withMarks(both)));
  }
});

test('undoing a renumbering brings back no mark that a colleague has removed', () => {
  const copies = copiesOf(withMarks('one twoB threeC'));
  const step = write(copies[0], withMarks('oneA twoB threeC'));
  sync(copies);
  write(copies[1], withMarks('oneA two threeC'));
  sync(copies);
  copies[0].text.revert(step);
  assert.equal(withoutNumbers(sync(copies)), withoutNumbers(withMarks('one two threeC')));
});

test('edits from outside count once where the shared text has them too', () => {
  const base = '<p>One</p><p>Two</p>';
  const rows = [
    ['<p>One hello</p><p>Two</p>', '<p>One hello</p><p>Two</p>', '<p>One hello</p><p>Two</p>'],
    ['<p>One hel</p><p>Two!</p>', '<p>One hello</p><p>Two</p>', '<p>One hello</p><p>Two!</p>'],
    ['<p>One hellp</p><p>Two</p>', '<p>One hello you</p><p>Two</p>', '<p>One hello you</p><p>Two</p>'],
    ['<p>One hello you</p><p>Two</p>', '<p>One hello</p><p>Two</p>', '<p>One hello you</p><p>Two</p>'],
    [
      '<h2>One</h2><p>Ne</p><p>Two</p>',
      '<h2>One</h2><p>New</p><p>Two</p>',
      '<h2>One</h2><p>New</p><p>Two</p>',
    ],
    ['<p>One mine</p><p>Two</p>', '<p>One theirs</p><p>Two</p>', '<p>One theirs mine</p><p>Two</p>'],
    ['<p>One</p><p>Two more</p>', '<p>Other</p>', '<p>Other more</p>'],
  ];
  for (const [value, current, merged] of rows) assert.equal(withEdits({ base, value }, current), merged);
});

test('foreign content in the Yjs document is passed over', () => {
  const [{ doc, text }] = copiesOf('<p>one</p>');
  const shared = doc.getMap('rte-ai-editor').get(generationOf(doc));
  for (const embed of [{}, { html: 5 }, { html: '<i>', start: 7 }, new Y.Map()]) shared.insertEmbed(1, embed);
  shared.format(0, 3, { bold: true });
  shared.getAttribute('copies').push([null, 'x', [1, -1, 2, 3, 4]]);
  doc.getMap('rte-ai-editor').set('', 'no text');
  assert.equal(sourceOf(doc), '<p>one</p>');
  text.write('<p>one two</p>');
  assert.equal(sourceOf(doc), '<p>one two</p>');
});

const SOUP =
  `<p> </p> <h2> </h2> <b> </b> <a> </a> <ul> </ul> <li> </li> <table> </table> <tr> </tr> <td> </td> <div> </div>
  <blockquote> </blockquote> <br> <hr/> <x/> <!--c--> <style>a{}</style> <figcaption> </figcaption> <col> <colgroup> </colgroup>
  word é &amp; & < 😀 {{a<b}} <?x?>`
    .split(/\s+/)
    .concat(' ', '\n', '<!-- wp:a -->', '<!-- /wp:a -->', '<!-- wp:b /-->');
const soup = fc.array(fc.constantFrom(...SOUP), { maxLength: 25 }).map((parts) => parts.join(''));
const anySource = fc.oneof(
  soup,
  soup,
  messyBlocks(true).map((blocks) => blocks.join('\n')),
);

test('whatever one person writes is read back exactly, and each undo gives the version before', () => {
  const property = fc.property(fc.array(anySource, { minLength: 2, maxLength: 5 }), ([first, ...later]) => {
    const [{ text }] = copiesOf(first);
    assert.equal(text.read(), first);
    const steps = later.map((source) => {
      const step = newStep();
      text.write(source, { step });
      assert.equal(text.read(), source);
      return step;
    });
    for (const source of [first, ...later].slice(0, -1).reverse()) {
      text.revert(steps.pop());
      assert.equal(text.read(), source);
    }
  });
  fc.assert(property, { seed: SEED, numRuns: 1500 });
});

test('whatever three people write at once, all read the same, and can write on from there', () => {
  const property = fc.property(anySource, fc.tuple(anySource, anySource, anySource), (first, versions) => {
    const copies = copiesOf(first, [1, 2, 3]);
    copies.forEach(({ text }, at) => text.write(versions[at]));
    const merged = sync(copies);
    copies[0].text.write(`<hr>${merged}`);
    assert.equal(sync(copies), `<hr>${merged}`);
  });
  fc.assert(property, { seed: SEED, numRuns: 1000 });
});
