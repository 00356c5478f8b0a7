// Decides which marks and backlinks of footnotes may appear in a colleague's suggestion.

import { noteLinkOf } from '../../html/note-links.js';
import { EDITOR_CLASS } from '../../html/policy/outside-content.js';
import type { HtmlElement } from '../../html/tree.js';
import { MARKUP, NOTE_ID, NOTE_LINK, asNamed, labelOfMark } from '../document/notes.js';
import type { Attributes } from '../document/style.js';
import type { NewElement } from './content.js';

const DEEPEST = 4;

export const isNoteLabel = (label: string) => /^[^\s[\]<>\\]{1,100}$/.test(label);

function isHarmlessAttribute([name, value]: [string, unknown]): boolean {
  if (typeof value !== 'string') return false;
  if (name === 'id') return NOTE_ID.test(value);
  if (name === 'class') return !EDITOR_CLASS.test(value);
  if (name === 'href') return value.startsWith('#');
  return /^(?:role|rel|title|alias|aria-(?:label|describedby)|data-footnote-(?:back)?ref)$/.test(name);
}

function isHarmlessMarkup(node: unknown, depth = 0): boolean {
  if (typeof node === 'string') return depth > 0;
  const { name, attributes, children } = Object(node) as Partial<HtmlElement>;
  return (
    depth < DEEPEST &&
    typeof name === 'string' &&
    !!attributes &&
    Object.entries(attributes).every(isHarmlessAttribute) &&
    Array.isArray(children) &&
    children.every((child) => isHarmlessMarkup(child, depth + 1))
  );
}

export function isHarmlessNoteLink(node: NewElement): boolean {
  if (node.name !== NOTE_LINK) return isNoteLabel(labelOfMark(asNamed(node)) ?? '');
  const markup = node.attributes[MARKUP];
  // `noteLinkOf` knows which tags a link may have.
  return Array.isArray(markup) && isHarmlessMarkup(markup[0]) && !!noteLinkOf(markup[0] as HtmlElement);
}

/** The attributes that make a node the link that it is, as opposed to the formatting around it. */
export const ownAttributesOf = ({ name, attributes }: NewElement): Attributes =>
  name === NOTE_LINK
    ? { [MARKUP]: (attributes[MARKUP] as unknown[]).slice(0, 1) }
    : { kind: attributes.kind, source: attributes.source };
