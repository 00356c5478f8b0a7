import type { Change } from '../changes/change.js';
import type { NewBlock } from '../changes/content.js';
import type { Place } from '../changes/insertion-point.js';
import type { Edit } from '../changes/kinds.js';
import { spanOf } from '../changes/span.js';
import type { Block, BlockRange } from '../document/block.js';
import type { Passage } from '../document/passage.js';
import { formattingWarnings } from '../warnings/formatting.js';
import { unknownSegment } from './segment-checks.js';

/** Takes out a passage's text, and its block unless something else lives there. Objects always stay. */
export function dropChange(passage: Passage): Change {
  const span = spanOf(passage.source, passage);
  const quote = passage.source.text.slice(passage.from, passage.to);
  const marks = Array.from(quote.matchAll(/[^\ufffc]+/g), ({ 0: text, index }) => ({
    span: 0,
    from: index,
    to: index + text.length,
    text: '',
  }));
  const removesBlock = passage.whole && marks[0]!.to - marks[0]!.from === quote.length;
  const edits: Edit[] = removesBlock
    ? [{ type: 'remove', span: 0 }]
    : marks.map(({ from, to }) => ({ type: 'splice', span: 0, from, to, runs: [] }));
  return { spans: [span], edits, marks, warnings: formattingWarnings(span.runs, []) };
}

/** Marks places and changes nothing, as a comment does. */
export function placeChange(ranges: (BlockRange & { source: Block })[]): Change {
  const spans = ranges.map((range) => ({ ...spanOf(range.source, range), loose: true as const }));
  return { spans, edits: [], marks: [], warnings: [] };
}

export function insertChange(
  anchor: { source: Block; block: number },
  place: Place,
  blocks: NewBlock[],
): Change {
  const change = placeChange([{ ...anchor, from: 0, to: anchor.source.text.length }]);
  return { ...change, edits: [{ type: 'insert', span: 0, ...place, blocks }] };
}

/** Where blocks go that a reply added between two passages. `sameParent`: the whole scope shares one parent. */
export function placeBetween(
  before: Block | undefined,
  after: Block | undefined,
  sameParent: boolean,
): Place {
  const inList = (!before || before.kind === 'item') && (!after || after.kind === 'item');
  if (!before || !after) {
    return {
      side: before ? 'after' : 'before',
      placement: !sameParent ? 'outside' : inList ? 'item' : 'beside',
    };
  }
  // Directly after an item, a new one would take over that item's sub-list.
  if (inList && before.parent === after.parent) {
    return { side: after.depth > before.depth ? 'before' : 'after', placement: 'item' };
  }
  const isEnclosed = (block: Block) => block.frame !== 'none' || block.kind === 'label';
  return { side: isEnclosed(before) && !isEnclosed(after) ? 'before' : 'after', placement: 'beside' };
}

/** Adds blocks after the passage with an id, or with none, before the first. */
export function insertBeside(passages: Passage[], id: string | undefined, blocks: NewBlock[]): Change {
  const at = passages.findIndex((passage) => passage.id === id);
  if (id && at < 0) throw unknownSegment(id);
  const [before, after] = [passages[at], passages[at + 1]];
  const isItems = blocks.every(({ shape }) => shape?.attributes.listItemId);
  const leavesTable = before?.source.frame === 'table' && after?.source.frame !== 'table';
  const place: Place =
    before?.source.kind === 'item' && isItems
      ? { side: 'after', placement: 'item' }
      : leavesTable
        ? { side: 'after', placement: 'outside' }
        : placeBetween(before?.source, after?.source, false);
  return insertChange((place.side === 'after' ? before : after)!, place, blocks);
}
