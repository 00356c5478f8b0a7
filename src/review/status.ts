import type { RteError } from '../protocol/errors.js';
import { Observable } from '../protocol/observable.js';
import type { QueueEntry } from './queue/entry.js';

/** A message for the status bar, which only shows the latest. */
export type Notice =
  | { type: 'error'; error: RteError }
  | { type: 'message'; text: string }
  | { type: 'noChanges' | 'nothingToComment' | 'checkingPaused' | 'completingPaused' }
  | { type: 'answered'; comments: QueueEntry[] }
  | { type: 'applied' | 'skipped' | 'rejectedBefore'; count: number };

/** The notice for suggestions that were just made. Pending suggestions need none, since they show in the text. */
export function noticeOf(entries: QueueEntry[]): Notice | undefined {
  const count = (status: string) => entries.filter(({ suggestion }) => suggestion.status === status).length;
  if (count('outdated')) return { type: 'skipped', count: count('outdated') };
  return count('accepted') ? { type: 'applied', count: count('accepted') } : undefined;
}

/** Holds the status bar's current notice. */
export class Status extends Observable {
  notice: Notice | undefined;

  tell(notice: Notice | undefined): void {
    this.notice = notice;
    this.notify();
  }
}
