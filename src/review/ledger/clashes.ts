// What becomes of a change that this page has not sent yet, when the ledger has someone else's newer version.

import { newId } from '../../protocol/ids.js';
import { sourceIdOf, versionIdOf } from '../queue/accepted-version.js';
import {
  type QueueEntry,
  type StoredSuggestion,
  type SuggestionRecord,
  isDecided,
  isEdit,
} from '../queue/entry.js';
import type { SuggestionQueue } from '../queue/queue.js';
import { toStored } from '../storage/format.js';

interface Clash {
  /** Saves what would be lost. It is called after the ledger's version has replaced the entry. */
  restore?: () => void;
  /** Whether the user must be told that their change did not hold. */
  isConflict?: boolean;
}

const wordsOf = ({ suggestion: { original, text, summary } }: StoredSuggestion) =>
  JSON.stringify([original, text, summary]);

/** Whether the ledger's version would overwrite text that the user has written in their own entry. */
function hasUnsentWords(ours: QueueEntry, theirs: StoredSuggestion, queue: SuggestionQueue): boolean {
  if (theirs.suggestion.withdrawn) return false;
  // Someone else's resolving of a comment does not overrule its author's deleting it.
  if (ours.suggestion.withdrawn) return !isEdit(ours);
  return !isDecided(ours) && queue.permissions.mayRewrite(ours) && wordsOf(ours) !== wordsOf(theirs);
}

/** Returns a function that adds the entry, as it is now, to the queue as a new record. */
function copierOf(
  ours: QueueEntry,
  fields: Partial<SuggestionRecord>,
  queue: SuggestionQueue,
): () => QueueEntry {
  const [{ suggestion, change, anchors, position }, { isApplied }] = [toStored(ours), ours];
  const copy = { suggestion: { ...suggestion, ...fields }, change, anchors, position, changedAt: Date.now() };
  return () => {
    queue.merge([copy]);
    const entry = Object.assign(queue.find(copy.suggestion.id)!, { isApplied });
    queue.listener?.changed([entry]);
    return entry;
  };
}

/** Whether the user has accepted a typed edit that its author has rewritten meanwhile. */
function isEarlierVersion(ours: QueueEntry, theirs: StoredSuggestion): boolean {
  const { id, status, origin } = ours.suggestion;
  const isRewritten =
    wordsOf(ours) !== wordsOf(theirs) || JSON.stringify(ours.change) !== JSON.stringify(theirs.change);
  return (
    status === 'accepted' &&
    !ours.isPresumed &&
    origin === 'person' &&
    sourceIdOf(id) === id &&
    isEdit(ours) &&
    !isDecided(theirs) &&
    isRewritten
  );
}

export function clashOf(ours: QueueEntry, theirs: StoredSuggestion, queue: SuggestionQueue): Clash {
  const { id, status, text, withdrawn } = ours.suggestion;
  if (isEarlierVersion(ours, theirs)) {
    // The server keeps the author's name on a record that someone else adds only if it counts as imported.
    const addCopy = copierOf(ours, { id: versionIdOf(id), origin: 'file' }, queue);
    return { restore: () => (ours.acceptedAs = addCopy()) };
  }
  // Suggest mode makes a new suggestion of what its user has added to an accepted one.
  const isTypedOn = theirs.suggestion.status === 'accepted' && queue.suggestMode?.shows(ours);
  const isAgreed =
    isDecided(theirs) && status === theirs.suggestion.status && text === theirs.suggestion.text;
  if (isTypedOn || ours.isPresumed || (isAgreed && !withdrawn)) return {};
  const isConflict = ours.shared!.revision > 0 || ours.shared!.log.length > 0;
  if (!hasUnsentWords(ours, theirs, queue)) return { isConflict };
  if (withdrawn) return { isConflict, restore: () => queue.withdraw(ours) };
  return {
    isConflict,
    restore: isEdit(ours) ? copierOf(ours, { id: newId() }, queue) : () => queue.rewrite(ours, text),
  };
}
