// Turns stored HTML into HTML that a browser's parser reads as its author meant it: an XHTML tag such as `<a id="top"/>`
// is an empty element, and a template tag is text.

import { piecesOf } from '../../html/tokenizer.js';
import type { Reader } from '../format.js';
import { MASK, isSelfClosed, maskOf, masked, maySelfClose, unmasked } from './masks.js';
import { mayHaveTemplateTags, withTemplateTags } from './template-tags.js';

/** Writes the masked characters so that they stay text. A masked space was one of several, which must not collapse. */
export const withEntities = (text: string) =>
  text.replace(MASK, (mask) => (mask === maskOf(' ') ? '&nbsp;' : `&#${unmasked(mask).charCodeAt(0)};`));

/** Leaves out the template tags that stand among attributes, where a parser would make an attribute of each word. */
function withPlainAttributes(tag: string): string {
  const parts = tag.split(/("[^"]*"|'[^']*')/).map((part, at) => {
    if (at % 2) return part;
    const plain = unmasked(part);
    let [read, isInValue] = [0, false];
    return withTemplateTags(plain, ({ length }, from) => {
      for (; read < from; read++) isInValue = plain[read] === '=' || (isInValue && plain[read]! > ' ');
      read += length;
      return isInValue ? part.slice(from, read).replace(/\s/g, '&#32;') : ' ';
    });
  });
  return parts.join('');
}

function toHtml(source: string): string {
  const text = masked(source);
  if (!maySelfClose(text) && !mayHaveTemplateTags(text) && text.search(MASK) < 0) return text;
  const pieces = piecesOf(text).map((piece) => {
    const html = piece.kind === 'open' ? withPlainAttributes(piece.html) : piece.html;
    if (isSelfClosed(piece)) return `${withEntities(html).slice(0, -2)}></${piece.name}>`;
    // The content of a `<style>` has no character references.
    return piece.name === 'style' && !/<\/style./i.test(unmasked(html).slice(0, -'</style>'.length))
      ? unmasked(html)
      : withEntities(html);
  });
  return pieces.join('');
}

export const htmlReader: Reader = { toHtml };
