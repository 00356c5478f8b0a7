import type { Schema } from '../../edits/document/tree.js';
import { isLiveFinding } from '../../protocol/live.js';
import { type QueueEntry, isEdit, obstacleTo } from './entry.js';
import { OverlapIndex } from './overlap-index.js';

/**
 * For a check such as proofreading, which is run again and again on the same text. Returns a function that finds the
 * entry which makes one of the check's `fixes` needless:
 * - a pending fix of the same action for the same words, even if the model or the writer has worded it differently;
 * - the same fix, rejected at the same place, as long as the words there are unchanged.
 */
export function earlierFixFinder(fixes: QueueEntry[], known: QueueEntry[], schema: Schema | undefined) {
  const actions = new Set(fixes.map(({ suggestion }) => suggestion.actionId));
  const originals = new Set(fixes.map(({ suggestion }) => suggestion.original));
  // A pending finding of live checking does not suppress a new fix, because live checking replaces its findings as the
  // text changes.
  const isWaiting = (entry: QueueEntry) =>
    entry.suggestion.status === 'pending' &&
    actions.has(entry.suggestion.actionId) &&
    isEdit(entry) &&
    !isLiveFinding(entry);
  const wasRejected = (entry: QueueEntry) =>
    entry.suggestion.status === 'rejected' &&
    originals.has(entry.suggestion.original) &&
    !obstacleTo(entry, schema);
  const pending = new OverlapIndex(known.filter(isWaiting));
  const rejected = new OverlapIndex(known.filter(wasRejected));
  return (fix: QueueEntry): QueueEntry | undefined =>
    pending.duplicateOf(fix) ?? pending.overlappedBy(fix)[0] ?? rejected.duplicateOf(fix);
}
