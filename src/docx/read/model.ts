// The model of a Word file that the reader produces. It holds two versions at once: the text before the file's
// tracked changes, and the text with them.

import type { Equation } from '../../equations/equation.js';
import type { NoteKind } from '../../html/notes.js';
import type { Stamp } from '../version/stamp.js';
import type { PictureEdit } from './picture-edits.js';
import type { Entry } from '../../html/contents.js';
import type { Numeral } from '../../numbering/counter.js';
import type { ReferenceKind } from '../../numbering/references.js';
import type { Scheme } from '../../numbering/scheme.js';

/** Who made a tracked change, and when. */
export interface Revision {
  author: string;
  /** The date in ISO 8601. */
  date?: string;
  /** What the author's clock showed, in ISO 8601. It is set only if the file also has the true time for `date`. */
  clock?: string;
  /** For a tracked move, its name, which the removed and the inserted text share. */
  move?: string;
}

/** Whether content is a tracked insertion, a tracked deletion, or both: inserted and then deleted again. */
export interface Tracked {
  inserted?: Revision;
  deleted?: Revision;
}

/** The formatting of text. The names are those of the attributes in the editor's model. */
export interface Look {
  bold?: boolean;
  italic?: boolean;
  underline?: boolean;
  strikethrough?: boolean;
  code?: boolean;
  subscript?: boolean;
  superscript?: boolean;
  highlight?: boolean;
  /** Whether the text is shown in capitals or in small capitals, whatever its case. */
  capitals?: 'all' | 'small';
  linkHref?: string;
  /** Set by `addOutline` on a link that is a cross-reference. */
  reference?: ReferenceKind;
}

export interface Picture {
  /** The name of the file in the ZIP archive that holds the picture's bytes, followed by its edit if it has one. */
  part: string;
  edit?: PictureEdit;
  alt: string;
  title: string;
  /** The size at which the picture is shown, in pixels. */
  width?: number;
  height?: number;
  /** Once the picture is stored, the `<img>` attributes that locate it, such as `src`. */
  stored?: Record<string, string>;
}

/** A footnote or an endnote. It is inserted or deleted if its first mark is. */
export interface Note extends Tracked {
  kind: NoteKind;
  /** What tells it from the file's other notes. */
  key: string;
  /** The CSS `list-style-type` and the first number of the notes of its kind. */
  style: string;
  start: number;
}

/**
 * The start or end of a comment's or a bookmark's range. A `point` is the comment's reference mark, which Word
 * writes even for a comment with no range.
 */
export interface Anchor {
  of: 'comment' | 'bookmark';
  edge: 'start' | 'end' | 'point';
  name: string;
}

/** A Word field, such as a hyperlink or a cross-reference. */
export interface Field {
  instruction: string;
  /** Whether the file has the field's end. */
  isClosed?: boolean;
  /** The tracked change that the field as a whole belongs to. */
  tracked?: Tracked;
}

/**
 * A piece of a paragraph: text with one formatting, a picture, an equation or an anchor. The `text` of a picture or an
 * equation is the placeholder `OBJECT`, and an anchor's is empty.
 */
export interface ParagraphPiece extends Tracked {
  text: string;
  look: Look;
  /** If a change of formatting is tracked, the formatting before it. */
  was?: { look: Look; by: Revision };
  picture?: Picture;
  /** The reading that is printed above the text. All pieces under one reading have the same object. */
  ruby?: { reading: string };
  /** It has its `mathml` once `typesetEquations` has run. */
  equation?: Equation & { mathml?: string };
  anchor?: Anchor;
  /** The fields whose result this piece is part of, outermost first. */
  fields?: Field[];
  /** For the mark of a note, whose `text` is `OBJECT`, that note. */
  note?: Note;
}

/** The text of some pieces for a place that cannot show an equation, which is then its LaTeX between dollars. */
export const plainTextOf = (pieces: ParagraphPiece[]) =>
  pieces.map(({ text, equation }) => (equation ? `$${equation.latex}$` : text)).join('');

/** Where a paragraph stands in Word's numbering. */
export interface ListPlace {
  /** The id of the list definition. All items with the same counter share one count, even across lists. */
  counter: string;
  /** The id of the list (Word's `numId`) that the item belongs to. */
  instance: string;
  /** The nesting level, from 0. */
  level: number;
  /** The CSS `list-style-type` of a numbered item, or `bullet`, or `none`. */
  marker: string;
  start: number;
  /** Whether this list restarts the count at `start` for its first item on this level. */
  restarts: boolean;
  /** The levels of the list. Without them, the item is not counted, and its list begins at `start`. */
  scheme?: Scheme;
}

/** A paragraph's type and layout, as worked out from its style and properties. */
export interface ParagraphRole {
  heading?: number;
  /** Whether the heading is the document's title, which Word's table of contents leaves out. */
  isTitle?: boolean;
  list?: ListPlace;
  /** The place of a paragraph that Word counts, but that is no list item: a heading, or one with no visible number. */
  counted?: ListPlace;
  /** For a table of contents, the levels that it lists, and the entries that the file has for it. */
  contents?: { levels: string; saved: string[] };
  /**
   * Whether the paragraph is indented like list content. After a list item, it becomes a further paragraph of that
   * item.
   */
  continues?: boolean;
  quoted?: boolean;
  code?: boolean;
  /** Whether it is code with no space below, and so one line of a longer code block. */
  isTight?: boolean;
  caption?: boolean;
  /** Whether it has a bottom border or a drawn line. If it also has no text, it is a horizontal rule. */
  ruled?: boolean;
  align?: 'center' | 'right';
  rtl?: boolean;
}

/**
 * A paragraph. Its `inserted` and `deleted` apply only to the paragraph mark at its end, so they mean a tracked
 * split or join.
 */
export interface Paragraph extends Tracked {
  pieces: ParagraphPiece[];
  role: ParagraphRole;
  was?: { role: ParagraphRole; by: Revision };
  // `addOutline` sets the following, for one version of the file.
  /** A numbered item's count on its own level. */
  count?: number;
  /** The number of a heading or a clause. An item of a plain list has none. */
  numeral?: Numeral;
  entries?: Entry[];
  isUnlisted?: boolean;
}

export interface Cell extends Tracked {
  blocks: Block[];
  colspan: number;
  /** Whether the cell is the lower part of a vertically merged cell. */
  isContinued: boolean;
}

export interface Row extends Tracked {
  cells: Cell[];
  isHeader: boolean;
}

export interface Table {
  rows: Row[];
  rtl: boolean;
  /**
   * A note is a flow of blocks of its own, as a cell is. So each follows the body as a table of one cell, and whatever
   * is done to all paragraphs is done to its too.
   */
  note?: Note;
}

export type Block = Paragraph | Table;

/** A comment, or a reply to a comment. */
export interface WordComment {
  id: string;
  author: string;
  initials: string;
  date?: string;
  clock?: string;
  text: string;
  /** For a reply, the id of the comment that it answers. */
  parent?: string;
  isResolved: boolean;
}

export interface WordFile {
  blocks: Block[];
  remarks: WordComment[];
  /** The names of the bookmarks that links in the file point to. */
  targets: Set<string>;
  /** Who last saved the file, and when. */
  saved: Revision;
  /** If the file began as an editor's export, the version that was exported. */
  stamp?: Stamp;
  /** Whether LibreOffice was the program that saved it. */
  isFromLibreOffice: boolean;
}

export const isTable = (block: Block): block is Table => 'rows' in block;

/** All paragraphs in document order, including those in tables. */
export function* paragraphsIn(blocks: Block[]): Generator<Paragraph> {
  for (const block of blocks) {
    if (!isTable(block)) yield block;
    else for (const row of block.rows) for (const cell of row.cells) yield* paragraphsIn(cell.blocks);
  }
}

/** The column in which each cell of a row starts. */
export function columnsOf({ cells }: Row): number[] {
  let next = 0;
  return cells.map(({ colspan }) => (next += colspan) - colspan);
}
