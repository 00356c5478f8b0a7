import { isWording } from '../../edits/changes/change.js';
import { isBlank } from '../../edits/document/block.js';
import { sourceIdOf } from './accepted-version.js';
import { type QueueEntry, byPosition, isDecided, isEdit, withStatus } from './entry.js';

// While a document is edited live, its text and the ledger are separate channels. So a decision may arrive before or
// after the edit that it made.

/** The shared document of live editing, which lists the suggestions that are applied in it. */
export interface LiveText {
  /** Called within the model change that applies a suggestion, just before its edit. */
  applying(id: string, isRewording: boolean): void;
  isApplied(id: string): boolean;
}

/** Whether a suggestion changes words that are there, and does not just add some. Its place then identifies it. */
export function isRewording({ change, suggestion: { original, text } }: QueueEntry): boolean {
  const onlyAdds = isBlank(original) || (text.includes(original) && /\s/.test(text.replace(original, '')));
  return isWording(change) && !onlyAdds;
}

/**
 * Divides suggestions that are accepted together into the model changes in which live editing must see them. Each
 * change costs a pass over the document, so the rewordings share two, in which no two of them are neighbours.
 */
export function inSeparateChanges<Item extends { entry: QueueEntry }>(items: Item[]): Item[][] {
  const rewordings = items
    .filter(({ entry }) => isRewording(entry))
    .sort((a, b) => byPosition(a.entry, b.entry));
  const others = items.filter(({ entry }) => !isRewording(entry));
  return [
    ...[0, 1].map((half) => rewordings.filter((_, at) => at % 2 === half)),
    ...others.map((item) => [item]),
  ];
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
