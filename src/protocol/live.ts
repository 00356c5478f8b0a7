import type { Suggestion } from './types.js';

/** The `actionId` of the suggestions that come from checking the text as the writer types. */
export const LIVE = 'live';

/**
 * Whether a suggestion comes from checking as the writer types. Such a suggestion is never stored, shared or exported.
 */
export const isLiveFinding = ({ suggestion }: { suggestion: Pick<Suggestion, 'actionId'> }) =>
  suggestion.actionId === LIVE;

/**
 * The misspelt word, if a suggestion replaces one word of at least three characters, and changes more than its case or
 * the punctuation around it.
 */
export function misspeltWordOf({
  original,
  text,
}: Pick<Suggestion, 'original' | 'text'>): string | undefined {
  const lettersOf = (words: string) => words.toLowerCase().replace(/^\P{L}+|\P{L}+$/gu, '');
  const isWord = /^\p{L}[\p{L}\p{M}'’-]+[\p{L}\p{M}]$/u.test(original);
  return isWord && text && lettersOf(original) !== lettersOf(text) ? original : undefined;
}
