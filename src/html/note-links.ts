// Recognises the links between a text and its footnotes, in the forms that we, pandoc, GitHub and others write.

import { fragmentOf } from './fragment.js';
import { type HtmlElement, type HtmlNode, isElement, wordsIn } from './tree.js';

export interface NoteLink {
  /** A mark leads from the text to its note, and a backlink from the note to its mark. */
  kind: 'mark' | 'backlink';
  /** The id that it leads to. */
  target: string;
}

/** A link with more text than this is prose, which must stay editable. */
const LONGEST_LABEL = 24;
const INNER_TAGS = /^(?:sup|span|g-emoji)$/;

export const hasClass = ({ attributes }: Pick<HtmlElement, 'attributes'>, pattern: RegExp) =>
  !!attributes.class?.split(/\s+/).some((name) => pattern.test(name));

const isLabel = (node: HtmlNode): boolean =>
  !isElement(node) || (INNER_TAGS.test(node.name) && node.children.every(isLabel));

/** The `<a>` of a note link. It is the element itself, or the only content of a `<sup>`. */
export function anchorIn(element: HtmlElement): HtmlElement | undefined {
  const [only, other] = element.name === 'sup' ? element.children : [element];
  return only && other === undefined && isElement(only) && only.name === 'a' ? only : undefined;
}

export function noteLinkOf(element: HtmlElement): NoteLink | undefined {
  const anchor = anchorIn(element);
  const { href, role } = anchor?.attributes ?? {};
  if (!anchor || !href || !/^#./.test(href) || !anchor.children.every(isLabel)) return undefined;
  const [target, label] = [fragmentOf(href), wordsIn(anchor)];
  if (label.length > LONGEST_LABEL) return undefined;
  if (
    role === 'doc-backlink' ||
    'data-footnote-backref' in anchor.attributes ||
    hasClass(anchor, /^footnote-back(?:ref)?$/)
  )
    return { kind: 'backlink', target };
  // The Word import of earlier releases wrote a raised number and no role.
  const isImported =
    /^note-\d+$/.test(target) &&
    /^\d+$/.test(label) &&
    (anchor !== element || anchor.children.some(isElement));
  const isMark =
    role === 'doc-noteref' ||
    'data-footnote-ref' in anchor.attributes ||
    [element, anchor].some((each) => hasClass(each, /^footnote-?ref$/i));
  return isMark || isImported ? { kind: 'mark', target } : undefined;
}

/** A link without its place in a parsed page, and with its attributes in one order. */
export const plainCopyOf = ({ name, attributes, children }: HtmlElement): HtmlElement => ({
  name,
  attributes: Object.fromEntries(Object.entries(attributes).sort()),
  children: children.map((child) => (isElement(child) ? plainCopyOf(child) : child)),
});

/** Whether an element with these attributes is the wrapper of a list of notes. */
export const isNoteSection = (element: Pick<HtmlElement, 'attributes'>) =>
  element.attributes.role === 'doc-endnotes' ||
  'data-footnotes' in element.attributes ||
  hasClass(element, /^footnotes$/);
