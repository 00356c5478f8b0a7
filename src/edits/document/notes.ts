// How the tree holds footnotes. A mark is an inline object. Its note is a list item in HTML, and a `<div>` in Markdown.

import { isNoteSection, noteLinkOf } from '../../html/note-links.js';
import type { HtmlElement } from '../../html/tree.js';
import type { NoteLinkPlace } from './block.js';
import { type GeneralHtmlValue, tagAttributesOf } from './general-html.js';
import { type TreeElement, type TreeNode, childElements, isElement } from './tree.js';

/** The element for a mark or a backlink in HTML. Its attribute `MARKUP` is a list that holds its `HtmlElement`. */
export const [NOTE_LINK, MARKUP] = ['rteNoteLink', 'noteMarkup'];
export const ITEM_KEY = 'htmlLiAttributes';
/** These repeat the names of a Markdown document's mark and note, because every editor loads this file. */
export const MARKDOWN = {
  mark: 'rteMarkdownInline',
  note: 'htmlDiv',
  key: 'htmlDivAttributes',
  label: 'data-footnote',
};

/** An element of the tree, or the stored form of a new one. */
type Named = Pick<TreeElement, 'name' | 'getAttribute'>;

export const asNamed = ({
  name = '',
  attributes,
}: {
  name?: string;
  attributes: Record<string, unknown>;
}): Named => ({
  name,
  getAttribute: (key) => attributes[key],
});

export const markupOf = (link: Named): HtmlElement =>
  (link.getAttribute(MARKUP) as HtmlElement[] | undefined)?.[0] ?? {
    name: 'span',
    attributes: {},
    children: [],
  };

const attributeIn = (element: Named, key: string, name: string) =>
  (element.getAttribute(key) as GeneralHtmlValue | undefined)?.attributes?.[name];

/** The id of a Markdown note. Labels that differ only in case name one note. */
export const idOfLabel = (label: string) => `^${label.toLowerCase()}`;

/** The label of a mark in Markdown, whose box holds its source URI-encoded. */
export function labelOfMark(element: Named): string | undefined {
  if (element.name !== MARKDOWN.mark || element.getAttribute('kind') !== 'footnote') return undefined;
  const label = /^%5B%5E(.+)%5D$/.exec(String(element.getAttribute('source')))?.[1];
  try {
    return label && decodeURIComponent(label);
  } catch {
    return undefined;
  }
}

export const labelOfNote = (element: Named) =>
  element.name === MARKDOWN.note ? attributeIn(element, MARKDOWN.key, MARKDOWN.label) : undefined;

/** If the element is a mark, the id of its note. */
export function targetOfMark(element: Named): string | undefined {
  const label = labelOfMark(element);
  if (label) return idOfLabel(label);
  const link = element.name === NOTE_LINK ? noteLinkOf(markupOf(element)) : undefined;
  return link?.kind === 'mark' ? link.target : undefined;
}

export const isBacklink = (
  node: TreeNode | null | undefined,
): node is TreeElement & { name: typeof NOTE_LINK } =>
  isElement(node) && node.name === NOTE_LINK && !targetOfMark(node);

export const noteLinksIn = (block: TreeElement): NoteLinkPlace[] =>
  childElements(block)
    .filter((child) => child.name === NOTE_LINK || targetOfMark(child))
    .map((link) => [link.startOffset, targetOfMark(link) ? 'mark' : 'backlink']);

export const itemIdOf = (block: Named) => attributeIn(block, ITEM_KEY, 'id');

/** The attributes of a wrapper's tag, if it is a `<section>`, `<div>` or the like. */
export const wrapperAttributesOf = (element: Named) =>
  tagAttributesOf(element.getAttribute(`${element.name}Attributes`));

export const isSection = (element: Named) =>
  /^html(?:Section|Div|Aside|Footer)$/.test(element.name) &&
  isNoteSection({ attributes: wrapperAttributesOf(element) });

/** The ids that we and other tools give to notes and to their marks. */
export const NOTE_ID = /^(?:user-content-)?(?:fn|(?:foot|end)?note)(?:ref)?[-:_\d][\w.:%-]{0,100}$/;

/** If the block is a note or part of one, by its looks, that note's id. */
export function noteIdOf(block: Named): string | undefined {
  const [label, id] = [labelOfNote(block), itemIdOf(block)];
  return label ? idOfLabel(label) : id && NOTE_ID.test(id) ? id : undefined;
}

/** The ids of the notes that are in or among some elements, and of those that have a mark there. */
export const noteIdsIn = (elements: TreeElement[]): string[] =>
  elements.flatMap((element) => [
    ...[targetOfMark(element) ?? noteIdOf(element) ?? []].flat(),
    ...noteIdsIn(childElements(element)),
  ]);
