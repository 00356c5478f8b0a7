// A review travels to the Word writer as HTML that holds both the old and the new text. An attribute on its
// elements gives the index of a mark, and marks name suggestions by their index in `authors`.
import type { BlockType } from '../../edits/changes/block-type.js';

export const MARK_ATTRIBUTE = 'data-rte-mark';

/** Stands for a space that HTML would swallow, since only the other version has a word beside it. */
export const KEPT_SPACE = '\ufdd0';

export interface Signed {
  author: string;
  /** In ISO 8601. */
  date: string;
}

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

export interface Mark {
  /** On a paragraph, these two are about its end. */
  inserted?: number;
  deleted?: number;
  /** They hold for what is in the element too. */
  isWhole?: true;
  was?: { by: number; format: TextLook };
  wasType?: { by: number; type: BlockType };
  opens?: MarkedRange[];
  closes?: MarkedRange[];
}

export interface Note extends Signed {
  text: string;
  /** It is the reason for a tracked change. */
  isReason?: boolean;
}

export interface ReviewMarks {
  authors: Signed[];
  marks: Mark[];
  /** For each suggestion: its comment or reason, if any, and then the replies. */
  threads: Note[][];
}
