// Makes the nodes of a new note, in the habits of the notes that the document has.

import { anchorIn } from '../../html/note-links.js';
import { type NoteKind, backlinkFor, markFor, markIdFor, sectionAttributes } from '../../html/notes.js';
import { type HtmlElement, isElement, wordsIn } from '../../html/tree.js';
import { newId } from '../../protocol/ids.js';
import type { NewElement } from '../changes/content.js';
import { isNewElement } from '../changes/nodes.js';
import type { GeneralHtmlValue } from '../document/general-html.js';
import { ITEM_KEY, MARKDOWN, MARKUP, NOTE_LINK, idOfLabel, isBacklink, markupOf } from '../document/notes.js';
import type { Attributes } from '../document/style.js';
import { type TreeElement, childElements, comparePaths } from '../document/tree.js';
import type { TreeWriter } from '../document/tree-writer.js';
import type { NoteList, Notes } from './read.js';

/** The attributes that the items of one list share. */
const LIST_KEYS = [
  'listType',
  'listStyle',
  'listStart',
  'listReversed',
  'htmlOlAttributes',
  'htmlUlAttributes',
];

export interface NewNote {
  id: string;
  mark: NewElement;
  blocks: NewElement[];
}

/** Ids are random, so that two people who add a note at the same moment never choose the same one. */
const token = () => newId().slice(-5);

const emptyParagraph = (): NewElement => ({ name: 'paragraph', attributes: {}, children: [], isText: true });

/** Builds an element that holds no text yet. */
export function elementOf({ name, attributes, children }: NewElement, writer: TreeWriter): TreeElement {
  const element = writer.create(name, attributes);
  writer.insert(
    children.filter(isNewElement).map((child) => elementOf(child, writer)),
    { parent: element, offset: 0 },
  );
  return element;
}

const linkOf = (markup: HtmlElement): NewElement => ({
  name: NOTE_LINK,
  attributes: { [MARKUP]: [markup] },
  children: [],
});

/** A copy of a mark or a backlink that leads to `target`. If it has an id of its own, that becomes `id`. */
export function relinked(link: HtmlElement, target: string, id: string): HtmlElement {
  const attributes = {
    ...link.attributes,
    ...('href' in link.attributes && { href: `#${target}` }),
    ...('id' in link.attributes && { id }),
  };
  const children = link.children.map((child) => (isElement(child) ? relinked(child, target, id) : child));
  return { name: link.name, attributes, children };
}

/** A mark in the form of another. It states its role, since some forms are known only by their ids. */
export function markLike(other: HtmlElement, target: string, id: string): HtmlElement {
  const mark = relinked(other, target, id);
  anchorIn(mark)!.attributes.role = 'doc-noteref';
  return mark;
}

/** A new id with the prefix that `like` has, such as GitHub's `user-content-fn`. */
export const idLike = (like = '') => `${/^(?:user-content-fn|note)\b/.exec(like)?.[0] ?? 'fn'}-${token()}`;

export const isMadeHere = (id: string) => /-[a-z\d]{5}$/.test(id);

/** The list for a note whose mark is at `path`: the first that follows it, since each chapter may have its own. */
export function listFor({ lists }: Notes, path: number[], kind: NoteKind): NoteList | undefined {
  const own = lists.filter((list) => list.kind === kind);
  return own.find(({ notes }) => comparePaths(notes[0]!.blocks[0]!.getPath(), path) > 0) ?? own.at(-1);
}

export const listAttributesOf = ({ notes }: NoteList): Attributes =>
  Object.fromEntries(LIST_KEYS.map((key) => [key, notes[0]!.blocks[0]!.getAttribute(key) ?? null]));

const withoutNulls = (attributes: Attributes) =>
  Object.fromEntries(Object.entries(attributes).filter(([, value]) => value !== null));

/** Blocks as a part of the outermost list item that has these attributes. Their own lists become its sublists. */
export const inItem = (blocks: NewElement[], item: Attributes): NewElement[] =>
  blocks.map(({ attributes, ...block }) => ({
    ...block,
    attributes: attributes.listItemId
      ? { ...attributes, listIndent: Number(attributes.listIndent) + 1 }
      : { ...attributes, ...item },
  }));

export function newHtmlNote(
  { marks }: Notes,
  list: NoteList | undefined,
  content: NewElement[],
  kind: NoteKind = 'footnote',
): NewNote {
  const isNumbered = ({ element }: Notes['marks'][0]) => /^\W*\w+\W*$/.test(wordsIn(markupOf(element)));
  const model = list?.notes.find(({ id }) => marks.some((mark) => mark.target === id && isNumbered(mark)));
  const id = idLike(model?.id);
  let [mark, backlink]: [HtmlElement, HtmlElement?] = [
    markFor(id, kind === 'endnote' ? 'i' : '1'),
    backlinkFor(id),
  ];
  if (model) {
    mark = markLike(markupOf(marks.find(({ target }) => target === model.id)!.element), id, markIdFor(id));
    const own = model.blocks.flatMap(childElements).find(isBacklink);
    backlink = own && relinked(markupOf(own), markIdFor(id), `${id}-back`);
  }
  const held = model?.blocks[0]!.getAttribute(ITEM_KEY) as GeneralHtmlValue | undefined;
  const item = {
    ...(list
      ? withoutNulls(listAttributesOf(list))
      : { listType: 'numbered', ...(kind === 'endnote' && { listStyle: 'lower-roman' }) }),
    listItemId: newId(),
    listIndent: 0,
    [ITEM_KEY]: { ...held, attributes: { ...held?.attributes, id } },
  };
  const isPlain = (block?: NewElement) => block?.name === 'paragraph' && !block.attributes.listItemId;
  const opening = content[0] && !content[0].attributes.listItemId ? [] : [emptyParagraph()];
  const closing = backlink && content.length && !isPlain(content.at(-1)) ? [emptyParagraph()] : [];
  const blocks = inItem([...opening, ...content, ...closing], item);
  if (backlink) blocks.at(-1)!.children = [...blocks.at(-1)!.children, linkOf(backlink)];
  return { id, mark: linkOf(mark), blocks };
}

/** The section that holds a document's first notes. */
export function sectionOf(blocks: NewElement[], kind: NoteKind = 'footnote'): NewElement {
  const { class: name, ...attributes } = sectionAttributes(kind);
  return {
    name: 'htmlSection',
    attributes: { htmlSectionAttributes: { attributes, classes: [name] } },
    children: [{ name: 'horizontalLine', attributes: {}, children: [] }, ...blocks],
  };
}

/** A label that no Markdown note has. A writer who is alone gets the next number, which is what they would choose. */
export function freeLabel({ marks, byId }: Notes, isAlone: boolean, taken: string[] = []): string {
  const ids = [...byId.keys(), ...marks.map(({ target }) => target), ...taken];
  const next = ids.reduce((most, id) => Math.max(most, Number(/^\^(\d{1,9})\b/.exec(id)?.[1] ?? 0)), 0) + 1;
  return isAlone ? String(next) : `${next}-${token()}`;
}

export function newMarkdownNote(label: string, content: NewElement[]): NewNote {
  const source = encodeURIComponent(`[^${label}]`);
  const attributes = { [MARKDOWN.key]: { attributes: { [MARKDOWN.label]: label } } };
  return {
    id: idOfLabel(label),
    mark: { name: MARKDOWN.mark, attributes: { kind: 'footnote', source }, children: [] },
    blocks: [{ name: MARKDOWN.note, attributes, children: content.length ? content : [emptyParagraph()] }],
  };
}

/** Where a note goes whose mark is at `path`: after the note of the mark before it. It is undefined for a first note. */
export function placeFor(
  notes: Notes,
  list: NoteList | undefined,
  path: number[],
  avoided: string[] = [],
): { beside: TreeElement; side: 'before' | 'after' } | undefined {
  // A Markdown note may stand in a quote or a list, where a new one does not belong.
  const all = list?.notes ?? notes.notes.filter(({ list, blocks }) => !list && !blocks[0]!.parent!.parent);
  const others = all.every(({ id }) => avoided.includes(id))
    ? all
    : all.filter(({ id }) => !avoided.includes(id));
  const earlier = new Set(
    notes.marks
      .filter(({ element }) => comparePaths(element.getPath(), path) < 0)
      .map(({ target }) => target),
  );
  const before = others.findLast(({ id }) => earlier.has(id));
  if (before) return { beside: before.blocks.at(-1)!, side: 'after' };
  return others[0] && { beside: others[0].blocks[0]!, side: 'before' };
}
