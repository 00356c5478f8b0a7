// Word knows tracked changes and comments, but not which of them are one suggestion. So an exported review numbers
// its suggestions, in the two places that Word and LibreOffice both keep: hidden bookmarks, and a comment's initials.

/** What a suggestion does within a bookmark: it changes `words`, only their `format`, or a `paragraph`'s type. */
export type Aspect = 'words' | 'format' | 'paragraph';

const ASPECTS: Aspect[] = ['words', 'format', 'paragraph'];

export const bookmarkFor = (number: number, aspect: Aspect, nth: number) => `_Rte${number}${aspect[0]}${nth}`;

export function tagOfBookmark(name: string): { number: number; aspect: Aspect } | undefined {
  const [, number, letter] = /^_Rte(\d+)([wfp])\d+$/.exec(name) ?? [];
  return letter
    ? { number: Number(number), aspect: ASPECTS.find(([first]) => first === letter)! }
    : undefined;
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
