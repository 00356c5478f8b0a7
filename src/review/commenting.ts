import type { Anchor } from '../edits/anchors/anchors.js';
import { type Change, type LiveChange, track } from '../edits/changes/change.js';
import { fitOf } from '../edits/changes/fit.js';
import { looseSpanOf } from '../edits/changes/span.js';
import { isBlank } from '../edits/document/block.js';
import { altOf, imagesIn, isImage, referenceTo } from '../edits/document/images.js';
import { type Capture, release } from '../edits/document/tracked-range.js';
import { rootOf } from '../edits/document/tree.js';
import type { DocumentReader } from '../edits/open-document.js';
import { placeChange } from '../replies/changes/block-changes.js';
import { anchorsIn, findChange } from './queue/anchoring.js';
import type { SuggestMode } from './queue/collaborators.js';
import { NO_CHANGE } from './queue/entry.js';

/** What a comment that is being written is on. The anchors find it again if the document is replaced meanwhile. */
export interface CommentPlace extends LiveChange {
  anchors: Anchor[];
  /** The id of the user's typed suggestion, if the comment is on its words. */
  about?: string;
}

function placeIn({ blocks, elements, selection, caret, object }: Capture): Change | undefined {
  if (!blocks.length) return undefined;
  if (object && isImage(object)) {
    const reference = referenceTo(object, elements[caret]!, imagesIn(rootOf(object)));
    const image = { ...reference, alt: altOf(object) };
    return { ...NO_CHANGE, spans: [looseSpanOf(blocks[caret]!, caret)], image };
  }
  const ranges = selection.some(({ from, to }) => to > from)
    ? selection
    : [{ block: caret, from: 0, to: blocks[caret]!.text.length }];
  const worded = ranges.filter(({ block, from, to }) => !isBlank(blocks[block]!.text.slice(from, to)));
  return worded.length ? placeChange(blocks, worded) : undefined;
}

/** What a new comment would be on: the selected words or image, or else the block with the caret. */
export function commentPlace(reader: DocumentReader, suggestMode?: SuggestMode): CommentPlace | undefined {
  const placeBy = (capture: Capture, aboutOf?: (change: Change) => string | undefined) => {
    const change = placeIn(capture);
    const about = change && aboutOf?.(change);
    const place =
      change && (about || !aboutOf)
        ? { ...track(change, capture), anchors: anchorsIn(capture, change), about }
        : undefined;
    release(capture);
    return place;
  };
  const shown = suggestMode && reader.captureShown();
  const onTyped =
    shown &&
    placeBy(shown, ({ spans }) =>
      spans
        .map(({ block, from, to }) =>
          suggestMode.idOfTyped(shown.elements[block]!, from, to, reader.hasSelection),
        )
        .find(Boolean),
    );
  return onTyped ?? placeBy(reader.capture());
}

/** The place with ranges in the document as it is now, or undefined if its words are not found there. */
export function foundAgain(place: CommentPlace, reader: DocumentReader): CommentPlace | undefined {
  const { change, anchors, about } = place;
  const capture = about ? reader.captureShown() : reader.capture();
  const found = findChange({ change, anchors: { first: anchors } }, capture);
  const ranges = found?.map(({ block, from, to }) => capture.ranges[block]!.slice(from, to));
  release(capture);
  if (ranges) release(place);
  return ranges && { ...place, ranges };
}

/** The place itself while it has any of its words, or else wherever they have gone. */
export const upToDate = (place: CommentPlace, reader: DocumentReader): CommentPlace =>
  (fitOf(place, reader.schema) === 'intact' ? undefined : foundAgain(place, reader)) ?? place;
