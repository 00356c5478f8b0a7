// A shortcut for typing. CKEditor is slow to convert a block to HTML, and converts a list only as a whole. When only
// text has changed, the new text is put into the HTML from the last conversion instead.

import type { ModelDocumentFragment, ModelElement } from 'ckeditor5';
import { escapeText } from '../../html/serialise.js';
import { piecesOf } from '../../html/tokenizer.js';

/** Model content, split into its text and everything else that its HTML depends on. */
export interface Outline {
  /** The data of each text node, in document order. */
  texts: string[];
  /** The element names, child counts and attributes, as a flat list that is quick to compare. */
  frame: unknown[];
}

export function outlineOf(
  parent: ModelDocumentFragment | ModelElement,
  outline: Outline = { texts: [], frame: [] },
) {
  for (const node of parent.getChildren()) {
    for (const [name, value] of node.getAttributes()) outline.frame.push(name, value);
    if (node.is('element')) {
      outline.frame.push(node.name, node.childCount);
      outlineOf(node, outline);
    } else if (node.is('$text')) outline.frame.push(outline.texts.push(node.data));
  }
  return outline;
}

/** A text as CKEditor writes it in HTML, if none of its spaces needs to become `&nbsp;`. */
const written = (text: string) => escapeText(text).replaceAll('>', '&gt;').replaceAll('\u00a0', '&nbsp;');
const loosely = (html: string) => html.replaceAll('&nbsp;', ' ');
const endsOf = (text: string) => `${text.startsWith(' ')} ${text.endsWith(' ')}`;

/**
 * Whether the new text can be written without changing how any space is spelt. CKEditor writes a space as `&nbsp;`
 * depending on the spaces beside it, even those in a neighbouring text node.
 */
const keepsSpaces = (before: string, after: string) =>
  endsOf(before) === endsOf(after) && !/[^\S \u00a0]| {2}/.test(after);

/**
 * Derives the HTML of `after` from the `html` of `before`. Returns `undefined` if more than text has changed, or if
 * the result is not certain.
 */
export function withNewWords(html: string, before: Outline, after: Outline): string | undefined {
  const { frame, texts } = before;
  if (frame.length !== after.frame.length || frame.some((item, at) => item !== after.frame[at]))
    return undefined;
  let [result, nth] = ['', 0];
  for (const piece of piecesOf(html)) {
    if (piece.kind !== 'text') {
      result += piece.html;
      continue;
    }
    const [old, now] = [texts[nth], after.texts[nth++]];
    if (old === undefined || now === undefined) return undefined;
    const isInPlace =
      old === now
        ? piece.html === old || loosely(piece.html) === loosely(written(old))
        : piece.html === written(old) && keepsSpaces(old, now);
    if (!isInPlace) return undefined;
    result += old === now ? piece.html : written(now);
  }
  return nth === texts.length ? result : undefined;
}
