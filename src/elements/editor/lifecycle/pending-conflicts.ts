// A conflict is about the very words that the writer is working on. As an ordinary suggestion it would be outdated by
// their next key, and the other side's words would drop out of sight. This module proposes those words anew instead.

import type { LiveChange } from '../../../edits/changes/change.js';
import { wordsOf } from '../../../edits/changes/diff-parts.js';
import { release } from '../../../edits/document/tracked-range.js';
import { type QueueEntry, isDecided, liveChangeOf } from '../../../review/queue/entry.js';
import type { SuggestionQueue } from '../../../review/queue/queue.js';

/** Whether the writer has edited or deleted the words that a conflict is about. */
const needsRenewing = ({ suggestion: { status, outdatedBecause } }: QueueEntry) =>
  status === 'outdated' && outdatedBecause !== 'overlapped';

const blocksOf = (live: LiveChange | undefined) =>
  live?.ranges.flatMap((range) => range.locateLoosely()?.element ?? []) ?? [];

/** Gives each outdated conflict the change among `changes` that stands for it now, and releases the others. */
function renew(queue: SuggestionQueue, conflicts: QueueEntry[], changes: LiveChange[]): void {
  const free = new Set(changes);
  const take = (fits: (change: LiveChange) => boolean) => {
    const found = [...free].find(fits);
    if (found) free.delete(found);
    return found;
  };
  // A pending or rejected conflict claims its change too, so that no other takes it.
  const claims = conflicts.map((entry) =>
    entry.suggestion.status === 'accepted'
      ? undefined
      : take(({ change }) => wordsOf(change).text === entry.suggestion.text),
  );
  queue.batch(() =>
    conflicts.forEach((entry, at) => {
      if (!needsRenewing(entry)) return claims[at] && release(claims[at]);
      const blocks = blocksOf(liveChangeOf(entry));
      const change =
        claims[at] ??
        take((each) => !blocks.length || blocksOf(each).some((block) => blocks.includes(block)));
      if (change) queue.rewrite(entry, change);
    }),
  );
  free.forEach(release);
}

/**
 * Keeps the conflicts of one merge pending until they are decided. `later` runs its work once the current edit is over,
 * and passes it the changes that would now give the other side its way. It passes none if another document is open.
 */
export function keepPending(
  queue: SuggestionQueue,
  conflicts: QueueEntry[],
  later: (work: (changes: LiveChange[] | undefined) => void) => void,
): void {
  let isDue = false;
  const stop = queue.subscribe(() => {
    const isOpen = (entry: QueueEntry) => !isDecided(entry) && queue.find(entry.suggestion.id) === entry;
    const open = conflicts.filter(isOpen);
    if (!open.length) stop();
    if (isDue || !open.some(needsRenewing)) return;
    isDue = true;
    later((changes) => {
      if (changes) renew(queue, conflicts, changes);
      else stop();
      isDue = false;
    });
  });
}
