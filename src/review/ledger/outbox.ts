import { newId } from '../../protocol/ids.js';
import type { Suggestion, SuggestionStatus } from '../../protocol/types.js';
import { type LogEntry, type QueueEntry, isDecided } from '../queue/entry.js';

/** How many characters of a suggestion's old and new text the review log quotes. */
const LOGGED_LENGTH = 200;

export function logLineOf(
  { id: suggestionId, kind, original, text }: Pick<Suggestion, 'id' | 'kind' | 'original' | 'text'>,
  status: SuggestionStatus,
  by: string | undefined,
): LogEntry {
  const clip = (words: string) => words.slice(0, LOGGED_LENGTH).toWellFormed();
  return {
    id: newId(),
    suggestionId,
    ...(kind === 'comment' && { kind }),
    status,
    ...(by && { by }),
    at: new Date().toISOString(),
    original: clip(original),
    text: clip(text),
  };
}

/**
 * Marks an entry as having a change that must be sent to the server, and adds a log line if the change is a
 * decision. The mark is stored with the entry, so it survives a reload.
 */
export function putInOutbox(entry: QueueEntry, by: string, isLogged: boolean, userId?: string): void {
  const { withdrawn } = entry.suggestion;
  const status = isDecided(entry) ? entry.suggestion.status : 'pending';
  const { revision = 0, outbox = newId(), status: known = 'pending', log = [] } = entry.shared ?? {};
  // Withdrawing one's own suggestion is not logged as a decision, and neither is restoring it.
  const isDecision = isLogged && !withdrawn && status !== known;
  entry.shared = {
    revision,
    outbox,
    ...(userId && { userId }),
    status: withdrawn ? 'pending' : status,
    log: isDecision ? [...log, logLineOf(entry.suggestion, status, by)] : log,
  };
}
