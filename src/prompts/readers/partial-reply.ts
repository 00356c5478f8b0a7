import { escapeText, untaggedText } from '../../edits/document/tags.js';
import { isMenuMode, modeOf } from '../../protocol/modes/index.js';
import { invalidReply } from '../../protocol/response.js';
import type { Segment } from '../../protocol/types.js';
import type { Sent } from './reader.js';

/** The share of three-letter runs that two versions of one block have in common, at least. */
const ALIKE = 0.5;
/** How far the best match must be ahead of the next. */
const CLEAR_LEAD = 0.1;
/** One corrected word can change most of a block that is this short. */
const SHORT = 16;
const MOST_PAIRS = 250_000;

const bytesIn = (text: string) => new TextEncoder().encode(text).length;

interface Block {
  text: string;
  runs: Set<string>;
}

function blockOf(text: string): Block {
  const padded = ` ${text.toLowerCase().replace(/\s+/g, ' ')} `;
  return {
    text,
    runs: new Set(Array.from({ length: padded.length - 2 }, (_, at) => padded.slice(at, at + 3))),
  };
}

/** From 0 to 1. A block under `least` of the old one's length is an excerpt, and one far over it a merger. */
function likeness(old: Block, next: Block, least: number): number {
  const growth = next.text.length - old.text.length;
  if (Math.abs(growth) > SHORT && (growth < (least - 1) * old.text.length || growth > old.text.length / 3)) {
    return 0;
  }
  let shared = 0;
  for (const run of next.runs) if (old.runs.has(run)) shared++;
  return (2 * shared) / (old.runs.size + next.runs.size);
}

/** For each new block, the index of the old one that it restates. `undefined` unless all are certain. */
function place(olds: Block[], blocks: Block[], least: number): number[] | undefined {
  if (olds.length * blocks.length > MOST_PAIRS) return undefined;
  const places = blocks.map((block) => {
    const scores = olds.map((old) => likeness(old, block, least));
    const [best = 0, second = 0] = scores.toSorted((a, b) => b - a);
    return best >= ALIKE && best - second >= CLEAR_LEAD ? scores.indexOf(best) : -1;
  });
  return places.includes(-1) || new Set(places).size < places.length ? undefined : places;
}

/**
 * Told to give only the segments that it changes, a model may do just that but without their tags. Taken as the
 * whole text, such a reply would delete the rest. Returns its blocks as segments, or `undefined` if it is whole.
 */
export function asPartialReply(result: string, { mode, segments, source }: Sent): Segment[] | undefined {
  if (!isMenuMode(mode) || !segments.length) return undefined;
  const { changes } = modeOf(mode)!;
  const isProofreading = changes === 'little';
  const least = isProofreading ? 0.8 : 0.4;
  const olds = segments.map((segment) => blockOf(untaggedText([segment]).trim()));
  const text = isProofreading && !/:$/m.test(source) ? result.replace(/^.*:\n+(?=\S)/, '') : result;
  const readings = [/\n\s*\n/, /\n+/].map((gap) => text.split(gap).map((part) => blockOf(part.trim())));

  const restates = (next: Block, at: number) =>
    Math.max(next.text.length, olds[at]!.text.length) <= SHORT || likeness(olds[at]!, next, least) >= ALIKE;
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
    // Blocks that are repeated as they were can only mean that the others are to go.
    return isProofreading || changed.length ? changed : undefined;
  }
  const isFragment = changes !== 'shorter' && bytesIn(result) < bytesIn(source) / 3;
  if (isProofreading || isFragment) throw invalidReply('it does not say which passages it changes');
  return undefined;
}
