// Finds the marks and the notes of a document.

import { hasClass } from '../../html/note-links.js';
import { type NoteKind, numeralOf } from '../../html/notes.js';
import { readable } from '../document/block.js';
import {
  idOfLabel,
  isSection,
  itemIdOf,
  labelOfNote,
  targetOfMark,
  wrapperAttributesOf,
} from '../document/notes.js';
import { type TreeElement, type TreeNode, childElements, isElement } from '../document/tree.js';

export interface Mark {
  element: TreeElement;
  /** The id of its note. */
  target: string;
}

export interface Note {
  /** It is empty for an item of a list of notes that has no id. */
  id: string;
  /** Siblings: the blocks of a list item with its sublists, or the one wrapper of a Markdown note. */
  blocks: TreeElement[];
  /** A Markdown note is in no list. */
  list?: NoteList;
}

export interface NoteList {
  notes: Note[];
  kind: NoteKind;
  /** The `<section>` or the like around it. */
  section?: TreeElement;
}

export interface Notes {
  /** All three are in document order. */
  marks: Mark[];
  notes: Note[];
  lists: NoteList[];
  byId: Map<string, Note>;
}

/** The lists among some siblings, each with its outermost items. */
function listsAmong(blocks: TreeElement[]): Note[][] {
  const lists: Note[][] = [];
  let open: Note[] | undefined;
  for (const block of blocks) {
    const [item, last] = [block.getAttribute('listItemId'), open?.at(-1)];
    const first = last?.blocks[0];
    if (!item) open = undefined;
    else if (last && (block.getAttribute('listIndent') || item === first!.getAttribute('listItemId')))
      last.blocks.push(block);
    else {
      if (first?.getAttribute('listType') !== block.getAttribute('listType')) lists.push((open = []));
      open!.push({ id: itemIdOf(block) ?? '', blocks: [block] });
    }
  }
  return lists;
}

/** `known` tells the notes that have just lost their marks, which nothing else may set apart from other list items. */
export function readNotes(root: TreeElement, known?: Notes): Notes {
  const marks: Mark[] = [];
  const found: (Note | { items: Note[]; parent: TreeElement })[] = [];
  const visit = (parent: TreeElement) => {
    const children = childElements(parent);
    const lists = new Map(listsAmong(children).map((items) => [items[0]!.blocks[0]!, items]));
    for (const element of children) {
      const [target, label, items] = [targetOfMark(element), labelOfNote(element), lists.get(element)];
      if (target) marks.push({ element, target });
      if (label) found.push({ id: idOfLabel(label), blocks: [element] });
      if (items) found.push({ items, parent });
      if (element.childCount) visit(element);
    }
  };
  visit(root);

  const targets = new Set(marks.map(({ target }) => target));
  const lists: NoteList[] = [];
  const notes = found.flatMap((each) => {
    if ('id' in each) return each;
    const section = each.parent.parent && isSection(each.parent) ? each.parent : undefined;
    if (!each.items.some(({ id }) => id && (section ?? (targets.has(id) || known?.byId.has(id))))) return [];
    const isEnd = section && hasClass({ attributes: wrapperAttributesOf(section) }, /^endnotes$/);
    const list: NoteList = { notes: each.items, kind: isEnd ? 'endnote' : 'footnote', section };
    lists.push(list);
    return each.items.map((note) => Object.assign(note, { list }));
  });
  // Of two notes with one id, links lead to the first.
  const byId = new Map(notes.flatMap((note) => (note.id ? [[note.id, note] as const] : [])).reverse());
  return { marks, notes, lists, byId };
}

export const startOf = ({ notes }: NoteList) => Number(notes[0]!.blocks[0]!.getAttribute('listStart') ?? 1);

/** The numeral that a reader sees for each note, by its id. Markdown numbers notes in the order of their marks. */
export function numeralsOf({ marks, lists, byId }: Notes): Map<string, string> {
  const numerals = new Map<string, string>();
  for (const { target } of marks)
    if (byId.has(target) && !byId.get(target)!.list && !numerals.has(target))
      numerals.set(target, String(numerals.size + 1));
  for (const list of lists) {
    const style = list.notes[0]!.blocks[0]!.getAttribute('listStyle') as string | undefined;
    for (const [at, note] of list.notes.entries())
      if (byId.get(note.id) === note) numerals.set(note.id, numeralOf(startOf(list) + at, style));
  }
  return numerals;
}

const textIn = (node: TreeNode): string =>
  isElement(node) ? ` ${Array.from(node.getChildren(), textIn).join('')} ` : node.data;

export const wordsOf = ({ blocks }: Pick<Note, 'blocks'>) =>
  readable(blocks.map(textIn).join('')).replace(/\s+/g, ' ').trim();

/** The note that an element is in, or is a block of. */
export function noteAround(element: TreeElement, { notes }: Notes): Note | undefined {
  const ancestry = new Set<TreeElement>();
  for (let next: TreeElement | null = element; next; next = next.parent) ancestry.add(next);
  return notes.findLast(({ blocks }) => blocks.some((block) => ancestry.has(block)));
}
