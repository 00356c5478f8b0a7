import { sourceIdOf } from './accepted-version.js';
import { type QueueEntry, isDecided, isEdit, withStatus } from './entry.js';

// While a document is edited live, its text and the ledger are separate channels. So a decision may arrive before or
// after the edit that it made.

/** The shared document of live editing, which lists the suggestions that are applied in it. */
export interface LiveText {
  /** Called within the model change that applies a suggestion, just before its edit. */
  applying(id: string): void;
  isApplied(id: string): boolean;
}

/** The ids of the suggestions that an edit from elsewhere applies, and of those whose acceptance it undoes. */
export interface RemoteEdit {
  applied: string[];
  unapplied: string[];
}

/**
 * Shows an entry as accepted for as long as the shared document has its edit, whatever the ledger has said so far.
 * Returns whether the entry's status has changed.
 */
export function followLiveText(entry: QueueEntry, live: LiveText | undefined): boolean {
  const isListed = isEdit(entry) && !entry.isSuperseded && live?.isApplied(sourceIdOf(entry.suggestion.id));
  if (isListed) entry.isApplied = true;
  else if (entry.isSuperseded || (live && entry.isPresumed)) entry.isApplied = false;
  const isPresumed = !!entry.isApplied && (entry.isPresumed ?? (!isDecided(entry) && !!isListed));
  if (isPresumed === !!entry.isPresumed) return false;
  entry.isPresumed = isPresumed || undefined;
  entry.suggestion = withStatus(entry.suggestion, { status: isPresumed ? 'accepted' : 'pending' });
  return true;
}

/** How many milliseconds one channel may lag behind the other before "Apply here" is offered. */
const LONGEST_LAG = 4000;

/** Holds back "Apply here" for a moment, and then calls `expired`. */
export function expectText(entry: QueueEntry, expired: () => void): void {
  if (entry.isApplied || entry.isTextDue) return;
  entry.isTextDue = true;
  setTimeout(() => {
    entry.isTextDue = false;
    if (!entry.isApplied) expired();
  }, LONGEST_LAG);
}
