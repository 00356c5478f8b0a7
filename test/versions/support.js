import fc from 'fast-check';
import { messyBlocks, run, shown, step } from '../source/support.js';
import { editorWith } from '../support/editor.js';
import { documents } from '../support/random-documents.mjs';

export const OPTIONS = { aiToolkitEnabled: false, reviewEnabled: true };

export const A = '<p>One two three.</p>\n<p>Four five six.</p>';
export const B = A.replace('five', 'FIVE');
export const openEditor = (value = A, options = {}) => editorWith(value, { ...OPTIONS, ...options });
export const wording = (suggestions) => suggestions.map(({ original, text }) => `${original} → ${text}`);

/** Editors that are not drawn, which makes each of many runs quicker. */
export async function hiddenEditors(count, options) {
  const elements = await Promise.all(Array.from({ length: count }, () => openEditor('', options)));
  for (const element of elements) element.style.display = 'none';
  return elements;
}

/** Gives an editor a document, with an empty queue and no undo history. */
export async function open(element, html) {
  await element.review.clearSuggestions();
  element.value = '<p>Another</p>';
  element.value = html;
}

/**
 * What an editor shows. The order of a tag's attributes is no content, and nor is the spelling of a space, or one that
 * was typed at the edge of a block.
 */
export const contentOf = (element) =>
  shown(element)
    .replaceAll('&nbsp;', ' ')
    .replace(/ +(?=(?:<\/\w+>)*(?:<\/(?:p|h\d|li|t[dh]|div|\w*caption)>|<[ou]l))/g, '')
    .replace(/(?<=<(?:p|h\d|li|t[dh]|div|\w*caption)\b[^>]*>(?:<\w[^>]*>)*) (?=\S)/g, '')
    .replace(/(?: [\w-]+="[^"]*")+/g, (attributes) =>
      attributes
        .match(/ [\w-]+="[^"]*"/g)
        .sort()
        .join(''),
    );

export const anyDocument = fc.oneof(
  { weight: 4, arbitrary: messyBlocks(false).map((blocks) => blocks.join('\n')) },
  { weight: 1, arbitrary: messyBlocks(true).map((blocks) => blocks.join('\n')) },
  { weight: 4, arbitrary: documents(1, 9) },
  fc.constantFrom(
    '',
    '<hr>',
    '<!-- only this -->',
    '<p></p>',
    '<figure class="image"><img src="data:,"></figure>',
  ),
);

export const steps = (maxLength) => fc.array(step, { minLength: 1, maxLength });

/** The value that a document has after some random commands. `element` makes them. */
export async function edited(element, html, commands) {
  await open(element, html);
  for (const each of commands) run(element, each);
  return element.value;
}

/** The text of the caret's block, with `|` at the caret. */
export function caretIn({ editor }) {
  const { parent, offset } = editor.model.document.selection.focus;
  const text = Array.from(parent.getChildren(), (child) => child.data ?? '▣').join('');
  return `${text.slice(0, offset)}|${text.slice(offset)}`;
}

export const textIn = (html) => html.replace(/<!--[^]*?-->/g, '').replace(/<[a-z/][^>]*>/gi, '');
export const words = fc.array(fc.nat(9999), { minLength: 1, maxLength: 3 });

/** Types words that occur nowhere else, each after a space or at the start of a block, and returns them. */
export function addWords({ editor }, places, letter) {
  const { model } = editor;
  return places.flatMap((at, nth) => {
    const starts = [
      ...model.createRangeIn(model.document.getRoot()).getPositions({ singleCharacters: true }),
    ].filter(
      (place) =>
        model.schema.checkChild(place, '$text') &&
        (place.isAtStart ||
          (place.textNode ?? place.nodeBefore).data?.[
            place.offset - 1 - (place.textNode ?? place.nodeBefore).startOffset
          ] === ' '),
    );
    if (!starts.length) return [];
    model.change((writer) => writer.setSelection(starts[at % starts.length]));
    editor.execute('insertText', { text: `${letter}${nth}${letter} ` });
    return `${letter}${nth}${letter}`;
  });
}
