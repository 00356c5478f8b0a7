import type { Gap } from './matching.js';
import type { Sides } from './origins.js';
import { PLAIN } from '../document/style.js';
import { type Token, isWhiteSpace } from './tokens.js';

/** A phrase that the reply removed from one place and wrote again in another. */
interface MovedPhrase {
  old: Token[];
  next: Token[];
}

const MAX_COMPARISONS = 1_000_000;

/** The phrases among the tokens that make up one complete formatted run, such as the whole text of a link. */
function formattedPhrases(tokens: Token[], styles: string[]): Token[][] {
  const phrases: Token[][] = [];
  tokens.forEach((token, at) => {
    if (at > 0 && styles[token.from] === styles[tokens[at - 1]!.from]) phrases.at(-1)!.push(token);
    else phrases.push([token]);
  });
  return phrases.filter((phrase) => {
    const [from, to] = [phrase[0]!.from, phrase.at(-1)!.to];
    const style = styles[from];
    return (
      style !== PLAIN &&
      styles[from - 1] !== style &&
      styles[to] !== style &&
      styles[to - 1] === style &&
      !isWhiteSpace(phrase[0]!) &&
      phrase.some((token) => token.kind === 'word')
    );
  });
}

/**
 * Finds unformatted words that have moved to where formatted text was, and would otherwise inherit that
 * formatting. Only words that occur once in each text count.
 */
function plainWordsAtRisk({ oldText, old, next }: Sides, gaps: Gap[]): Token[][] {
  const isPlain = ({ from, to }: Token) => oldText.styles.slice(from, to).every((style) => style === PLAIN);
  const removedIn = (gap: Gap) => old.slice(gap.oldFrom, gap.oldTo);
  const isOnce = (tokens: Token[], { text }: Token) =>
    tokens.filter((token) => token.text === text).length === 1;
  return gaps
    .filter((gap) => !removedIn(gap).every(isPlain))
    .flatMap((gap) => next.slice(gap.newFrom, gap.newTo))
    .filter((token) => token.kind === 'word' && isOnce(next, token) && isOnce(old, token))
    .map(({ text }) => gaps.flatMap(removedIn).filter((token) => token.text === text && isPlain(token)))
    .filter((phrase) => phrase.length);
}

/**
 * Finds phrases that have moved, so that a link or other formatting follows its words when a plain-text reply
 * reorders them.
 */
export function findMoves(sides: Sides, gaps: Gap[]): MovedPhrase[] {
  const { oldText, old, next } = sides;
  const phrases = gaps.flatMap((gap) => formattedPhrases(old.slice(gap.oldFrom, gap.oldTo), oldText.styles));
  const added = gaps.map((gap) => next.slice(gap.newFrom, gap.newTo));
  const taken = new Set<Token>();
  const plain = old.length * next.length < MAX_COMPARISONS ? plainWordsAtRisk(sides, gaps) : [];
  return [...phrases, ...plain].flatMap((phrase) => {
    const places = added.flatMap((tokens) =>
      tokens.flatMap((_, at) =>
        phrase.every((token, step) => tokens[at + step]?.text === token.text)
          ? [tokens.slice(at, at + phrase.length)]
          : [],
      ),
    );
    const [place] = places;
    if (!place || places.length > 1 || place.some((token) => taken.has(token))) return [];
    for (const token of place) taken.add(token);
    return [{ old: phrase, next: place }];
  });
}
