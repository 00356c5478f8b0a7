// Word knows tracked changes and comments, but not which of them are one suggestion. So an exported review numbers
// its suggestions, in the two places that Word and LibreOffice both keep: hidden bookmarks, and a comment's initials.
import { type BlockType, isBlockType } from '../edits/changes/block-type.js';

/** What a suggestion does within a bookmark: it changes `words`, only their `format`, or a `paragraph`'s type. */
export type Aspect = 'words' | 'format' | 'paragraph';

const ASPECTS: Aspect[] = ['words', 'format', 'paragraph'];

export interface BookmarkTag {
  number: number;
  aspect: Aspect;
  /** What a paragraph becomes. LibreOffice loses the style of one that follows a deleted paragraph. */
  type?: BlockType;
}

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

/** Word allows nine characters. */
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

/** Of the export's lines. One beside a paragraph says that it is in a quote, whatever its style. */
export const LINE_COLOR = 'BFC5CE';
