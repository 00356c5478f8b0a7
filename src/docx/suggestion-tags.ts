// Word has tracked changes and comments, but cannot record which of them form one suggestion. So an export writes
// each suggestion's number in two places that both Word and LibreOffice preserve: the names of hidden bookmarks, and
// the initials of comments. Such a number is called a tag, and the import reads it back.

import { type BlockType, isBlockType } from '../edits/changes/block-type.js';

/** What a suggestion changes within a bookmark: the `words`, only their `format`, or the type of a `paragraph`. */
export type Aspect = 'words' | 'format' | 'paragraph';

const ASPECTS: Aspect[] = ['words', 'format', 'paragraph'];

export interface BookmarkTag {
  /** The suggestion's index in the export. */
  number: number;
  aspect: Aspect;
  /**
   * The paragraph's new type. It is stored here because LibreOffice loses the style of a paragraph that follows a
   * deleted one.
   */
  type?: BlockType;
}

/**
 * A bookmark name such as `_Rte3w7`. Word hides names that start with an underscore, and `nth` makes the name
 * unique.
 */
export function bookmarkFor({ number, aspect, type }: BookmarkTag, nth: number): string {
  return `_Rte${number}${aspect[0]}${nth}${type ? `_${type.as}${type.level}${type.quoted ? 'q' : ''}` : ''}`;
}

export function tagOfBookmark(name: string): BookmarkTag | undefined {
  const [, number, letter, as, level, quoted] =
    /^_Rte(\d+)([wfp])\d+(?:_([a-z]+)(\d)(q)?)?$/.exec(name) ?? [];
  const [aspect, type] = [
    ASPECTS.find(([first]) => first === letter),
    { as, level: Number(level), quoted: !!quoted },
  ];
  return (
    aspect && {
      number: Number(number),
      aspect,
      type: as && isBlockType(type) ? (type as BlockType) : undefined,
    }
  );
}

/** The bookmark around the words in a note that a thread is about. The comments themselves stand at the note's mark. */
export const bookmarkForThread = (number: number) => `_RteThread${number}`;

/**
 * A comment's initials, such as `AB#3`: up to two letters, because Word allows only nine characters, and the tag. A
 * colon in place of `#` says that the comment is the reason for a tracked change.
 */
export function initialsFor(author: string, number: number, isReason: boolean): string {
  const letters = author.match(/(?<![\p{L}\p{M}])\p{L}/gu) ?? [];
  return `${letters
    .filter(({ length }) => length === 1)
    .slice(0, 2)
    .join('')}${isReason ? ':' : '#'}${number}`;
}

export function tagOfInitials(initials: string): { number: number; isReason: boolean } | undefined {
  const [, sign, number] = /([:#])(\d+)$/.exec(initials) ?? [];
  return sign ? { number: Number(number), isReason: sign === ':' } : undefined;
}

/**
 * The colour of the export's borders. The import takes a left border of this colour to mean that a paragraph is
 * quoted.
 */
export const LINE_COLOR = 'BFC5CE';
