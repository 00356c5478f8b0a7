import type { RteError } from '../protocol/errors.js';
import type { HeadersOption } from '../protocol/http.js';
import type { Suggestion } from '../protocol/types.js';

/**
 * The element's options that affect the queue. They can change at any time, so they are read afresh at each
 * use.
 */
export interface ReviewOptions {
  userName: string;
  editMode: 'edit' | 'suggest' | 'comment';
  aiToolkitHeaders: HeadersOption | null;
  aiToolkitPersistenceKey: string;
  aiToolkitSuggestionLedgerUrl: string;
  aiToolkitReviewLogUrl: string;
  aiToolkitReviewSyncInterval: number;
  aiToolkitImageHosts: string | readonly string[];
}

/** The `detail` of each event that the queue dispatches. */
export interface ReviewEvents {
  /** A listener may assign to `text` to have different words applied. */
  'ai-before-apply': { suggestion: Suggestion; text: string };
  'ai-suggestions-change': { suggestions: Suggestion[] };
}

/** What the queue needs from the editor element that hosts it. */
export interface ReviewHost {
  readonly element: ReviewOptions;
  /** Dispatches an event on the element. Returns false if a listener cancelled the event. */
  emit<Type extends keyof ReviewEvents>(type: Type, detail: ReviewEvents[Type]): boolean;
  /** Gives the host the chance to save a revision before accepted edits change much of the document. */
  checkpoint(occasion: { before: 'accept-all' | 'replace-document'; actionIds: string[] }): void;
  /** Reports a failure that no caller is waiting for. */
  report(error: RteError): void;
}

/**
 * The hosts that images may come from, as a list. The option may also be a string separated by commas or
 * spaces.
 */
export function imageHostsOf({
  aiToolkitImageHosts: hosts,
}: Pick<ReviewOptions, 'aiToolkitImageHosts'>): string[] {
  return typeof hosts === 'string' ? hosts.split(/[\s,]+/).filter(Boolean) : [...hosts];
}
