import fc from 'fast-check';
import { SEED } from './seed.mjs';

const IMAGE = '<img src="data:image/gif;base64,R0lGODlhAQABAAAAACw=" alt="">';
const WORDS =
  'the a of garden roof water grows quickly under über naïve 12 well, done. 東京 👍 it’s x_y R&amp;D'.split(
    ' ',
  );
const NEW_WORDS = 'alpha beta the of gamma, delta. Ωmega 7 😀 it’s'.split(' ');
const WRAPPERS = [
  (text) => text,
  (text) => text,
  (text) => `<strong>${text}</strong>`,
  (text) => `<a href="/to"><i>${text}</i></a>`,
  (text) => `<span class="k" data-n="1">${text}</span>s`,
];

const phrase = (words) =>
  fc.array(fc.constantFrom(...words), { minLength: 1, maxLength: 4 }).map((list) => list.join(' '));
const run = fc.tuple(fc.constantFrom(...WRAPPERS), phrase(WORDS)).map(([wrap, text]) => wrap(text));
const glue = fc.constantFrom(' ', ' ', ' ', ' ', ' ', '<br>', ` ${IMAGE} `);
const inline = fc
  .tuple(run, fc.array(fc.tuple(glue, run), { maxLength: 3 }))
  .map((parts) => parts.flat(2).join(''));
const pair = fc.tuple(inline, inline);

const block = fc.oneof(
  { weight: 5, arbitrary: inline.map((text) => `<p>${text}</p>`) },
  inline.map((text) => `<h2 id="h">${text}</h2>`),
  inline.map((text) => `<blockquote><p>${text}</p></blockquote>`),
  pair.map(([a, b]) => `<ul><li>${a}</li><li>${b}</li></ul>`),
  pair.map(([a, b]) => `<ol><li>${a}<ul><li>${b}</li></ul></li></ol>`),
  pair.map(([a, b]) => `<table><tr><td>${a}</td><td>${b}</td></tr></table>`),
);

export const documents = (minLength = 1, maxLength = 5) =>
  fc.array(block, { minLength, maxLength }).map((blocks) => blocks.join(''));

const WORD_EDITS = {
  replace: (_word, words) => words,
  drop: () => '',
  before: (word, words) => `${words} ${word}`,
  after: (word, words) => `${word} ${words}`,
  misspell: (word) => `${word}z`,
};
const BLOCK_EDITS = {
  split: (word) => `${word}\n\n`,
  add: (word, words) => `${word}\n\n${words}\n\n`,
};

/** Functions that edit a plain text, as a model might. With `structural`, they also split, join, add and drop blocks. */
export function replies({ structural, least = 0, most = 6 }) {
  const kinds = [
    ...Object.keys(WORD_EDITS),
    ...(structural ? [...Object.keys(BLOCK_EDITS), 'join', 'dropBlock'] : []),
  ];
  const edit = fc.record({ kind: fc.constantFrom(...kinds), at: fc.nat(9999), words: phrase(NEW_WORDS) });
  return fc.array(edit, { minLength: least, maxLength: most }).map((edits) => {
    const reply = ({ source }) => edits.reduce(applyEdit, source);
    return Object.assign(reply, { [fc.toStringMethod]: () => JSON.stringify(edits) });
  });
}

function applyEdit(text, { kind, at, words }) {
  const blocks = text.split('\n\n');
  const nth = at % blocks.length;
  const pieces = blocks[nth].split(/(\s+)/);
  const place = 2 * (Math.floor(at / blocks.length) % Math.ceil(pieces.length / 2));
  if (kind === 'join') blocks.splice(nth, 2, blocks.slice(nth, nth + 2).join(' '));
  else if (kind === 'dropBlock') blocks.splice(nth, Math.min(1, blocks.length - 1));
  else if (kind !== 'drop' || pieces.length > 1) {
    blocks[nth] = pieces.with(place, (WORD_EDITS[kind] ?? BLOCK_EDITS[kind])(pieces[place], words)).join('');
  }
  return blocks
    .join('\n\n')
    .replace(/ +/g, ' ')
    .replace(/ ?\n ?/g, '\n')
    .replace(/\n{3,}/g, '\n\n')
    .trim();
}

/** Things a writer does, each at some place in the document. Typed characters are ones that no reply holds. */
export const typing = fc.array(
  fc.record({ at: fc.nat(9999), key: fc.constantFrom('§', '§', '§ ', 'enter', 'bold') }),
  { maxLength: 4 },
);

export function typeInto({ editor }, { at, key }) {
  const { model } = editor;
  const places = [...model.createRangeIn(model.document.getRoot()).getItems()].flatMap(
    ({ data, parent, startOffset }) =>
      data
        ? [...new Intl.Segmenter().segment(data)].map(({ index }) =>
            model.createPositionAt(parent, startOffset + index),
          )
        : [],
  );
  const place = places[at % places.length];
  model.change((writer) =>
    writer.setSelection(
      key === 'bold' ? writer.createRange(place, writer.createPositionAt(place.parent, 'end')) : place,
    ),
  );
  if (key === 'enter' || key === 'bold') editor.execute(key);
  else editor.execute('insertText', { text: key });
}

/** The words of some HTML, in order. */
export function wordsIn(html) {
  const spaced = html.replace(/<\/?(?:p|h\d|li|t\w+|br|ul|ol)\b[^>]*>/g, ' ');
  const entities = { amp: '&', lt: '<', gt: '>', nbsp: ' ' };
  const text = spaced
    .replace(/<[^>]*>/g, '')
    .replace(/&(amp|lt|gt|nbsp);/g, (_entity, name) => entities[name]);
  return text.match(/\S+/g) ?? [];
}

export const check = (numRuns, ...args) =>
  fc.assert(fc.asyncProperty(...args), {
    seed: SEED,
    numRuns,
    endOnFailure: true,
    includeErrorInReport: true,
  });
