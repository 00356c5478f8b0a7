import type { RteError } from '../protocol/errors.js';
import type { HeadersOption } from '../protocol/http.js';
import type { Suggestion } from '../protocol/types.js';

/** The element's options that bear on the queue. They are read anew each time, since they can change while it runs. */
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
  /** Assign to `text` to apply other words. */
  'ai-before-apply': { suggestion: Suggestion; text: string };
  'ai-suggestions-change': { suggestions: Suggestion[] };
}

/** All that the queue knows of the element. */
export interface ReviewHost {
  readonly element: ReviewOptions;
  /** Returns false if a listener cancelled it. */
  emit<Type extends keyof ReviewEvents>(type: Type, detail: ReviewEvents[Type]): boolean;
  /** Accepted edits are about to change much of the document. */
  checkpoint(occasion: { before: 'accept-all' | 'replace-document'; actionIds: string[] }): void;
  /** Reports a failure that no caller is waiting for. */
  report(error: RteError): void;
}

export function imageHostsOf({
  aiToolkitImageHosts: hosts,
}: Pick<ReviewOptions, 'aiToolkitImageHosts'>): string[] {
  return typeof hosts === 'string' ? hosts.split(/[\s,]+/).filter(Boolean) : [...hosts];
}
