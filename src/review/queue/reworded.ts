// Finds a span whose sentence was reworded around it, as when someone else has accepted a suggestion nearby. Its anchor
// then fits nowhere, although its own words still stand. It also finds a span whose sentence was moved.

import type { Span } from '../../edits/changes/span.js';
import { commonItems } from '../../edits/diff/matching.js';
import { type Token, isWhiteSpace, tokenize } from '../../edits/diff/tokens.js';
import { type BlockRange, textOf } from '../../edits/document/block.js';
import { type Anchor, rewordedBlockOf } from '../../edits/anchors/anchors.js';
import type { DocumentIndex } from '../../edits/anchors/document-index.js';

/** How many characters may have been added within a span's surroundings. A wider match is made of unrelated words. */
const MOST_ADDED = 80;

const tokensOf = (text: string) => tokenize(text).filter((token) => !isWhiteSpace(token));
const countIn = (text: string, quote: string) => text.split(quote).length - 1;

/**
 * Aligns the span and its surroundings, word by word, with the block that has its anchor's place. The span's own text
 * must be unchanged, unless it is a comment's, of which half is enough.
 */
export function findReworded(
  index: DocumentIndex,
  anchor: Anchor,
  { prefix, runs, suffix }: Span,
  isComment: boolean,
): BlockRange | undefined {
  const block = rewordedBlockOf(index, anchor);
  if (block === undefined) return undefined;
  const [text, old] = [index.texts[block]!, (prefix + textOf(runs) + suffix).replaceAll('\u00a0', ' ')];
  const [start, end] = [prefix.length, old.length - suffix.length];
  const [before, now, quote] = [tokensOf(old), tokensOf(text), old.slice(start, end)];
  const textsOf = (tokens: Token[]) => tokens.map((token) => token.text);
  const pairs = commonItems(textsOf(before), textsOf(now)).map(([a, b]) => [before[a]!, now[b]!] as const);
  const isInside = ({ from, to }: Token) => from < end && start < to;
  const inside = pairs.filter(([token]) => isInside(token));
  const isWord = ({ kind }: Token) => kind === 'word';
  const [keptWords, words] = [pairs.filter(([token]) => isWord(token)), before.filter(isWord)];
  if (!inside.length || 2 * keptWords.length < words.length) return undefined;
  const matched = text.slice(pairs[0]![1].from, pairs.at(-1)![1].to);
  if (matched.length > old.length + MOST_ADDED) return undefined;

  const [[first, firstNow], [last, lastNow]] = [inside[0]!, inside.at(-1)!];
  const [from, to] = [firstNow.from - (first.from - start), lastNow.to + (end - last.to)];
  if (isComment) {
    const isEnough = 2 * inside.length >= before.filter(isInside).length;
    // Where a word at either end has changed, the range takes in all of the word that stands there now.
    const covered = now.filter((token) => token.from < to && from < token.to);
    return isEnough ? { block, from: covered[0]!.from, to: covered.at(-1)!.to } : undefined;
  }
  // If the quote has come or gone elsewhere in its surroundings, the alignment may have taken one for another.
  const isCertain = text.slice(from, to) === quote && countIn(matched, quote) === countIn(old, quote);
  return from >= 0 && isCertain ? { block, from, to } : undefined;
}

/** The fewest characters by which moved words are recognised. A shorter phrase may recur by chance. */
const SHORTEST_MOVED = 12;

/** Finds an anchor's words, with those around them in their sentence, if they stand once anywhere in the document. */
export function findMoved(index: DocumentIndex, { quote, context }: Anchor): BlockRange | undefined {
  const phrase = context ? context.before + quote + context.after : '';
  if (!context || phrase.length < SHORTEST_MOVED) return undefined;
  // A space at the edge of a sentence is often left behind when the sentence is cut.
  const [place, second] = index.search(phrase.trim());
  if (!place || second) return undefined;
  const from = place.from - (phrase.length - phrase.trimStart().length) + context.before.length;
  return {
    block: place.block,
    from: Math.max(from, place.from),
    to: Math.min(from + quote.length, place.to),
  };
}
