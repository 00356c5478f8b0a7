// The HTML that we write for notes, and the numbers of their marks. It is the form that pandoc writes and reads.

import { type HtmlElement, isElement } from './tree.js';

/** Word sets footnotes at the foot of a page, and endnotes after the text. A web page has both below the text. */
export type NoteKind = 'footnote' | 'endnote';

export const sectionAttributes = (kind: NoteKind) => ({ class: `${kind}s`, role: 'doc-endnotes' });

/** The id of the mark that leads to the note with this id: `fn1` gives `fnref1`. */
export const markIdFor = (noteId: string) => noteId.replace(/^.*?(?:fn|note)|^/, '$&ref');

export const markFor = (noteId: string, label: string, id = markIdFor(noteId)): HtmlElement => ({
  name: 'a',
  attributes: { href: `#${noteId}`, ...(id && { id }), role: 'doc-noteref' },
  children: [{ name: 'sup', attributes: {}, children: [label] }],
});

export const backlinkFor = (noteId: string): HtmlElement => ({
  name: 'a',
  attributes: { href: `#${markIdFor(noteId)}`, role: 'doc-backlink' },
  // The variation selector keeps the arrow from being drawn as an emoji.
  children: ['↩\ufe0e'],
});

const ROMAN = Object.entries({
  m: 1000,
  cm: 900,
  d: 500,
  cd: 400,
  c: 100,
  xc: 90,
  l: 50,
  xl: 40,
  x: 10,
  ix: 9,
  v: 5,
  iv: 4,
  i: 1,
});

function romanOf(number: number): string {
  const [sign, worth] = ROMAN.find(([, value]) => value <= number) ?? [];
  return sign ? sign + romanOf(number - worth!) : '';
}

const lettersOf = (number: number): string =>
  number ? lettersOf(Math.floor((number - 1) / 26)) + String.fromCharCode(97 + ((number - 1) % 26)) : '';

/** What a list with this `list-style-type` shows for an item. */
export function numeralOf(number: number, style = 'decimal'): string {
  const [, size, system] = /^(lower|upper)-(roman|alpha|latin)$/.exec(style) ?? [];
  if (!size || number < 1 || number > 3999) return String(number);
  const numeral = system === 'roman' ? romanOf(number) : lettersOf(number);
  return size === 'upper' ? numeral.toUpperCase() : numeral;
}

/** A mark with another numeral. Brackets stay, and so does a sign such as `*`, which counts nothing. */
export function withNumeral(mark: HtmlElement, numeral: string): HtmlElement {
  const children = mark.children.map((child) =>
    isElement(child)
      ? withNumeral(child, numeral)
      : child.replace(/\d/.test(child + numeral) ? /\d+|^[ivxlcdm]+$/i : /\b[a-z]+(?=\W*$)/i, numeral),
  );
  return { ...mark, children };
}
