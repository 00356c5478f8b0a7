// Three real editors make random edits of every kind, with undo, delays, offline spells and reloads. The judges owe
// nothing to the shared text: each word has a letter of its own by which it is counted, and an XML parser checks the tags.
import { expect } from '@open-wc/testing';
import fc from 'fast-check';
import { sharedEnds } from '../../src/edits/diff/matching.ts';
import { screenOf } from '../review/support.js';
import { run, shown, step } from '../source/support.js';
import { pause, record } from '../support/editor.js';
import { SEED } from '../support/seed.mjs';
import { peopleWith, share, sync } from './support.js';

const CASES = Number(globalThis.TEST_CASES) || 40;

const TORN_SHARE = 0.2;

const OWN_LETTERS = /[\uac00-\ud7a3]/g;
const lettersIn = (html) => html.match(OWN_LETTERS) ?? [];

const BLOCKS = [
  (a, b) => `<p>${a} the ${b}</p>`,
  (a, b) => `<p  class='b  a'>\n  ${a} caf&#233; <b>the ${b}</b>\n</p>`,
  (a) => `<h2 title='x'>The ${a}</h2>`,
  (a, b) => `<p><em>${a} the</em> <a href='/?a=1&amp;b=2'>${b}</a><br/>the end</p>`,
  (a, b) => `<ul>\n\t<li>the ${a}</li>\n\t<li>the ${b}<ol type='a'><li>the deep</li></ol></li>\n</ul>`,
  (a, b) => `<div class='box'>\n  <p>the ${a}</p>\n  <!-- note -->\n  <p>the ${b}</p></div>`,
  (a, b) => `<blockquote><p>${a}</p><p>${b} the</p></blockquote>`,
  (a, b) =>
    `<table border='0'><tr><td>${a}</td><td>the</td></tr>\n<tr><td>the</td><td>${b}</td></tr></table>`,
  (a) => `<figure class='image'><img src='data:,' alt='a' /><figcaption>${a}</figcaption></figure>`,
  (a) => `<pre><code>let  ${a};\n\n  the</code></pre>`,
];

const wp = (name, html, json = '') => `<!-- wp:${name} ${json}-->\n${html}\n<!-- /wp:${name} -->`;
const POST_BLOCKS = [
  (a, b) => wp('paragraph', `<p>${a} the <strong>${b}</strong></p>`),
  (a) => wp('heading', `<h3 class="wp-block-heading">The ${a}</h3>`, '{"level":3} '),
  (...words) =>
    wp(
      'list',
      `<ul class="wp-block-list">${words.map((word) => wp('list-item', `<li>the ${word}</li>`)).join('\n\n')}</ul>`,
    ),
  (a) => wp('quote', `<blockquote class="wp-block-quote">${wp('paragraph', `<p>${a} the</p>`)}</blockquote>`),
  (a) => wp('group', `<div class="wp-block-group">${wp('paragraph', `<p>the ${a}</p>`)}</div>`),
];

const MARKDOWN_BLOCKS = [
  (a, b) => `${a} the ${b}`,
  (a, b) => `${a} caf&#233; __the\n${b}__`,
  (a) => `## The ${a} ##`,
  (a, b) => `*${a} the* [${b}](/?a=1&b=2)\\\nthe end`,
  (a, b) => `* the ${a}\n* the ${b}\n    1) the deep`,
  (a, b) => `1. the ${a}\n2. the ${b}\n3. the last`,
  (a, b) => `> ${a}\n>\n> ${b} the`,
  (a, b) => `| ${a} | the  |\n| ---- | ---- |\n| the  | ${b} |`,
  (a) => `~~~\nlet  ${a};\n\n  the\n~~~`,
];

const act = (type, weight, fields = {}) => ({
  weight,
  arbitrary: fc.record({ type: fc.constant(type), who: fc.nat(2), ...fields }),
});
const action = fc.oneof(
  act('command', 8, { step: step.filter(({ command }) => !command[1]?.text?.includes('<')) }),
  act('type', 6, { step, word: fc.constantFrom('the', 't', 'new') }),
  act('undo', 2),
  act('cut and paste', 1, { step, to: step }),
  act('receive', 5, { count: fc.constantFrom(1, 3, Infinity), waits: fc.boolean() }),
  act('go offline or return', 1),
  act('reload', 1),
);

/** What is shown. It leaves out what only its writer's editor has: spaces at a line's end, how a break is formatted, and whether header cells count as rows or as columns. */
function viewOf({ element }) {
  const view = Object.assign(document.createElement('template'), { innerHTML: shown(element) }).content;
  for (const inline of [...view.querySelectorAll('a, i, strong, span')].reverse())
    if (!inline.textContent.trim()) inline.replaceWith(...inline.childNodes);
  return Array.from(view.children, ({ outerHTML }) => outerHTML)
    .join('')
    .replace(/<\/?t(?:head|body)>/g, '')
    .replace(/(?:&nbsp;| )+/g, ' ')
    .replace(/ ?(<[^>]*>) ?/g, '$1')
    .replace(/((?:<br>)+)((?:<\/(?:a|i|strong)>)+)/g, '$2$1')
    .replace(/((?:<(?:a [^>]*|i|strong)>)+)((?:<br>)+)/g, '$2$1');
}

/** The texts that are shown, without white space, some of which only its writer's editor has. */
const textsOf = ({ element }) => screenOf(element).replace(/[\s▣¶|[\]]/g, '');

/** Whether an editor shows signs of Markdown as text. Nobody types those, and no block has them as text. */
function showsMarkup({
  element: {
    editor: { model },
  },
}) {
  const items = model.createRangeIn(model.document.getRoot()).getItems();
  return /[*_~`#>[\]|\\&]|\d[.)]|--|(?:^|\s)-/.test(Array.from(items, ({ data }) => data ?? '\n').join(''));
}

/** What differs between two values, for the story of a failure. */
function changeOf(before, after) {
  const [head, tail] = sharedEnds(before, after).map((count) => Math.max(0, count - 20));
  return [before, after].map((html) => JSON.stringify(html.slice(head, html.length - tail))).join(' -> ');
}

function expectSound(html) {
  const xml = html.replace(/<(br|hr|img|col)\b([^>]*?)\/?>/g, '<$1/>').replaceAll('&nbsp;', ' ');
  const error = new DOMParser().parseFromString(`<r>${xml}</r>`, 'text/xml').querySelector('parsererror');
  expect(error?.textContent, `the tags balance in\n${html}\n`).to.equal(undefined);
}

async function play(people, makers, actions, made, torn) {
  let next = 0xac00;
  const newLetter = () => String.fromCharCode(next++);
  const blocks = makers.map((make) => make(`one${newLetter()}`, `two${newLetter()}`));
  const isPost = blocks[0].startsWith('<!-- wp:');
  const isMarkdown = people[0].element.valueFormat === 'markdown';
  const source = isMarkdown ? `${blocks.join('\n\n')}\n` : blocks.join(isPost ? '\n\n' : '\n');
  await share(people, source);
  const untouched = new Set(blocks);
  /** For each letter, the people who have put it into the text, and those whose last word on it was to remove it. */
  const letters = new Map(
    lettersIn(source).map((letter) => [letter, { authors: new Set(), removers: new Set() }]),
  );
  const offline = new Set();
  const log = [];

  function edit(person, name, work) {
    const before = person.value;
    const result = work(person.element);
    const after = person.value;
    if (after !== before) made.add(result ?? name);
    if (after !== before) log.push(`${people.indexOf(person)} ${result ?? name}: ${changeOf(before, after)}`);
    for (const block of untouched)
      if (before.includes(block) && !after.includes(block)) untouched.delete(block);
    for (const letter of lettersIn(after).filter((each) => !before.includes(each))) {
      if (!letters.has(letter)) letters.set(letter, { authors: new Set(), removers: new Set() });
      letters.get(letter).authors.add(person);
      letters.get(letter).removers.delete(person);
    }
    for (const letter of lettersIn(before).filter((each) => !after.includes(each))) {
      const { authors, removers } = letters.get(letter);
      if ((result ?? name) === 'undo')
        expect(authors.has(person), `undo took another's ${letter}`).to.equal(true);
      removers.add(person);
    }
  }

  try {
    for (const { type, who, step, word, to, count, waits } of actions) {
      const person = people[who];
      const { editor } = person.element;
      // An editor for Markdown has only the commands whose result that can hold.
      const name = [step?.command].flat()[0];
      const isOffered = !isMarkdown || /^(?:paste|move)$/.test(name) || editor.commands.get(name);
      if (type === 'command' && isOffered) edit(person, type, (element) => run(element, step) || 'nothing');
      if (type === 'undo') edit(person, type, () => void editor.execute('undo'));
      if (type === 'type')
        edit(person, type, (element) => {
          const [first, ...keys] = `${word}${newLetter()} `;
          if (run(element, { ...step, command: ['insertText', { text: first }] }))
            for (const text of keys) editor.execute('insertText', { text });
        });
      if (type === 'cut and paste') {
        const { model } = editor;
        run(person.element, { ...step, edge: undefined, length: 6, command: 'select' });
        const content = model.getSelectedContent(model.document.selection);
        edit(person, 'cut', () => void model.deleteContent(model.document.selection));
        run(person.element, { ...to, length: 0, command: 'select' });
        edit(person, type, () => void model.insertContent(content));
      }
      if (type === 'go offline or return' && !offline.delete(person)) offline.add(person);
      if (type === 'receive' && !offline.has(person)) person.receive(count);
      const before = person.value;
      if (type === 'reload') await person.reload(source);
      if (waits) await pause(20);
      if (person.value !== before) log.push(`${who} ${type}: ${changeOf(before, person.value)}`);
    }
    const value = await sync(people);
    log.push(`end: ${JSON.stringify(value)}`);
    for (const person of people) {
      expect(person.value).to.equal(value);
      if (isMarkdown) {
        expect(textsOf(person), 'the texts that are shown').to.deep.equal(textsOf(people[0]));
        continue;
      }
      // A new block of a post gets its classes or its box when it is written, so its writer's editor lacks them.
      const views = [people[0], person]
        .map(viewOf)
        .map((view) => (isPost ? view.replace(/<\/?div[^>]*>|(?<=<\w+) [^>]*/g, '') : view));
      if (views[0] !== views[1]) throw new Error(`The views differ:\n${changeOf(...views)}`);
      expect(person.element.editor.ui.getEditableElement().textContent).not.to.match(/[<>]|&\w+;|&#/);
    }
    for (const [letter, { removers }] of letters) {
      const count = value.split(letter).length - 1;
      expect(count, `how often ${letter} is there`).to.be.within(removers.size ? 0 : 1, 1);
    }
    if (!isMarkdown) expectSound(value);
    const delimiters = (sign) => value.split(`<!-- ${sign}wp:`).length;
    expect(delimiters('/'), 'the blocks of a post are closed').to.equal(delimiters(''));
    for (const block of untouched) expect(value, 'an untouched block').to.include(block);
    if (isMarkdown && showsMarkup(people[0])) torn.push(log.join('\n'));
  } catch (error) {
    throw new Error([error.message, JSON.stringify(source), ...log].join('\n'), { cause: error });
  }
}

const documentOf = (blocks) => fc.array(fc.constantFrom(...blocks), { minLength: 2, maxLength: 5 });

/** Plays some cases. Returns the names of the edits that were made, and the stories that left Markdown's markup as text. */
async function playAll(kinds, numRuns, options) {
  const people = await peopleWith('', 3, options);
  const errors = people.map(({ element }) => record(element, 'rte-error'));
  const [made, torn] = [new Set(), []];
  const actions = fc.array(action, { minLength: 8, maxLength: 30, size: 'max' });
  // Shrinking would take minutes, so all cases are run and the failures with the shortest story come first.
  const failures = [];
  for (const [at, given] of fc.sample(fc.tuple(kinds, actions), { seed: SEED, numRuns }).entries())
    await play(people, ...given, made, torn).catch(({ message }) => failures.push(`Case ${at}: ${message}`));
  failures.sort((a, b) => a.length - b.length);
  const summary = failures.map((failure) => failure.slice(0, 70).split('\n')[0]).join('\n');
  if (failures.length)
    throw new Error(`${failures.length} failed:\n${summary}\n\n${failures.slice(0, 3).join('\n\n')}`);
  expect(errors.flat().map(({ error }) => error.message)).to.deep.equal([]);
  return { made: [...made], torn };
}

it('three people end with the same Markdown and texts, and with all their words', async function () {
  this.timeout(60_000 + CASES * 5000);
  const { made, torn } = await playAll(documentOf(MARKDOWN_BLOCKS), CASES, { valueFormat: 'markdown' });
  expect(made).to.include('type');
  // Markdown is repaired only in part, so one case in five shows some markup. Other seeds may be two standard deviations off.
  const most = CASES * TORN_SHARE + 2 * Math.sqrt(CASES * TORN_SHARE * (1 - TORN_SHARE));
  expect(torn.length, `the cases that show markup, such as\n${torn[0]}\n`).to.be.at.most(most);
});

it('three people end with the same value and view, and with all their words', async function () {
  this.timeout(60_000 + CASES * 5000);
  const kinds = fc.oneof({ weight: 3, arbitrary: documentOf(BLOCKS) }, documentOf(POST_BLOCKS));
  expect((await playAll(kinds, CASES)).made).to.include.members([
    'type',
    'undo',
    'cut and paste',
    'enter',
    'delete',
    'bold',
    'heading',
  ]);
});
