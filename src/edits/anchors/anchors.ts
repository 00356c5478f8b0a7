import type { BlockRange } from '../document/block.js';
import type { Landmark, DocumentIndex } from './document-index.js';

/** The words on each side of a quote: up to `words` of them, and never beyond its sentence. */
interface Context {
  before: string;
  after: string;
  words: number;
}

/** Describes a range so that it can be found in a changed copy of its document. Plain JSON, and stored. */
export interface Anchor {
  quote: string;
  /** Present only if it singled out the quote at the time. What was ambiguous then proves nothing later. */
  context?: Context;
  /** The hash of its block, and its offset there. */
  block: string;
  offset: number;
  /** Some words from all over its block, to recognise that block once it is reworded. */
  sample: string[];
  /** How many blocks had that same text, and which of them it was. */
  twins: number;
  nth: number;
  above: Landmark;
  below: Landmark;
}

export type Loss = 'changed' | 'missing' | 'ambiguous';

const CONTEXT_WIDTHS = [3, 60];
/** Stands in for a word in scripts written without spaces. */
const LETTERS_PER_WORD = 12;
/** A short cell, such as a year, easily turns up again in another row. */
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

/** The places where the quote stands in exactly this context: not inside longer words, or a longer sentence. */
function* placesIn(index: DocumentIndex, quote: string, context: Context): Generator<BlockRange> {
  const reach = context.words * LETTERS_PER_WORD;
  // A quick way to the same answer: a context takes in the letters beside it, unless it is at its full length.
  const runsOn = (side: string, neighbour = '') => side.length < reach && /[a-z]/i.test(neighbour);
  for (const { block, from, to } of index.search(context.before + quote + context.after)) {
    const text = index.texts[block]!;
    if (runsOn(context.before, text[from - 1]) || runsOn(context.after, text[to])) continue;
    const range = { block, from: from + context.before.length, to: to - context.after.length };
    const { before, after } = contextAt(index, range, context.words);
    if (before === context.before && after === context.after) yield range;
  }
}

function sampleOf(text: string): string[] {
  const words = [...new Set(text.match(/[\p{L}\p{N}]{4,12}/gu))];
  return words.filter((_, at) => at % Math.ceil(words.length / SAMPLE_SIZE) === 0);
}

function resembles(text: string | undefined, { sample }: Anchor): boolean {
  return !!text?.trim() && 2 * sample.filter((word) => text.includes(word)).length >= sample.length;
}

function isShortCell({ blocks }: DocumentIndex, block: number): boolean {
  return blocks[block]!.frame === 'table' && blocks[block]!.text.length < SHORTEST_CELL;
}

function tellingContext(index: DocumentIndex, range: BlockRange, quote: string): Context | undefined {
  if (!quote || isShortCell(index, range.block)) return undefined;
  for (const words of CONTEXT_WIDTHS) {
    const context = contextAt(index, range, words);
    const [place, rival] = placesIn(index, quote, context);
    if (place && !rival) return context;
  }
  return undefined;
}

/** `previous` is the range's last anchor, which saves a search of the document if its block is still the same. */
export function anchorAt(index: DocumentIndex, range: BlockRange, previous?: Anchor): Anchor {
  const quote = index.texts[range.block]!.slice(range.from, range.to);
  const block = index.hashes[range.block]!;
  const twins = index.placesOf(block);
  const isSame =
    previous?.block === block && previous.twins === twins.length && previous.offset === range.from;
  const context = isSame ? previous.context : tellingContext(index, range, quote);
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

/** Finds an anchor's range, but only where nothing else could be meant. */
export function findAnchor(index: DocumentIndex, anchor: Anchor): BlockRange | Loss {
  const { quote, context, offset } = anchor;
  const [above, below] = [index.blockFrom(anchor.above, -1), index.blockFrom(anchor.below, 1)];
  const slot = above === below ? above : undefined;
  const isMarked = ({ block }: BlockRange) => block === above || block === below;
  const twins = index
    .placesOf(anchor.block)
    .map((block) => ({ block, from: offset, to: offset + quote.length }));

  const inSlot = twins.find(({ block }) => block === slot);
  if (inSlot) return inSlot;

  const places = context ? [...placesIn(index, quote, context)] : twins;
  if (!places.length) return slot === undefined ? 'missing' : 'changed';
  // Its block still stands in the old place, reworded, so a match elsewhere is a copy.
  if (slot !== undefined && resembles(index.texts[slot], anchor) && !places.some(isMarked))
    return 'ambiguous';

  if (context || anchor.twins === 1) {
    const needsLandmark = places.length > 1 || isShortCell(index, places[0]!.block);
    const [place, rival] = needsLandmark ? places.filter(isMarked) : places;
    return place && !rival ? place : 'ambiguous';
  }
  const sameInOrder = twins.length === anchor.twins ? twins[anchor.nth] : undefined;
  return sameInOrder && isMarked(sameInOrder) ? sameInOrder : 'ambiguous';
}

/** For words that were gone before they could be anchored. It is never found. */
export function anchorOfNothing(quote: string): Anchor {
  const nowhere = { hash: '-', distance: 0 };
  return { quote, block: '-', offset: 0, sample: [], twins: 0, nth: 0, above: nowhere, below: nowhere };
}
