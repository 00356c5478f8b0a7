import type { DocumentReader, DocumentView, OpenDocument } from '../../edits/open-document.js';
import { isLive } from '../../protocol/live.js';
import { type QueueEntry, isDecided, liveChangeOf, obstacleTo, withStatus } from './entry.js';

const MANY = 100;

/** Every preview costs time on every operation, so before many edits all of them make way. Returns those it hid. */
export function hideBefore(
  edits: QueueEntry[],
  pending: () => QueueEntry[],
  view: DocumentView,
): QueueEntry[] {
  const hidden = edits.length < MANY ? edits : pending();
  view.hide(hidden.map(({ suggestion }) => suggestion.id));
  return hidden;
}

/** Works out whether each undecided entry is pending or outdated. Returns those for which that changed. */
export function reassess(entries: QueueEntry[], { schema, isHeld }: DocumentReader): QueueEntry[] {
  return entries.filter((entry) => {
    // What is typed in suggest mode is only proposed, so it puts nothing out of date.
    if (isDecided(entry) || (isHeld && liveChangeOf(entry) && !isLive(entry))) return false;
    const outdatedBecause = obstacleTo(entry, schema);
    if (outdatedBecause === entry.suggestion.outdatedBecause) return false;
    entry.suggestion = withStatus(
      entry.suggestion,
      outdatedBecause ? { status: 'outdated', outdatedBecause } : { status: 'pending' },
    );
    return true;
  });
}

/** Shows the pending ones in the text, and takes the others out of it. */
export function draw(entries: QueueEntry[], { view, reader }: OpenDocument): void {
  const isShown = (entry: QueueEntry) =>
    entry.suggestion.status === 'pending' && !(reader.isHeld && obstacleTo(entry, reader.schema));
  view.hide(entries.filter((entry) => !isShown(entry)).map(({ suggestion }) => suggestion.id));
  view.show(
    entries.filter(isShown).map((entry) => ({ ...liveChangeOf(entry)!, suggestion: entry.suggestion })),
  );
}
