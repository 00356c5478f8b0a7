import { RteError } from '../protocol/errors.js';
import type { Scope } from '../protocol/types.js';
import type { Change } from '../edits/changes/change.js';
import type { NewBlock } from '../edits/changes/content.js';
import type { ImageEdit } from '../edits/changes/image.js';
import type { Place } from '../edits/changes/insertion-point.js';
import type { Edit } from '../edits/changes/kinds.js';
import { looseSpanOf, spanOf, wholeSpanOf } from '../edits/changes/span.js';
import { type Block, type BlockRange, type Run, textOf } from '../edits/document/block.js';
import type { ImageReference } from '../edits/document/images.js';
import type { Picture } from '../edits/document/layout.js';
import { type Passage, proseOf } from '../edits/document/passage.js';
import type { Capture } from '../edits/document/tracked-range.js';
import { formattingWarnings } from '../edits/warnings/formatting.js';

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

/** Takes out a whole block with all that is in it. */
export function removalOf(source: Block, block: number): Change {
  return {
    spans: [wholeSpanOf(source, block)],
    edits: [{ type: 'remove', span: 0 }],
    marks: [{ span: 0, from: 0, to: source.text.length, text: '' }],
    warnings: formattingWarnings(source.runs, []),
  };
}

/** Writes into an empty block. */
export function fillChange({ source, block }: Passage, runs: Run[]): Change {
  const place = { span: 0, from: 0, to: 0 };
  const edits: Edit[] = runs.length ? [{ type: 'splice', ...place, runs }] : [];
  return {
    spans: [wholeSpanOf(source, block)],
    edits,
    marks: [{ ...place, text: textOf(runs) }],
    warnings: [],
    styled: true,
  };
}

/** Marks places and changes nothing, as a comment does. */
export function placeChange(blocks: Block[], ranges: BlockRange[]): Change {
  const spans = ranges.map((range) => ({ ...spanOf(blocks[range.block]!, range), loose: true as const }));
  return { spans, edits: [], marks: [], warnings: [] };
}

/** Adds blocks beside a block, or beside the `image` that is found from there. */
export function insertChange(
  { source, block }: { source: Block; block: number },
  place: Place,
  blocks: NewBlock[],
  image?: ImageReference,
): Change {
  return {
    spans: [looseSpanOf(source, block)],
    edits: [{ type: 'insert', span: 0, ...place, blocks, ...(image && { image }) }],
    marks: [],
    warnings: [],
    ...(image && { compound: true }),
  };
}

/** Gives an image another alternative text, or a caption. */
export function imageChange(
  blocks: Block[],
  { after, reference, alt }: Picture,
  own: Pick<ImageEdit, 'alt' | 'caption'>,
): Change {
  const block = Math.max(0, after);
  const edit: ImageEdit = { type: 'image', span: 0, image: reference, was: alt, ...own };
  return { spans: [looseSpanOf(blocks[block]!, block)], edits: [edit], marks: [], warnings: [] };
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

/** Adds blocks between two passages, of which one may be absent. */
export function insertBetween(
  before: Passage | undefined,
  after: Passage | undefined,
  blocks: NewBlock[],
): Change {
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

/** The change that adds blocks below the passages: at the very end, if they are the whole document. */
export function insertBelow(
  blocks: NewBlock[],
  passages: Passage[],
  { capture, scope }: { capture: Capture; scope: Scope },
): Change[] {
  const last = passages.at(-1);
  const block = last?.block ?? capture.caret;
  const source = capture.blocks[block];
  if (!source)
    throw new RteError('nothing-to-edit', 'The document has no paragraph to add to. Add one first.');
  const isWithinOne = passages.every((passage) => passage.source.parent === source.parent);
  const isAtEnd = scope === 'document' && last?.block === proseOf(capture.blocks).at(-1)?.block;
  const isItem = source.kind === 'item' && passages.every((passage) => passage.source.kind === 'item');
  const placement = last && isAtEnd ? 'end' : !isWithinOne ? 'outside' : isItem ? 'item' : 'beside';
  return blocks.length ? [insertChange({ block, source }, { side: 'after', placement }, blocks)] : [];
}
