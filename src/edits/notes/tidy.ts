// Brings the lists of notes in line with their marks. Each function makes one kind of repair, and returns whether it
// changed the tree, in which case the notes must be read again.

import { withNumeral } from '../../html/notes.js';
import { wordsIn } from '../../html/tree.js';
import { commonItems } from '../diff/matching.js';
import { ITEM_KEY, MARKUP, isBacklink, isSection, markupOf } from '../document/notes.js';
import {
  type Point,
  type TreeElement,
  childElements,
  pointBeside,
  rootOf,
  siblingOf,
} from '../document/tree.js';
import { type TreeWriter, removeElement } from '../document/tree-writer.js';
import { elementOf, isMadeHere, listAttributesOf, listFor, sectionOf } from './create.js';
import { type Note, type NoteList, type Notes, numeralsOf, startOf, wordsOf } from './read.js';

/** Whether a block only announces the notes, as a rule or a heading does. */
export const isOpening = (block: TreeElement) =>
  /^(?:horizontalLine|heading\d)$/.test(block.name) && !block.hasAttribute('listItemId');

/** Removes a section that holds nothing but its opening any more. */
export function removeIfSpent(section: TreeElement, writer: TreeWriter): boolean {
  const isBlank = (block: TreeElement) => block.name === 'paragraph' && !block.maxOffset;
  const isSpent =
    !!section.parent && childElements(section).every((block) => isOpening(block) || isBlank(block));
  if (isSpent) removeElement(writer, section);
  return isSpent;
}

/** Removes notes. With the last of a list goes its section, or else the rule above it. */
export function removeNotes(notes: Note[], writer: TreeWriter): void {
  const emptied = [...new Set(notes.flatMap(({ list }) => list ?? []))].filter((list) =>
    list.notes.every((note) => notes.includes(note)),
  );
  const rules = emptied.flatMap(
    ({ section, notes: [first] }) => (!section && siblingOf(first!.blocks[0]!, 'before')) || [],
  );
  for (const block of notes.flatMap(({ blocks }) => blocks)) removeElement(writer, block);
  for (const rule of rules) if (rule.name === 'horizontalLine') removeElement(writer, rule);
  for (const { section } of emptied) if (section) removeIfSpent(section, writer);
}

function moveNote({ blocks }: Note, to: Point, writer: TreeWriter): void {
  blocks.forEach((block, at) => writer.move(block, at ? pointBeside(blocks[at - 1]!, 'after') : to));
}

/** Gives a note's blocks the attributes that keep them in this list. */
function adopt(blocks: TreeElement[], list: NoteList, writer: TreeWriter): void {
  const shared = listAttributesOf(list);
  for (const block of blocks) if (!block.getAttribute('listIndent')) writer.setAttributes(block, shared);
}

/**
 * Two people who each add a first note each add a section. So a section joins the one just before it, and one that has
 * only new notes joins the list that the document had.
 */
function joinSections(notes: Notes, isNew: (note: Note) => boolean, writer: TreeWriter): boolean {
  const older = { ...notes, lists: notes.lists.filter((list) => !list.notes.every(isNew)) };
  for (const [at, list] of notes.lists.entries()) {
    const { section, kind } = list;
    if (!section) continue;
    const isFresh = !older.lists.includes(list);
    const previous = notes.lists.findLast((other, nth) => nth < at && other.kind === kind);
    const adjoins = previous && (isFresh || previous.section === siblingOf(section, 'before'));
    const host = (isFresh && listFor(older, section.getPath(), kind)) || (adjoins && previous);
    if (!host || host.section === section) continue;
    for (const note of list.notes.toReversed()) {
      moveNote(note, pointBeside(host.notes.at(-1)!.blocks.at(-1)!, 'after'), writer);
      adopt(note.blocks, host, writer);
    }
    removeIfSpent(section, writer);
    return true;
  }
  return false;
}

/** Paragraphs that are pasted into a note arrive as items of their own. They become a part of that note. */
function absorbItems({ lists }: Notes, before: Notes, writer: TreeWriter): boolean {
  const strays = lists.flatMap(({ notes }) =>
    notes.flatMap((note, at) =>
      !note.id && notes[at - 1]?.id ? { note, host: notes[at - 1]!.blocks[0]! } : [],
    ),
  );
  const found = strays.find(
    ({ note }) => !before.notes.some(({ id, blocks }) => !id && blocks.includes(note.blocks[0]!)),
  );
  if (!found) return false;
  const item = Object.fromEntries(['listItemId', ITEM_KEY].map((key) => [key, found.host.getAttribute(key)]));
  for (const block of found.note.blocks)
    if (!block.getAttribute('listIndent')) writer.setAttributes(block, item);
  return true;
}

/** A note that one person adds while another removes the section is left in a bare list with bullets. */
function restoreSection({ lists }: Notes, writer: TreeWriter): boolean {
  const bare = lists.find(
    ({ section, notes }) =>
      !section &&
      notes[0]!.blocks[0]!.getAttribute('listType') === 'bulleted' &&
      notes.every(({ id }) => isMadeHere(id)),
  );
  if (!bare) return false;
  const [blocks, section] = [bare.notes.flatMap((note) => note.blocks), elementOf(sectionOf([]), writer)];
  writer.insert([section], pointBeside(blocks[0]!, 'before'));
  for (const block of blocks) {
    writer.move(block, { parent: section, offset: section.maxOffset });
    if (!block.getAttribute('listIndent'))
      writer.setAttributes(block, { listType: 'numbered', htmlUlAttributes: null });
  }
  return true;
}

/** A suggested section was the document's last block when it was made, but text may have been added since. */
function sinkSections({ lists }: Notes, isNew: (note: Note) => boolean, writer: TreeWriter): boolean {
  const isAboveText = (block: TreeElement): boolean => {
    const next = siblingOf(block, 'after');
    return !!next && (!isSection(next) || isAboveText(next));
  };
  const section = lists.find(
    ({ section, notes }) => section && notes.every(isNew) && isAboveText(section),
  )?.section;
  if (!section || section.parent!.parent) return false;
  writer.move(section, { parent: rootOf(section), offset: section.parent!.maxOffset });
  return true;
}

/** Two people who make the same repair at once may each write a note at its new place. */
function dropCopies({ notes, byId }: Notes, writer: TreeWriter): boolean {
  const copies = notes.flatMap((note) => {
    const first = byId.get(note.id);
    if (!first || first === note) return [];
    return wordsOf(first).includes(wordsOf(note))
      ? note
      : wordsOf(note).includes(wordsOf(first))
        ? first
        : [];
  });
  removeNotes(copies.slice(0, 1), writer);
  return copies.length > 0;
}

/** Puts each list in the order of the marks, and notes without a mark last. It moves as few notes as it can. */
function order(
  { marks }: Notes,
  lists: Pick<NoteList, 'notes'>[],
  mayMove: (note: Note) => boolean,
  writer: TreeWriter,
): boolean {
  const ranks = new Map(marks.map(({ target }, at) => [target, at] as const).reverse());
  const rankOf = ({ id }: Note) => ranks.get(id) ?? marks.length;
  let hasMoved = false;
  for (const { notes } of lists) {
    const wanted = notes.toSorted((a, b) => rankOf(a) - rankOf(b));
    const keys = new Map(notes.map((note, at) => [note, String(at)]));
    const inPlace = new Set(
      notes.every(mayMove)
        ? commonItems(
            [...keys.values()],
            wanted.map((note) => keys.get(note)!),
          ).map(([at]) => notes[at])
        : notes.filter((note) => !mayMove(note)),
    );
    wanted.forEach((note, at) => {
      const previous = wanted[at - 1]?.blocks.at(-1);
      const isThere = previous ? siblingOf(previous, 'after') === note.blocks[0] : note === notes[0];
      if (inPlace.has(note) || isThere) return;
      moveNote(
        note,
        previous ? pointBeside(previous, 'after') : pointBeside(notes[0]!.blocks[0]!, 'before'),
        writer,
      );
      hasMoved = true;
    });
  }
  return hasMoved;
}

/** The Markdown notes that stand side by side. Their order means nothing, so only new ones are ever moved. */
function runsOfMarkdownNotes({ notes }: Notes): { notes: Note[] }[] {
  const runs: { notes: Note[] }[] = [];
  for (const note of notes.filter(({ list }) => !list)) {
    const last = runs.at(-1)?.notes;
    if (last && last.at(-1)!.blocks[0] === siblingOf(note.blocks[0]!, 'before')) last.push(note);
    else runs.push({ notes: [note] });
  }
  return runs;
}

/** A list that went on from the numbers of the list before it, as a chapter's does, keeps doing so. */
function continueLists({ lists }: Notes, before: Notes, writer: TreeWriter): boolean {
  const endOf = (list: NoteList) => startOf(list) + list.notes.length;
  const stale = lists.findIndex(
    (list, at) =>
      at > 0 &&
      startOf(list) > 1 &&
      before.lists.length === lists.length &&
      startOf(list) === endOf(before.lists[at - 1]!) &&
      startOf(list) !== endOf(lists[at - 1]!),
  );
  for (const block of lists[stale]?.notes.flatMap(({ blocks }) => blocks) ?? [])
    if (!block.getAttribute('listIndent'))
      writer.setAttributes(block, { listStart: endOf(lists[stale - 1]!) });
  return stale >= 0;
}

function renumber(notes: Notes, writer: TreeWriter): boolean {
  const numerals = numeralsOf(notes);
  let hasChanged = false;
  for (const { element, target } of notes.marks) {
    const note = notes.byId.get(target);
    if (!note?.list) continue;
    const [old, numeral] = [markupOf(element), numerals.get(target)!];
    const markup = withNumeral(old, numeral);
    if (wordsIn(markup) === wordsIn(old)) continue;
    writer.setAttributes(element, { [MARKUP]: [markup] });
    hasChanged = true;
    // GitHub says the number in the label of each backlink.
    for (const backlink of note.blocks.flatMap(childElements).filter(isBacklink)) {
      const { attributes, ...rest } = markupOf(backlink);
      const label = attributes['aria-label']?.replace(/\d+/, numeral);
      if (label !== attributes['aria-label'])
        writer.setAttributes(backlink, {
          [MARKUP]: [{ ...rest, attributes: { ...attributes, 'aria-label': label } }],
        });
    }
  }
  return hasChanged;
}

/**
 * Takes the next step to put the notes in place that were not there `before`. It is all that is done in suggest mode, so
 * that a suggestion holds nothing but its own note.
 */
export function placeNewNotes(notes: Notes, before: Notes, writer: TreeWriter): boolean {
  const isNew = ({ id }: Note) => !before.byId.has(id);
  const lists = [...runsOfMarkdownNotes(notes), ...notes.lists].filter((list) =>
    list.notes.some((note) => note.id && isNew(note)),
  );
  return (
    absorbItems(notes, before, writer) ||
    joinSections(notes, isNew, writer) ||
    sinkSections(notes, isNew, writer) ||
    order(notes, lists, isNew, writer)
  );
}

/** Makes the next repair that is due, given the notes `before` the edit. */
export function tidyNotes(
  notes: Notes,
  before: Notes,
  writer: TreeWriter,
  mayMove: (note: Note) => boolean = () => true,
): boolean {
  return (
    placeNewNotes(notes, before, writer) ||
    restoreSection(notes, writer) ||
    dropCopies(notes, writer) ||
    order(notes, notes.lists, mayMove, writer) ||
    continueLists(notes, before, writer) ||
    renumber(notes, writer)
  );
}

/** Whether the notes need no repair. */
export function areTidy(notes: Notes): boolean {
  const ignore = () => {};
  const idle = {
    create: () => ({}),
    insert: ignore,
    move: ignore,
    remove: ignore,
    setAttributes: ignore,
  } as unknown as TreeWriter;
  return !tidyNotes(notes, notes, idle);
}
