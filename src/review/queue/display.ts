import type { DocumentReader, DocumentView, OpenDocument } from '../../edits/open-document.js';
import { isLiveFinding } from '../../protocol/live.js';
import { type QueueEntry, isDecided, liveChangeOf, obstacleTo, withStatus } from './entry.js';

const MANY = 100;

/**
 * Hides the previews of edits that are about to be applied, and returns the hidden entries. Before many edits it hides
 * all previews, since each preview slows down every operation.
 */
export function hideBefore(
  edits: QueueEntry[],
  pending: () => QueueEntry[],
  view: DocumentView,
): QueueEntry[] {
  const hidden = edits.length < MANY ? edits : pending();
  view.hide(hidden.map(({ suggestion }) => suggestion.id));
  return hidden;
}

/** Works out whether each undecided entry is pending or outdated, and returns the entries whose status changed. */
export function reassess(entries: QueueEntry[], { schema, isSandboxed }: DocumentReader): QueueEntry[] {
  return entries.filter((entry) => {
    // Text typed in suggest mode is only proposed, so it does not make another suggestion outdated.
    const isAsItWas =
      isSandboxed &&
      liveChangeOf(entry) &&
      !isLiveFinding(entry) &&
      !entry.isSuperseded &&
      !entry.suggestion.about;
    if (isDecided(entry) || isAsItWas) return false;
    const outdatedBecause = obstacleTo(entry, schema);
    if (outdatedBecause === entry.suggestion.outdatedBecause) return false;
    entry.suggestion = withStatus(
      entry.suggestion,
      outdatedBecause ? { status: 'outdated', outdatedBecause } : { status: 'pending' },
    );
    return true;
  });
}

/** Draws the pending entries in the text, and removes the previews of the other entries. */
export function draw(entries: QueueEntry[], { view, reader }: OpenDocument): void {
  const isShown = (entry: QueueEntry) =>
    entry.suggestion.status === 'pending' && !(reader.isSandboxed && obstacleTo(entry, reader.schema));
  view.hide(entries.filter((entry) => !isShown(entry)).map(({ suggestion }) => suggestion.id));
  view.show(
    entries.filter(isShown).map((entry) => ({ ...liveChangeOf(entry)!, suggestion: entry.suggestion })),
  );
}
