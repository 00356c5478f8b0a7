import type { DocumentReader } from '../edits/open-document.js';
import { isLiveFinding } from '../protocol/live.js';
import { versionIdOf } from './queue/accepted-version.js';
import { notePlaces } from './queue/anchoring.js';
import { isDecided } from './queue/entry.js';
import type { RemoteEdit } from './queue/live-text.js';
import type { SuggestionQueue } from './queue/queue.js';

/** Runs `takeIn`, which makes an edit from elsewhere in the real document, and keeps the queue in step with it. */
export function receive(
  queue: SuggestionQueue,
  reader: DocumentReader,
  { applied, unapplied }: RemoteEdit,
  takeIn: () => void,
): void {
  const entriesOf = (ids: string[]) =>
    ids.flatMap((id) => [id, versionIdOf(id)]).flatMap((id) => queue.find(id) ?? []);
  const work = () => {
    const displaced = notePlaces(
      queue.entries('pending').filter((entry) => !isLiveFinding(entry)),
      reader,
    );
    queue.updateAnchors(entriesOf(applied));
    takeIn();
    for (const entry of entriesOf(applied)) entry.isApplied = true;
    const undone = entriesOf(unapplied);
    for (const entry of undone) queue.expectText(Object.assign(entry, { isApplied: false }));
    // A moved or redrawn block arrives as new text, and so do the words that an undone acceptance had replaced.
    const waiting = undone.length ? queue.entries().filter((entry) => !isDecided(entry)) : [];
    queue.findAgain([...new Set([...displaced(), ...undone, ...waiting])]);
    queue.refresh(entriesOf(applied));
  };
  if (queue.suggestMode) queue.suggestMode.underTyping(() => queue.batch(work), applied);
  else queue.batch(work);
}
