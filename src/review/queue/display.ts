import type { LiveDocument } from '../../edits/document/tracked-range.js';
import { type QueueEntry, isDecided, obstacleTo, liveChangeOf, withStatus } from './entry.js';

const MANY = 100;

/** Every preview costs time on every operation, so before many edits all of them make way. Returns those it hid. */
export function hideBefore(edits: QueueEntry[], pending: () => QueueEntry[], live: LiveDocument): QueueEntry[] {
  const hidden = edits.length < MANY ? edits : pending();
  live.hide(hidden.map(({ suggestion }) => suggestion.id));
  return hidden;
}

/** Works out whether each undecided entry is pending or outdated. Returns those for which that changed. */
export function reassess(entries: QueueEntry[], live: LiveDocument): QueueEntry[] {
  return entries.filter((entry) => {
    if (isDecided(entry)) return false;
    const outdatedBecause = obstacleTo(entry, live);
    if (outdatedBecause === entry.suggestion.outdatedBecause) return false;
    entry.suggestion = withStatus(
      entry.suggestion,
      outdatedBecause ? { status: 'outdated', outdatedBecause } : { status: 'pending' },
    );
    return true;
  });
}

/** Shows the pending ones in the text, and takes the others out of it. */
export function draw(entries: QueueEntry[], live: LiveDocument): void {
  const isShown = ({ suggestion }: QueueEntry) => suggestion.status === 'pending';
  live.hide(entries.filter((entry) => !isShown(entry)).map(({ suggestion }) => suggestion.id));
  live.show(entries.filter(isShown).map((entry) => ({ ...liveChangeOf(entry)!, suggestion: entry.suggestion })));
}
