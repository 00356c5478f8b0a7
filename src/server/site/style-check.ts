// Applies a style guide to a file, and takes back what an earlier form of the guide suggested.
import { wordsOf } from '../../edits/changes/diff-parts.js';
import type { Session } from '../../headless/session.js';
import type { StyleGuide } from '../../protocol/types.js';
import { placesOf } from '../../review/queue/anchoring.js';
import type { QueueEntry } from '../../review/queue/entry.js';
import { styleChanges } from '../../style-guide/style-guide.js';
import { overlaps } from '../../style-guide/terms.js';
import type { Note } from './storage.js';

type Made = Note<'styled'>['made'];

/**
 * Returns the guide's pending suggestions, and the new list of what guides have made. `name` tells this guide from
 * others. A suggestion is withdrawn if this guide made it and no longer does, or now says otherwise about its words.
 * One that a person has reworded or replied to stays.
 */
export function applyGuide(session: Session, guide: StyleGuide, name: string, earlier: Made) {
  const { queue, review } = session;
  const { reader } = review.running;
  const untouched = earlier.flatMap((made) => {
    const entry = queue.find(made.id);
    const { status, text, replies } = entry?.suggestion ?? {};
    return status === 'pending' && text === made.text && !replies?.length ? { made, entry: entry! } : [];
  });
  const wanted = untouched.length ? styleChanges(reader.read(), guide, []) : [];
  for (const { made, entry } of untouched) {
    const [place] = placesOf(entry, reader);
    const rivals = wanted.filter(
      ({ spans: [span] }) => span!.block === place?.block && overlaps(span!, place),
    );
    const isStale = rivals.length
      ? rivals.every((change) => wordsOf(change).text !== made.text)
      : made.guide === name;
    if (isStale) queue.withdraw(entry);
  }

  const known = new Set(queue.entries());
  const entries: QueueEntry[] = session.checkStyle(guide);
  const added = entries.flatMap((entry) =>
    known.has(entry) ? [] : { id: entry.suggestion.id, text: entry.suggestion.text, guide: name },
  );
  const kept = earlier.filter(({ id }) => queue.find(id)?.suggestion.withdrawn === undefined);
  return { entries, made: [...kept, ...added], isChanged: added.length > 0 || kept.length < earlier.length };
}
