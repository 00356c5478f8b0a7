// Turns the footnotes of a web page or a Word file into the HTML that stands for Markdown's own.

import { type TakenNote, takeNotes } from '../../html/take-notes.js';
import type { HtmlElement } from '../../html/tree.js';
import { BOX, BOX_SOURCE, FOOTNOTE, encodeSource } from './attributes.js';

export function convertNotes(root: HtmlElement): void {
  const labels = new Map<TakenNote, string>();
  for (const [mark, note] of takeNotes(root)) {
    if (!labels.has(note)) labels.set(note, String(labels.size + 1));
    const attributes = { [BOX]: 'footnote', [BOX_SOURCE]: encodeSource(`[^${labels.get(note)}]`) };
    Object.assign(mark, { name: 'span', attributes, children: [] });
  }
  for (const [{ element }, label] of labels)
    root.children.push({ name: 'div', attributes: { [FOOTNOTE]: label }, children: element.children });
}
