import type { BlockRange } from '../document/block.js';
import type { Landmark, DocumentIndex } from './document-index.js';

// Anchors find a range of text again after a reload, in a document that may have been edited meanwhile. When
// the evidence is ambiguous the search fails, because applying an edit in the wrong place is worse than not
// applying it.

/** The words on each side of a quote: up to `words` of them, and never beyond its sentence. */
interface Context {
  before: string;
  after: string;
  words: number;
}

/**
 * Describes a range so that it can be found in a changed copy of its document. Anchors are stored as plain
 * JSON.
 */
export interface Anchor {
  /** The text of the range. */
  quote: string;
  /**
   * The words around the quote. They are recorded only if they made it unique in the document, since a context
   * that was already ambiguous cannot identify it later.
   */
  context?: Context;
  /** The hash of the text of the range's block. `offset` is where the range starts in that block. */
  block: string;
  offset: number;
  /** A few words from across the block, by which the block is recognised after it has been reworded. */
  sample: string[];
  /** How many blocks had exactly this block's text. `nth` says which of them this block was, counting from 0. */
  twins: number;
  nth: number;
  /** The nearest block with unique text above this block. `below` is the same in the other direction. */
  above: Landmark;
  below: Landmark;
}

/**
 * Why an anchor was not found: its block is there but its text `changed`, the text is `missing` altogether, or
 * the matches are `ambiguous`.
 */
export type Loss = 'changed' | 'missing' | 'ambiguous';

/** The numbers of context words to try, in order, until the quote is unique. */
const CONTEXT_WIDTHS = [3, 60];
/** The most characters of context for each word. This bounds the context in scripts written without spaces. */
const LETTERS_PER_WORD = 12;
/**
 * A table cell with fewer characters than this, such as a year, could recur in another row, so it needs a
 * landmark to be found.
 */
const SHORTEST_CELL = 16;
const SAMPLE_SIZE = 8;
const SENTENCE_END = /[.!?…]["”’)\]]*(?:\[\w+\])*\s+|[。！？\n]/g;

function contextAt(index: DocumentIndex, { block, from, to }: BlockRange, words: number): Context {
  const [text, reach] = [index.texts[block]!, words * LETTERS_PER_WORD];
  const lead = text
    .slice(Math.max(0, from - reach), from)
    .split(SENTENCE_END)
    .at(-1)!;
  const endsSentence = /[.!?…。！？]$/.test(text.slice(from, to)) && !/\S/.test(text.charAt(to));
  const trail = endsSentence ? '' : `${text.slice(to, to + reach)} `.split(SENTENCE_END)[0]!;
  return {
    before: lead
      .split(/(?<=\s)(?=\S)/)
      .slice(-words)
      .join(''),
    after: trail
      .trimEnd()
      .split(/(?<=\S)(?=\s)/)
      .slice(0, words)
      .join(''),
    words,
  };
}

/**
 * Yields each place where the quote has exactly this context. A match that is part of a longer word or sentence
 * is skipped.
 */
function* placesIn(index: DocumentIndex, quote: string, context: Context): Generator<BlockRange> {
  const reach = context.words * LETTERS_PER_WORD;
  // A shortcut that rejects most false matches before `contextAt` would: a context that is not at its maximum
  // length never stops in the middle of a word.
  const continuesWord = (side: string, neighbour = '') => side.length < reach && /[a-z]/i.test(neighbour);
  for (const { block, from, to } of index.search(context.before + quote + context.after)) {
    const text = index.texts[block]!;
    if (continuesWord(context.before, text[from - 1]) || continuesWord(context.after, text[to])) continue;
    const range = { block, from: from + context.before.length, to: to - context.after.length };
    const { before, after } = contextAt(index, range, context.words);
    if (before === context.before && after === context.after) yield range;
  }
}

function sampleOf(text: string): string[] {
  const words = [...new Set(text.match(/[\p{L}\p{N}]{4,12}/gu))];
  return words.filter((_, at) => at % Math.ceil(words.length / SAMPLE_SIZE) === 0);
}

/** Whether a block's text contains at least half of the anchor's sample words. */
function resembles(text: string | undefined, { sample }: Anchor): boolean {
  return !!text?.trim() && 2 * sample.filter((word) => text.includes(word)).length >= sample.length;
}

function isShortCell({ blocks }: DocumentIndex, block: number): boolean {
  return blocks[block]!.frame === 'table' && blocks[block]!.text.length < SHORTEST_CELL;
}

/** The shortest context that makes the quote unique in the document, if there is one. */
function uniqueContext(index: DocumentIndex, range: BlockRange, quote: string): Context | undefined {
  if (!quote || isShortCell(index, range.block)) return undefined;
  for (const words of CONTEXT_WIDTHS) {
    const context = contextAt(index, range, words);
    const [place, second] = placesIn(index, quote, context);
    if (place && !second) return context;
  }
  return undefined;
}

/**
 * Creates the anchor for a range. If `previous`, the range's last anchor, shows that the block is unchanged,
 * its context is reused, which saves searching the document.
 */
export function anchorAt(index: DocumentIndex, range: BlockRange, previous?: Anchor): Anchor {
  const quote = index.texts[range.block]!.slice(range.from, range.to);
  const block = index.hashes[range.block]!;
  const twins = index.placesOf(block);
  const isSame =
    previous?.block === block && previous.twins === twins.length && previous.offset === range.from;
  const context = isSame ? previous.context : uniqueContext(index, range, quote);
  return {
    quote,
    ...(context && { context }),
    block,
    offset: range.from,
    sample: isSame ? previous.sample : sampleOf(index.texts[range.block]!),
    twins: twins.length,
    nth: twins.indexOf(range.block),
    above: index.landmark(range.block, -1),
    below: index.landmark(range.block, 1),
  };
}

/** Finds an anchor's range in a document, or returns why it cannot be found with certainty. */
export function findAnchor(index: DocumentIndex, anchor: Anchor): BlockRange | Loss {
  const { quote, context, offset } = anchor;
  // Each landmark predicts where the block is now. If the two agree, that position is the block's `slot`.
  const [above, below] = [index.blockFrom(anchor.above, -1), index.blockFrom(anchor.below, 1)];
  const slot = above === below ? above : undefined;
  const isAtLandmark = ({ block }: BlockRange) => block === above || block === below;
  const twins = index
    .placesOf(anchor.block)
    .map((block) => ({ block, from: offset, to: offset + quote.length }));

  const inSlot = twins.find(({ block }) => block === slot);
  if (inSlot) return inSlot;

  const places = context ? [...placesIn(index, quote, context)] : twins;
  if (!places.length) return slot === undefined ? 'missing' : 'changed';
  // If a reworded version of the block is still in the old position, a match elsewhere is probably a copy.
  if (slot !== undefined && resembles(index.texts[slot], anchor) && !places.some(isAtLandmark))
    return 'ambiguous';

  if (context || anchor.twins === 1) {
    const needsLandmark = places.length > 1 || isShortCell(index, places[0]!.block);
    const [place, second] = needsLandmark ? places.filter(isAtLandmark) : places;
    return place && !second ? place : 'ambiguous';
  }
  // The block was one of several identical ones. It is trusted only if their number is the same and a landmark
  // agrees.
  const sameInOrder = twins.length === anchor.twins ? twins[anchor.nth] : undefined;
  return sameInOrder && isAtLandmark(sameInOrder) ? sameInOrder : 'ambiguous';
}

/**
 * The block that an anchor's block has become, if exactly one that resembles it stands where a landmark says. An anchor
 * whose nearest words occur more than once has none, since a slightly different wording could be the other place.
 */
export function rewordedBlockOf(index: DocumentIndex, anchor: Anchor): number | undefined {
  if (anchor.context?.words !== CONTEXT_WIDTHS[0]) return undefined;
  const [above, below] = [index.blockFrom(anchor.above, -1), index.blockFrom(anchor.below, 1)];
  const [block, second] = [...new Set([above, below])].filter(
    (each) => each !== undefined && resembles(index.texts[each], anchor),
  );
  return second === undefined ? block : undefined;
}

/** Creates an anchor that is never found, for text that was deleted before it could be anchored. */
export function anchorOfNothing(quote: string): Anchor {
  const nowhere = { hash: '-', distance: 0 };
  return { quote, block: '-', offset: 0, sample: [], twins: 0, nth: 0, above: nowhere, below: nowhere };
}
