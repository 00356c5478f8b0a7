// Builds the changes that concern whole blocks: deleting, filling and inserting blocks, and changing an
// image's texts.

import { RteError } from '../../protocol/errors.js';
import type { Scope } from '../../protocol/types.js';
import type { Change } from '../../edits/changes/change.js';
import type { NewBlock } from '../../edits/changes/content.js';
import type { ImageEdit } from '../../edits/changes/image.js';
import type { Place } from '../../edits/changes/insertion-point.js';
import type { Edit } from '../../edits/changes/kinds.js';
import { looseSpanOf, spanOf, wholeSpanOf } from '../../edits/changes/span.js';
import { type Block, type BlockRange, type Run, textOf } from '../../edits/document/block.js';
import type { ImageReference } from '../../edits/document/images.js';
import type { Picture } from '../../edits/document/layout.js';
import { type Passage, proseOf } from '../../edits/document/passage.js';
import type { Capture } from '../../edits/document/tracked-range.js';
import { formattingWarnings } from '../../edits/warnings/formatting.js';

/**
 * Returns the change that deletes a passage's text. The block goes too if the passage is all of it and holds
 * no inline object. Inline objects, such as images, always stay.
 */
export function dropChange(passage: Passage): Change {
  const span = spanOf(passage.source, passage);
  // A ruby is a part of the text, and goes with it.
  const quote = passage.source.text
    .slice(passage.from, passage.to)
    .replace(/\ufffc/g, (object, at: number) =>
      passage.source.rubies?.has(passage.from + at) ? ' ' : object,
    );
  // U+FFFC stands for an inline object, so there is one mark for each part of the text between objects.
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

/** Returns the change that removes a whole block, including its inline objects. */
export function removalOf(source: Block, block: number): Change {
  return {
    spans: [wholeSpanOf(source, block)],
    edits: [{ type: 'remove', span: 0 }],
    marks: [{ span: 0, from: 0, to: source.text.length, text: '' }],
    warnings: formattingWarnings(source.runs, []),
  };
}

/** Returns the change that writes text into an empty block, such as an empty table cell. */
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

/** Returns a change with no edits, which only marks some ranges. Comments are attached to such changes. */
export function placeChange(blocks: Block[], ranges: BlockRange[]): Change {
  const spans = ranges.map((range) => ({ ...spanOf(blocks[range.block]!, range), loose: true as const }));
  return { spans, edits: [], marks: [], warnings: [] };
}

/**
 * Returns the change that inserts new blocks beside a block. With `image`, they go beside that image, and the
 * block only locates it.
 */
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

/** Returns the change that sets an image's picture or alternative text, or adds a caption to it. */
export function imageChange(
  blocks: Block[],
  { after, reference, alt }: Picture,
  texts: Pick<ImageEdit, 'alt' | 'caption' | 'file'>,
): Change {
  const block = Math.max(0, after);
  const edit: ImageEdit = { type: 'image', span: 0, image: reference!, was: alt, ...texts };
  return { spans: [looseSpanOf(blocks[block]!, block)], edits: [edit], marks: [], warnings: [] };
}

/**
 * Decides where blocks go that a reply added between two passages. One neighbour is undefined at either end
 * of the text. `sameParent` says that all passages of the request have the same parent element.
 */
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
  // A new item directly after an item with a sub-list would take over that sub-list, so it goes before the
  // first sub-item instead.
  if (inList && before.parent === after.parent) {
    return { side: after.depth > before.depth ? 'before' : 'after', placement: 'item' };
  }
  // New blocks are placed by the neighbour that is not in a table, quote or caption, if there is one.
  const isEnclosed = (block: Block) => block.frame !== 'none' || block.kind === 'label';
  return { side: isEnclosed(before) && !isEnclosed(after) ? 'before' : 'after', placement: 'beside' };
}

/** Returns the change that inserts blocks between two passages. One of the two passages may be undefined. */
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

/**
 * Returns the change that inserts blocks below the passages, or below the caret's block if there are no passages. If
 * the scope is the document and the passages include its last prose, the blocks go at the document's very end.
 */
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
  const isAtEnd = scope === 'document' && block >= (proseOf(capture.blocks).at(-1)?.block ?? 0);
  const isItem = source.kind === 'item' && passages.every((passage) => passage.source.kind === 'item');
  const placement = last && isAtEnd ? 'end' : !isWithinOne ? 'outside' : isItem ? 'item' : 'beside';
  return blocks.length ? [insertChange({ block, source }, { side: 'after', placement }, blocks)] : [];
}
