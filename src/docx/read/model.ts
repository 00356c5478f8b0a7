// A Word file as it is read: both what it said before its tracked changes, and what it says with them.

export interface Revision {
  author: string;
  /** In ISO 8601. */
  date?: string;
  /** The two ends of a move share this. */
  move?: string;
}

export interface Tracked {
  inserted?: Revision;
  deleted?: Revision;
}

/** The formatting of text, by the names of the editor's model. */
export interface Look {
  bold?: boolean;
  italic?: boolean;
  underline?: boolean;
  strikethrough?: boolean;
  code?: boolean;
  subscript?: boolean;
  superscript?: boolean;
  highlight?: boolean;
  linkHref?: string;
}

export interface Picture {
  /** The part with its bytes. */
  part: string;
  alt: string;
  title: string;
  /** In pixels. */
  width?: number;
  height?: number;
  /** Its `src`, and whatever else says where it is, once it is stored. */
  stored?: Record<string, string>;
}

/** An end of a comment's or a bookmark's range. A `point` is where a comment's sign stands. */
export interface Anchor {
  of: 'comment' | 'bookmark';
  edge: 'start' | 'end' | 'point';
  name: string;
}

/** Text of one look. A picture has the text `OBJECT`, and an anchor has none. */
export interface Piece extends Tracked {
  text: string;
  look: Look;
  /** Its look before a tracked change. */
  was?: { look: Look; by: Revision };
  picture?: Picture;
  anchor?: Anchor;
}

export interface ListPlace {
  /** Items with the same counter count on from each other. */
  counter: string;
  /** Items of one instance are one list. */
  instance: string;
  /** From 0. */
  level: number;
  /** A `list-style-type`, or `bullet`. */
  marker: string;
  start: number;
  /** The instance counts this level afresh. */
  restarts: boolean;
}

/** What a paragraph is. */
export interface Role {
  heading?: number;
  list?: ListPlace;
  /** It is a further paragraph of the list item before it, if there is one. */
  continues?: boolean;
  quoted?: boolean;
  code?: boolean;
  /** No space parts it from the next of its kind. */
  isTight?: boolean;
  caption?: boolean;
  /** With no text, it is a horizontal line. */
  ruled?: boolean;
  align?: 'center' | 'right';
  rtl?: boolean;
}

/** What is `inserted` or `deleted` here is its end, which parts it from the next. */
export interface Paragraph extends Tracked {
  pieces: Piece[];
  role: Role;
  was?: { role: Role; by: Revision };
}

export interface Cell extends Tracked {
  blocks: Block[];
  colspan: number;
  /** It is the lower part of the cell above. */
  isContinued: boolean;
}

export interface Row extends Tracked {
  cells: Cell[];
  isHeader: boolean;
}

export interface Table {
  rows: Row[];
  rtl: boolean;
}

export type Block = Paragraph | Table;

export interface Remark {
  id: string;
  author: string;
  initials: string;
  date?: string;
  text: string;
  /** The id of the comment that it answers. */
  parent?: string;
  isResolved: boolean;
}

export interface WordFile {
  blocks: Block[];
  remarks: Remark[];
  /** The bookmarks that links lead to. */
  targets: Set<string>;
  /** Who saved it last, and when. */
  saved: Revision;
}

export const isTable = (block: Block): block is Table => 'rows' in block;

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
