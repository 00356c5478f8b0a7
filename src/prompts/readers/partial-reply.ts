// Recognises a plain-text reply that holds only the blocks that the model changed, and finds the segment that
// each replaces.

import { untaggedText } from '../../edits/document/tags.js';
import { escapeText } from '../../html/serialise.js';
import { isMenuMode, modeOf } from '../../protocol/modes/index.js';
import { invalidReply } from '../../protocol/response.js';
import type { Segment } from '../../protocol/types.js';
import type { SentRequest } from './reader.js';

/** The least similarity, by shared trigrams, at which a new block counts as a version of an old one. */
const MIN_SIMILARITY = 0.5;
/** How much higher the best match's similarity must be than the second best's. */
const CLEAR_LEAD = 0.1;
/**
 * A block of up to this many characters counts as short. One corrected word can change most of such a block, so two
 * short blocks at the same position are taken to match. Differences in length up to this number are ignored too.
 */
const SHORT = 16;
/** With more pairs of old and new blocks than this, no matching is tried. */
const MOST_PAIRS = 250_000;

const bytesIn = (text: string) => new TextEncoder().encode(text).length;

interface Block {
  text: string;
  /** Every sequence of three characters in the text, in lower case. */
  trigrams: Set<string>;
}

function blockOf(text: string): Block {
  const padded = ` ${text.toLowerCase().replace(/\s+/g, ' ')} `;
  return {
    text,
    trigrams: new Set(Array.from({ length: padded.length - 2 }, (_, at) => padded.slice(at, at + 3))),
  };
}

/**
 * Returns the similarity of two blocks from 0 to 1 (the Dice coefficient of their trigrams). It is 0 if the
 * new block has less than the share `least` of the old length, as an excerpt does, or is over a third longer,
 * as joined blocks are.
 */
function likeness(old: Block, next: Block, least: number): number {
  const growth = next.text.length - old.text.length;
  if (Math.abs(growth) > SHORT && (growth < (least - 1) * old.text.length || growth > old.text.length / 3)) {
    return 0;
  }
  let shared = 0;
  for (const run of next.trigrams) if (old.trigrams.has(run)) shared++;
  return (2 * shared) / (old.trigrams.size + next.trigrams.size);
}

/**
 * Returns the index of the old block that each new block replaces, or `undefined` unless every match is clear
 * and no old block is matched twice.
 */
function place(olds: Block[], blocks: Block[], least: number): number[] | undefined {
  if (olds.length * blocks.length > MOST_PAIRS) return undefined;
  const places = blocks.map((block) => {
    const scores = olds.map((old) => likeness(old, block, least));
    const [best = 0, second = 0] = scores.toSorted((a, b) => b - a);
    return best >= MIN_SIMILARITY && best - second >= CLEAR_LEAD ? scores.indexOf(best) : -1;
  });
  return places.includes(-1) || new Set(places).size < places.length ? undefined : places;
}

/**
 * A model that is told to give only the segments that it changes may do so but omit their tags. Read as the
 * whole text, such a reply would delete the rest. This returns the reply's blocks as segments, or `undefined`
 * if the reply is the whole text. It throws if the reply is partial and cannot be matched.
 */
export function asPartialReply(
  result: string,
  { mode, segments, source }: SentRequest,
): Segment[] | undefined {
  if (!isMenuMode(mode) || !segments.length) return undefined;
  const { changes } = modeOf(mode)!;
  const isProofreading = changes === 'little';
  const least = isProofreading ? 0.8 : 0.4;
  const olds = segments.map((segment) => blockOf(untaggedText([segment]).trim()));
  // When proofreading, a first line that ends with a colon is the model's introduction, unless the writer's
  // text has such a line.
  const text = isProofreading && !/:$/m.test(source) ? result.replace(/^.*:\n+(?=\S)/, '') : result;
  const readings = [/\n\s*\n/, /\n+/].map((gap) => text.split(gap).map((part) => blockOf(part.trim())));

  const restates = (next: Block, at: number) =>
    Math.max(next.text.length, olds[at]!.text.length) <= SHORT ||
    likeness(olds[at]!, next, least) >= MIN_SIMILARITY;
  const isWhole = (blocks: Block[]) =>
    isProofreading ? blocks.length === olds.length && blocks.every(restates) : blocks.length >= olds.length;
  const toSegments = (blocks: Block[], places = blocks.map((_, at) => at)) =>
    blocks.flatMap(({ text }, at) => {
      const index = places[at]!;
      return text === olds[index]!.text ? [] : { id: segments[index]!.id, text: escapeText(text) };
    });
  const whole = readings.find(isWhole);
  if (whole) return text === result ? undefined : toSegments(whole);

  for (const blocks of readings) {
    const places = place(olds, blocks, least);
    if (!places) continue;
    const changed = toSegments(blocks, places);
    // Outside proofreading, a reply that only repeats some blocks unchanged means that the other blocks are
    // to be deleted.
    return isProofreading || changed.length ? changed : undefined;
  }
  const isFragment = changes !== 'shorter' && bytesIn(result) < bytesIn(source) / 3;
  if (isProofreading || isFragment) throw invalidReply('it does not say which passages it changes');
  return undefined;
}
