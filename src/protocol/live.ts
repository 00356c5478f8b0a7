import type { Suggestion } from './types.js';

export const LIVE = 'live';

/** A finding of live checking. It is the writer's own business: never stored, shared or exported. */
export const isLive = ({ suggestion }: { suggestion: Pick<Suggestion, 'actionId'> }) =>
  suggestion.actionId === LIVE;

/** The word that a finding takes for misspelt, if it is about no more than that. */
export function misspeltWordOf({
  original,
  text,
}: Pick<Suggestion, 'original' | 'text'>): string | undefined {
  const lettersOf = (words: string) => words.toLowerCase().replace(/^\P{L}+|\P{L}+$/gu, '');
  const isWord = /^\p{L}[\p{L}\p{M}'’-]+[\p{L}\p{M}]$/u.test(original);
  return isWord && text && lettersOf(original) !== lettersOf(text) ? original : undefined;
}
