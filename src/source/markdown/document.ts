// Reads a whole Markdown source. The parser is slow, and the next source is nearly always a small edit of a recent one,
// so only the blocks around the difference are parsed again.

import { sharedTextEnds } from '../../edits/diff/matching.js';
import { assertParsable } from './limits.js';
import { lineStartOf } from './margins.js';
import { type Definitions, readBlocks } from './read-blocks.js';
import { boxTextOf } from './read-inline.js';
import { FRONT_MATTER } from './syntax.js';
import { type SourceBlock, blocksIn, rawOf } from './tree.js';

/** A top-level block, with its offsets in the document. */
export interface Placed {
  block: SourceBlock;
  from: number;
  to: number;
}

export interface MarkdownDocument {
  source: string;
  /** Where the text starts that follows the byte order mark and the front matter. */
  bodyStart: number;
  placed: Placed[];
  definitions: Definitions;
}

/** Enough for the three versions of a merge, and its result. */
const MOST_RECENT = 4;
const recent: MarkdownDocument[] = [];

const shifted = (placed: Placed[], by: number) =>
  placed.map(({ block, from, to }) => ({ block, from: from + by, to: to + by }));

function readPart(source: string, from: number, to: number, known?: Definitions) {
  const text = source.slice(from, to);
  assertParsable(text, source.length);
  const { blocks, offset, definitions } = readBlocks(text, known);
  const placed = blocks.map((block) => ({ block, from: block.from, to: block.to }));
  return { placed: shifted(placed, from - offset), definitions };
}

function frontMatterOf(source: string): { placed: Placed[]; bodyStart: number } {
  const from = Number(source.startsWith('\ufeff'));
  const raw = FRONT_MATTER.exec(source.slice(from))?.[0] ?? '';
  const text = boxTextOf(raw, '');
  const place = { source: raw, from: 0, to: raw.length, margin: '', inner: '' };
  const block: SourceBlock = { type: 'box', kind: 'front-matter', text, children: [], ...place };
  return { placed: raw ? [{ block, from, to: from + raw.length }] : [], bodyStart: from + raw.length };
}

/** The definitions among some blocks, in a form that is the same as long as they define the same. */
const definedBy = (placed: Placed[]) =>
  placed
    .flatMap(({ block }) => blocksIn(block))
    .flatMap((block) =>
      block.type === 'definition' ? rawOf(block) : block.type === 'footnote' ? block.label : [],
    )
    .join('\n');

/** Reads `source` by parsing only where it differs from `old`. It gives up if the difference may reach further. */
function reread(old: MarkdownDocument, source: string, bodyStart: number): Placed[] | undefined {
  const [head, tail] = sharedTextEnds(old.source, source);
  const blocks = old.placed.filter(({ from }) => from >= old.bodyStart);
  if (head < bodyStart || bodyStart !== old.bodyStart || head + tail < source.length / 2) return undefined;
  const growth = source.length - old.source.length;
  const startOf = (at: number) => Math.max(bodyStart, lineStartOf(old.source, blocks[at]?.from ?? 0));
  // The part starts with a block that has not changed, and that a blank line parts from the one before it.
  let first = Math.max(0, blocks.findLastIndex(({ from }) => from < head) - 1);
  while (first && !/\n\s*\n/.test(old.source.slice(blocks[first - 1]!.to, blocks[first]!.from))) first--;
  const last = blocks.findIndex((_, at) => at > first && startOf(at) > old.source.length - tail);
  const end = last < 0 ? source.length : blocks[last]!.to + growth;
  const { placed } = readPart(source, first ? startOf(first) : bodyStart, end, old.definitions);
  if (definedBy(placed) !== definedBy(blocks.slice(first, last < 0 ? undefined : last + 1))) return undefined;
  if (last < 0) return [...blocks.slice(0, first), ...placed];
  // If the unchanged block after the difference still starts where it did, all that follows is read as before.
  const { from, block } = placed.pop() ?? {};
  if (from !== blocks[last]!.from + growth || block!.type !== blocks[last]!.block.type) return undefined;
  return [...blocks.slice(0, first), ...placed, ...shifted(blocks.slice(last), growth)];
}

/** Reads a source without the help of an earlier one. */
export function readWhole(source: string): MarkdownDocument {
  const front = frontMatterOf(source);
  const { placed, definitions } = readPart(source, front.bodyStart, source.length);
  return { source, bodyStart: front.bodyStart, placed: [...front.placed, ...placed], definitions };
}

/** Throws `value-too-deep` for pathological nesting. The result is shared, and must not be changed. */
export function readDocument(source: string): MarkdownDocument {
  const known = recent.findIndex((each) => each.source === source);
  let read = known < 0 ? undefined : recent.splice(known, 1)[0];
  if (!read && recent[0]) {
    const { placed: front, bodyStart } = frontMatterOf(source);
    const body = reread(recent[0], source, bodyStart);
    read = body && { source, bodyStart, placed: [...front, ...body], definitions: recent[0].definitions };
  }
  recent.unshift(read ?? readWhole(source));
  recent.length = Math.min(recent.length, MOST_RECENT);
  return recent[0]!;
}

export const blocksOf = ({ placed }: MarkdownDocument) => placed.map(({ block }) => block);
