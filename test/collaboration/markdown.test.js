// Markdown holds no space at a line's edge and no empty paragraph, so those are only in their writer's editor.
import { expect } from '@open-wc/testing';
import fc from 'fast-check';
import * as Y from '/dist/cdn/yjs.js';
import { cardsOf, screenOf } from '../review/support.js';
import { caretAt, editorWith, record, type, until } from '../support/editor.js';
import { SEED } from '../support/seed.mjs';
import { peopleWith, press, select, share, sync } from './support.js';

const MARKDOWN = { valueFormat: 'markdown' };
const CASES = Number(globalThis.TEST_CASES) || 6;

let people;

/** Each types their keys, and after every key all hear of the others'. */
async function typeTogether(...texts) {
  for (let at = 0; texts.some((text) => text[at]); at++) {
    texts.forEach((text, nth) => press(people[nth], text[at]));
    await sync(people);
  }
  return people[0].value;
}

/** Each row has a source, the two carets, what the two type in turn, and the results that are right. */
async function expectTyping(rows) {
  for (const [source, paths, turns, right] of rows) {
    await share(people, source);
    paths.forEach((path, nth) => select(people[nth], path));
    for (const texts of turns) await typeTogether(...texts);
    expect(people[0].value, JSON.stringify([source, turns])).to.be.oneOf([right].flat());
  }
}

const both = (path) => [path, path];

describe('two people in one Markdown document', () => {
  beforeEach(async () => (people = await peopleWith('', 2, MARKDOWN)));

  it('keep their own spaces', () =>
    expectTyping([
      ['One.\n', both([0, 4]), [[' a b', ' a c']], ['One. a b a c\n', 'One. a c a b\n']],
      [
        'One\n',
        both([0, 3]),
        [
          ['', ' '],
          ['s a', ''],
          ['', 'b'],
        ],
        'Ones b a\n',
      ],
      [
        'hello\n',
        [
          [0, 5],
          [0, 0],
        ],
        [
          [' ', ''],
          ['', 'Oh '],
          ['world', ''],
        ],
        'Oh hello world\n',
      ],
      [
        'a b\n',
        [
          [0, 1],
          [0, 3],
        ],
        [
          [' ', ''],
          ['', 'c'],
          ['x', ''],
        ],
        'a x bc\n',
      ],
      [
        '**a**\n',
        [
          [0, 1],
          [0, 0],
        ],
        [
          [' ', ''],
          ['', 'b'],
          ['c', ''],
        ],
        '**ba c**\n',
      ],
      [
        'a b\n',
        [
          [0, 2],
          [0, 3],
        ],
        [
          ['', '\b'],
          ['x', ''],
        ],
        'a x\n',
      ],
      [
        'a b\n',
        [
          [0, 1],
          [0, 3],
        ],
        [
          ['\n', ''],
          ['', 'c'],
          ['x', ''],
        ],
        'a\n\nx bc\n',
      ],
      [
        'a b\n',
        both([0, 2]),
        [
          ['', '\n'],
          ['x', ''],
        ],
        'a x\n\nb\n',
      ],
      [
        'a\n',
        [
          [0, 1],
          [0, 0],
        ],
        [
          ['\v', ''],
          ['', 'b'],
          ['c', ''],
        ],
        'ba\\\nc\n',
      ],
      [
        '| h |\n| - |\n| a |\n',
        both([0, 1, 0, 0, 1]),
        [[' b c', ' d']],
        ['b c d', 'd b c'].map((words) => `| h |\n| - |\n| a ${words} |\n`),
      ],
    ]));

  it('keep their own new lines', () =>
    expectTyping([
      [
        'A\n\nZ\n',
        both([0, 1]),
        [
          ['', '\n'],
          ['a\nb', ''],
          ['', 'c'],
        ],
        'Aa\n\nc\n\nb\n\nZ\n',
      ],
      ['A\n', both([0, 1]), [['\nab', '\nac']], ['A\n\nab\n\nac\n', 'A\n\nac\n\nab\n']],
      [
        'one two\n',
        [
          [0, 7],
          [0, 3],
        ],
        [
          ['\n', ''],
          ['', '\n'],
          ['x', ''],
        ],
        'one\n\ntwo\n\nx\n',
      ],
      [
        '- a\n',
        both([0, 1]),
        [
          ['', '\n'],
          ['\nb', ''],
          ['', 'c'],
        ],
        '- a\n- b\n- c\n',
      ],
      [
        '1. a\n2. z\n',
        both([0, 1]),
        [
          ['', '\n'],
          ['\nb', ''],
          ['', 'c'],
        ],
        '1. a\n2. b\n3. c\n4. z\n',
      ],
      [
        '> a\n',
        both([0, 0, 1]),
        [
          ['\n', ''],
          ['', 'b'],
          ['c', ''],
        ],
        '> ab\n>\n> c\n',
      ],
    ]));

  it('keep an idle caret before what the other types there', () =>
    expectTyping([
      [
        'Alpha beta.\n',
        both([0, 6]),
        [
          ['big b', ''],
          ['', 'X'],
        ],
        'Alpha Xbig bbeta.\n',
      ],
      [
        '# A\n\n## beta\n',
        both([1, 0]),
        [
          ['big ', ''],
          ['', 'X'],
        ],
        '# A\n\n## Xbig beta\n',
      ],
      [
        '```\nab\n```\n',
        both([0, 1]),
        [
          ['a a', ''],
          ['', 'X'],
        ],
        '```\naXa ab\n```\n',
      ],
    ]));

  it('undo only their own edits, and what no source holds', async () => {
    await share(people, 'One.\n');
    for (const person of people) select(person, [0, 4]);
    await typeTogether(' a ', '');
    await typeTogether('', ' b');
    const { element } = people[0];
    element.editor.execute('undo');
    expect(await sync(people)).to.equal('One. b\n');
    select(people[0], [0, 6]);
    await typeTogether('\n');
    element.editor.execute('undo');
    expect(screenOf(element)).to.equal('One. b|');
  });

  it('share what was edited in the source view, once it closes', async () => {
    await share(people, '* a\n\nb\n');
    const { editor } = people[0].element;
    const view = editor.plugins.get('SourceEditing');
    view.isSourceEditingMode = true;
    const area = people[0].element.shadowRoot.querySelector('.ck-source-editing-area textarea');
    area.value = '* __a__ &copy;\n\nb\n';
    area.dispatchEvent(new Event('input'));
    select(people[1], [1, 1]);
    press(people[1], 'c');
    view.isSourceEditingMode = false;
    expect(await sync(people)).to.equal('* __a__ &copy;\n\nbc\n');
  });
});

it('a suggester goes on while the owner types in Markdown, and the suggestion comes once', async () => {
  const options = { ...MARKDOWN, aiToolkitPersistenceKey: `markdown-${Math.random()}` };
  people = await peopleWith('* One _two_.\n* Three.\n', 2, options);
  const [owner, reviewer] = people.map(({ element }) => element);
  Object.assign(reviewer, { userName: 'Reviewer', editMode: 'suggest' });
  await reviewer.ready;
  select(people[0], [0, 8]);
  caretAt(reviewer, '.');
  for (const [at, key] of [...' Mine.'].entries()) {
    await type(key);
    press(people[0], ' Yours'[at]);
    await sync(people);
  }
  expect(screenOf(reviewer)).to.include('. Mine.| Yours');
  expect(cardsOf(reviewer)).to.have.length(1);
  // The suggestion reaches the owner key by key, so its last key may still be on its way.
  await until(() => owner.review.getSuggestions().some(({ text }) => text.includes('Mine.')));
  await until(() => owner.review.acceptAll().length);
  expect(await sync(people)).to.equal('* One _two_. Mine. Yours\n* Three.\n');
});

it('an editor leaves alone a shared document of another format, and says why', async () => {
  for (const [own, other] of [
    [MARKDOWN, { valueFormat: 'html' }],
    [{}, MARKDOWN],
  ]) {
    const [{ doc, element: first }] = await peopleWith('<p>a</p>', 1, own);
    const element = await editorWith('b', other);
    const errors = record(element, 'rte-error');
    element.collaboration = { doc };
    await until(() => errors.length);
    expect(errors[0].error.code).to.equal('invalid-option');
    expect(errors[0].error.message).to.match(/The shared document is/);
    expect([element.editor.isReadOnly, element.value]).to.eql([true, 'b']);
    // The same holds for an editor that changes its format.
    const later = record(first, 'rte-error');
    Object.assign(first, other);
    await until(() => later.length);
    expect(later[0].error.message).to.equal(errors[0].error.message);
    expect(Y.sourceOf(doc)).to.equal('<p>a</p>');
  }
});

it('three people who type in Markdown at once each end with each of their lines in one piece', async function () {
  this.timeout(60_000 + CASES * 5000);
  people = await peopleWith('', 3, MARKDOWN);
  const sources = [
    'One two.\n\nEnd.\n',
    '- One\n- two.\n\nEnd.\n',
    '1. One\n2. two.\n',
    '> One two.\n',
    '## One\n\n**two** too.\n',
  ];
  const keys = fc.array(fc.constantFrom('x', 'xx', ' x', ' x', ' xx\b', '\nx'), {
    minLength: 3,
    maxLength: 5,
  });
  const writer = fc.record({
    at: fc.nat(2),
    keys,
    delays: fc.array(fc.nat(2), { minLength: 5, maxLength: 5 }),
  });
  const cases = fc.tuple(fc.constantFrom(...sources), fc.array(writer, { minLength: 3, maxLength: 3 }));
  const failures = [];
  for (const [source, writers] of fc.sample(cases, { seed: SEED, numRuns: CASES })) {
    await share(people, source);
    const texts = writers.map((each, nth) => ` x${each.keys.join('')}`.replaceAll('x', 'ABC'[nth]));
    for (const [nth, { element }] of people.entries()) caretAt(element, ['One', 'two', '.'][writers[nth].at]);
    const story = [];
    for (let at = 0; texts.some((text) => text[at]); at++) {
      for (const [nth, person] of people.entries()) {
        press(person, texts[nth][at]);
        story.push(
          `${nth} ${JSON.stringify(texts[nth][at])} ${screenOf(person.element)}  ${JSON.stringify(person.value)}`,
        );
        if (writers[nth].delays[at % 5]) person.receive();
      }
      await until(() => people.every(({ doc, value }) => value === Y.sourceOf(doc)));
    }
    const value = await sync(people);
    const words = screenOf(people[0].element).replace('|', '').replace(/\s+/g, ' ').replace(/ ?¶ ?/g, '¶');
    const linesOf = (text) => text.slice(1).replaceAll(`${text[1]}\b`, '').split('\n');
    const isWhole = (text) => linesOf(text).every((line) => new RegExp(`[ ¶]${line}(?![ABC])`).test(words));
    if (!texts.every(isWhole) || /[-*>#\d]/.test(words))
      failures.push([JSON.stringify([texts, value]), words, ...story].join('\n'));
  }
  if (failures.length)
    throw new Error(
      `${failures.length} failed:\n${failures
        .sort((a, b) => a.length - b.length)
        .slice(0, 3)
        .join('\n\n')}`,
    );
});
