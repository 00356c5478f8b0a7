import { newId } from '../../protocol/ids.js';
import { type QueueEntry, isDecided } from '../queue/entry.js';

/** How much of a suggestion's words the review log quotes. */
const LOGGED_LENGTH = 200;

/** Notes that the server has yet to hear of a change. This is stored with the entry, so it outlasts a reload. */
export function putInOutbox(entry: QueueEntry, by: string, isLogged: boolean, userId?: string): void {
  const { id: suggestionId, original, text, withdrawn } = entry.suggestion;
  const status = isDecided(entry) ? entry.suggestion.status : 'pending';
  const { revision = 0, outbox = newId(), status: known = 'pending', log = [] } = entry.shared ?? {};
  const clip = (words: string) => words.slice(0, LOGGED_LENGTH).toWellFormed();
  const line = {
    id: newId(),
    suggestionId,
    status,
    ...(by && { by }),
    at: new Date().toISOString(),
    original: clip(original),
    text: clip(text),
  };
  // Taking back one's own words is no decision, and nor is bringing them back.
  const isDecision = isLogged && !withdrawn && status !== known;
  entry.shared = {
    revision,
    outbox,
    ...(userId && { userId }),
    status: withdrawn ? 'pending' : status,
    log: isDecision ? [...log, line] : log,
  };
}
