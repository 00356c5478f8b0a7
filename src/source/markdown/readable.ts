// The editor draws boxes, checkboxes and the labels of alerts and footnotes itself. For a reader outside it, such as Word
// or the comparison of two revisions, this writes them into the HTML.

import { hashOf } from '../../edits/document/hash.js';
import { unescapeText } from '../../edits/document/tags.js';
import { markFor } from '../../html/notes.js';
import { escapeText, writeHtml } from '../../html/serialise.js';
import { piecesOf, withAttributes } from '../../html/tokenizer.js';
import { ALERT, BOX, BOX_SOURCE, FOOTNOTE, TASK, decodeSource } from './attributes.js';
import { equationOfSource } from './math.js';

const noteIdOf = (label: string) => `fn-${hashOf(label.toLowerCase())}`;

/** What a reader of the published page sees of a box. Settings, comments and a generator's commands show nothing. */
function publishedFormOf(kind: string, source: string, isBlock: boolean, isInCell: boolean): string {
  if (kind === 'html') return source;
  if (kind === 'footnote')
    return writeHtml([markFor(noteIdOf(source.slice(2, -1)), source.slice(2, -1).slice(0, 20), '')]);
  if (kind === 'math') return isBlock ? `<p>${bareMathOf(source)}</p>` : bareMathOf(source, isInCell);
  return kind === 'shortcode' && !isBlock ? sourceFormOf(source, isBlock) : '';
}

/** A `<math>` that has only its LaTeX. The Word export typesets it. */
function bareMathOf(source: string, isInCell = false): string {
  const { latex, display } = equationOfSource(source, isInCell);
  const annotation = `<annotation encoding="application/x-tex">${escapeText(latex)}</annotation>`;
  return `<math${display ? ' display="block"' : ''}>${annotation}</math>`;
}

const sourceFormOf = (source: string, isBlock: boolean) =>
  isBlock ? `<pre><code>${escapeText(source)}</code></pre>` : `<code>${escapeText(source)}</code>`;

/** `boxes` says whether a box shows its source, or what that gives when it is published. */
export function readableHtml(html: string, boxes: 'source' | 'published'): string {
  let [label, isInBox, isInCell] = ['', false, false];
  const marks = boxes === 'published' ? html.matchAll(/"%5B%5E([^"]*)%5D"/g) : [];
  const marked = new Set(Array.from(marks, ([, each]) => noteIdOf(decodeSource(each!))));
  const pieces = piecesOf(html).map(({ kind, name, html: piece }) => {
    // A box is an empty element, so the next piece is its end tag.
    if (isInBox) {
      isInBox = false;
      return '';
    }
    if (name === 'td' || name === 'th') isInCell = kind === 'open';
    const attributes = new Map<string, string>();
    if (kind === 'open' && piece.includes(' data-'))
      withAttributes(piece, (attribute) => void attributes.set(attribute.name, attribute.value));
    const [box, task, alert, footnote] = [BOX, TASK, ALERT, FOOTNOTE].map((key) => attributes.get(key));
    // A label waits for the first text of its block.
    const start = kind === 'text' || name === 'span' || (kind === 'close' && name === 'li') ? label : '';
    if (start) label = '';
    if (task) label = task === 'done' ? '☑ ' : '☐ ';
    const id = footnote && noteIdOf(unescapeText(footnote.replaceAll('&quot;', '"')));
    if (id && marked.has(id)) return piece.replace(/>$/, ` id="${id}" role="doc-footnote">`);
    if (footnote) label = `<sup>${footnote}</sup> `;
    if (alert) return `${piece}<p><strong>${alert[0]!.toUpperCase()}${alert.slice(1)}</strong></p>`;
    if (!box) return start + piece;
    isInBox = true;
    const source = decodeSource(attributes.get(BOX_SOURCE) ?? '');
    return (
      start +
      (boxes === 'source'
        ? sourceFormOf(source, name === 'div')
        : publishedFormOf(box, source, name === 'div', isInCell))
    );
  });
  return pieces.join('');
}
