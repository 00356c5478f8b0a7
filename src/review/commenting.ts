import { type LiveChange, track } from '../edits/changes/change.js';
import { looseSpanOf } from '../edits/changes/span.js';
import { isBlank } from '../edits/document/block.js';
import { altOf, imagesIn, isImage, referenceTo } from '../edits/document/images.js';
import { type Capture, release } from '../edits/document/tracked-range.js';
import { rootOf } from '../edits/document/tree.js';
import type { DocumentReader } from '../edits/open-document.js';
import { placeChange } from '../replies/changes/block-changes.js';
import { NO_CHANGE } from './queue/entry.js';

function placeIn({ blocks, elements, selection, caret, object }: Capture) {
  if (!blocks.length) return undefined;
  if (object && isImage(object)) {
    const reference = referenceTo(object, elements[caret]!, imagesIn(rootOf(object)));
    return { spans: [looseSpanOf(blocks[caret]!, caret)], image: { ...reference, alt: altOf(object) } };
  }
  const ranges = selection.some(({ from, to }) => to > from)
    ? selection
    : [{ block: caret, from: 0, to: blocks[caret]!.text.length }];
  const worded = ranges.filter(({ block, from, to }) => !isBlank(blocks[block]!.text.slice(from, to)));
  return worded.length ? placeChange(blocks, worded) : undefined;
}

/** What a new comment would be on: the selected words or image, or else the block with the caret. */
export function commentPlace(reader: DocumentReader): LiveChange | undefined {
  const capture = reader.capture();
  const place = placeIn(capture);
  const live = place && track({ ...NO_CHANGE, ...place }, capture);
  release(capture);
  return live;
}
