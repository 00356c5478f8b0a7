// A comment on suggested words has anchors in a text that has those words. Wherever the words are not in the text yet,
// it stands at the place of their suggestion.

import { release } from '../../edits/document/tracked-range.js';
import type { DocumentReader } from '../../edits/open-document.js';
import { findChange, untrack } from './anchoring.js';
import { type QueueEntry, isDecided, liveChangeOf, obstacleTo } from './entry.js';

/** Gives a comment its place, after something has happened to it or to `host`, the suggestion that it is about. */
export function placeOnSuggested(
  comment: QueueEntry,
  host: QueueEntry | undefined,
  reader: DocumentReader,
): void {
  if (isDecided(comment) || (!comment.isStandingIn && !obstacleTo(comment, reader.schema))) return;
  const found = findChange(comment, reader.readShown());
  const isComing = host && (!isDecided(host) || (host.suggestion.status === 'accepted' && !host.isApplied));
  const place = isComing ? liveChangeOf(host)?.ranges[0] : undefined;
  if (!found && !place && !comment.isStandingIn) return;
  untrack(comment);
  comment.isStandingIn = !found && !!place;
  if (found) {
    const capture = reader.captureShown();
    comment.ranges = found.map(({ block, from, to }) => capture.ranges[block]!.slice(from, to));
    release(capture);
  } else if (place) comment.ranges = comment.change.spans.map(() => place.slice(0, Infinity));
}
