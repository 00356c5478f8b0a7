// Suggestions reach the Word writer as HTML that holds both the old and the new text. An attribute on its elements
// gives the index of a `Mark`, and a mark names each suggestion by its index in `authors`.

import type { BlockType } from '../../edits/changes/block-type.js';

export const MARK_ATTRIBUTE = 'data-rte-mark';

/**
 * A placeholder for a space that HTML would collapse, as when a deleted space stands beside an inserted one. The
 * Word writer turns it back into a space.
 */
export const KEPT_SPACE = '\ufdd0';

export interface Attribution {
  author: string;
  /** The date in ISO 8601. */
  date: string;
}

/** A range in the Word file: a named bookmark, or the comments of the thread with this index. */
export type MarkedRange = { bookmark: string } | { thread: number };

/** The formatting whose changes Word tracks. */
export interface TextLook {
  bold?: boolean;
  italic?: boolean;
  underline?: boolean;
  strike?: boolean;
  script?: 'sub' | 'super';
  code?: boolean;
}

/** The tracked changes on one element or text. Each number is the index of a suggestion. */
export interface Mark {
  /** On a paragraph, `inserted` and `deleted` apply only to the paragraph mark at its end. */
  inserted?: number;
  deleted?: number;
  /** Set if `inserted` and `deleted` also apply to the element's content, as for a picture with its caption. */
  isWhole?: true;
  /** The text's formatting before the suggestion `by` changed it. */
  was?: { by: number; format: TextLook };
  /** The paragraph's type before the suggestion `by` changed it. */
  wasType?: { by: number; type: BlockType };
  /** The ranges that start before this node. `closes` has those that end after it. */
  opens?: MarkedRange[];
  closes?: MarkedRange[];
}

/** One comment of a thread. */
export interface Note extends Attribution {
  text: string;
  /** Whether the text is the reason given for a tracked change, and not a comment of its own. */
  isReason?: boolean;
}

export interface ReviewMarks {
  /** The author and date of each suggestion. */
  authors: Attribution[];
  marks: Mark[];
  /** For each suggestion: its comment or reason, if any, and then the replies. */
  threads: Note[][];
}
