// Reads a file's footnotes and endnotes.

import { OBJECT } from '../../edits/document/block.js';
import type { Work } from '../../edits/work.js';
import type { NoteKind } from '../../html/notes.js';
import { bookmarkForThread, tagOfInitials } from '../suggestion-tags.js';
import {
  type Block,
  type Note,
  type ParagraphPiece,
  type Table,
  type Tracked,
  type WordComment,
  isTable,
  paragraphsIn,
} from './model.js';
import type { Relations } from './package.js';
import { type ReadingContext, Story } from './story.js';
import type { Warnings } from './warnings.js';
import { type Xml, childOf, childrenOf, isTrue, numberOf, valueOf } from './xml.js';

export const NOTE_KINDS: NoteKind[] = ['footnote', 'endnote'];

/** The CSS `list-style-type` for each of Word's formats of numbers. */
const NOTE_STYLES = new Map(
  Object.entries({
    decimal: 'decimal',
    lowerRoman: 'lower-roman',
    upperRoman: 'upper-roman',
    lowerLetter: 'lower-latin',
    upperLetter: 'upper-latin',
  }),
);

export const isNote = (block: Block): block is Table & { note: Note } => isTable(block) && !!block.note;

export const bodyOf = (blocks: Block[]) => blocks.filter((block) => !isNote(block));

/** The blocks of each note that follows a body. */
export const contentsIn = (blocks: Block[]): Map<Note, Block[]> =>
  new Map(blocks.filter(isNote).map(({ note, rows }) => [note, rows[0]?.cells[0]?.blocks ?? []]));

/** The notes that have a mark among some blocks, in the order of their first marks. */
export const notesMarkedIn = (blocks: Block[]): Note[] => [
  ...new Set([...paragraphsIn(blocks)].flatMap(({ pieces }) => pieces.flatMap(({ note }) => note ?? []))),
];

/** Word writes a space or a tab between a note's own number and its words. */
function trimStart([first]: Block[]): void {
  for (const piece of first && !isTable(first) ? first.pieces : [])
    if ((piece.text = piece.text.trimStart())) return;
}

/** A second reference to a note is a field that repeats the number, and leads to a bookmark around the first mark. */
function restoreRepeats(blocks: Block[], targets: Set<string>): void {
  const [pieces, byLink] = [
    [...paragraphsIn(blocks)].flatMap((each) => each.pieces),
    new Map<string | undefined, Note>(),
  ];
  const shown = pieces.filter(({ text, anchor }) => text || anchor?.of === 'bookmark');
  shown.forEach(({ note }, at) => {
    for (let before = at - 1; note && shown[before]?.anchor; before--) {
      const { edge, name } = shown[before]!.anchor!;
      if (edge === 'start') byLink.set(`#${name}`, note);
    }
  });
  const isNumber = ({ text, look }: ParagraphPiece) => look.superscript && /^(?:\d+|[a-z]{1,6})$/i.test(text);
  for (const piece of byLink.size ? pieces : []) {
    const note = byLink.get(piece.look.linkHref);
    if (note && isNumber(piece)) Object.assign(piece, { text: OBJECT, look: {}, was: undefined, note });
  }
  const linked = new Set(pieces.map(({ look }) => look.linkHref));
  for (const link of byLink.keys()) if (!linked.has(link)) targets.delete(link!.slice(1));
}

/** Takes the comments that we exported at a note's mark back to the words in the note that a bookmark names. */
export function returnComments(blocks: Block[], remarks: WordComment[]): void {
  const ids = new Map<string, string[]>();
  for (const { id, initials } of remarks) {
    const tag = tagOfInitials(initials);
    if (tag) ids.set(bookmarkForThread(tag.number), [...(ids.get(bookmarkForThread(tag.number)) ?? []), id]);
  }
  const moved = new Set<string>();
  for (const paragraph of ids.size ? paragraphsIn(blocks.filter(isNote)) : [])
    paragraph.pieces = paragraph.pieces.flatMap((piece): ParagraphPiece[] => {
      const own = piece.anchor?.of === 'bookmark' ? ids.get(piece.anchor.name) : undefined;
      own?.forEach((id) => moved.add(id));
      return own?.map((name) => ({ ...piece, anchor: { ...piece.anchor!, of: 'comment', name } })) ?? [piece];
    });
  for (const paragraph of moved.size ? paragraphsIn(bodyOf(blocks)) : [])
    paragraph.pieces = paragraph.pieces.filter(
      ({ anchor }) => anchor?.of !== 'comment' || !moved.has(anchor.name),
    );
}

export class NoteReader {
  readonly #sources = new Map<string, { xml: Xml; relations: Relations; kind: NoteKind }>();
  readonly #notes = new Map<string, Note>();
  /** The settings of the document and then of its last section, which overrule them. */
  readonly #settings: (Xml | undefined)[];

  constructor(
    settings: Xml | undefined,
    private readonly warnings: Warnings,
  ) {
    this.#settings = [settings];
  }

  add(kind: NoteKind, { xml, relations }: { xml: Xml | undefined; relations: Relations }): void {
    for (const each of childrenOf(xml, kind))
      this.#sources.set(`${kind}Reference ${each.attributes.id}`, { xml: each, relations, kind });
  }

  /** Takes the numbering from an element of the body, if it ends a section. */
  noteSection(element: Xml): void {
    const section = element.name === 'sectPr' ? element : childOf(childOf(element, 'pPr'), 'sectPr');
    if (section) this.#settings.push(section);
  }

  noteAt({ name, attributes }: Xml, tracked: Tracked): Note | undefined {
    const key = `${name} ${attributes.id}`;
    const kind = this.#sources.get(key)?.kind;
    if (kind && !this.#notes.has(key))
      this.#notes.set(key, { kind, key, style: 'decimal', start: 1, ...tracked });
    if (kind && isTrue(attributes.customMarkFollows)) this.warnings.add('noteNumber');
    return this.#notes.get(key);
  }

  /** Adds the notes whose marks the body shows. That of a hidden mark is hidden too. */
  *appendTo(body: Block[], around: ReadingContext, finish: (blocks: Block[]) => Block[]): Work<void> {
    if (!this.#notes.size) return;
    restoreRepeats(body, around.links.targets);
    const notes = notesMarkedIn(body);
    for (const kind of NOTE_KINDS)
      this.#number(
        kind,
        notes.filter((note) => note.kind === kind),
      );
    // Word allows no note within another.
    const inNotes = { ...around, noteAt: () => void this.warnings.add('object') };
    for (const note of notes) {
      const { xml, relations } = this.#sources.get(note.key)!;
      const { inserted, deleted } = note;
      const blocks = finish(new Story(relations, inNotes).blocksIn(xml.children, { inserted, deleted }));
      trimStart(blocks);
      // LibreOffice renames the bookmarks in a note, and ours say which suggestion a change belongs to.
      for (const { anchor } of [...paragraphsIn(blocks)].flatMap(({ pieces }) => pieces))
        if (anchor?.name.startsWith('_Rte')) anchor.name = anchor.name.replace(/(?:_Copy_\d+)+$/, '');
      body.push({
        note,
        rtl: false,
        rows: [{ inserted, deleted, isHeader: false, cells: [{ blocks, colspan: 1, isContinued: false }] }],
      });
      yield;
    }
  }

  #number(kind: NoteKind, notes: Note[]): void {
    if (!notes.length) return;
    const stated = this.#settings.flatMap((each) => childOf(each, `${kind}Pr`) ?? []).reverse();
    const formats = stated.flatMap((each) => valueOf(each, 'numFmt') ?? []);
    const style = NOTE_STYLES.get(formats[0] ?? (kind === 'endnote' ? 'lowerRoman' : 'decimal'));
    const [start = 1] = stated.flatMap((each) => numberOf(each, 'numStart') ?? []);
    const restarts = stated.some((each) => /^each/.test(valueOf(each, 'numRestart') ?? ''));
    if (!style || (restarts && notes.length > 1)) this.warnings.add('noteNumber');
    for (const note of notes)
      Object.assign(note, { style: style ?? 'decimal', start: Math.min(Math.max(start, 1), 32_767) });
  }
}
