import type { TreeElement } from '../../edits/document/tree.js';
import type { DocumentReader } from '../../edits/open-document.js';
import type { QueueEntry } from './entry.js';

/** The notifications that storage needs in order to save the queue. */
export interface QueueListener {
  /** Called with entries that were added, decided, reopened or edited on this page. */
  changed(entries: QueueEntry[]): void;
  /** Called with entries of which only the anchors have changed. */
  moved(entries: QueueEntry[]): void;
  /** Called before entries are accepted. The returned function is called once their edits are made. */
  accepting(entries: QueueEntry[], reader: DocumentReader): () => void;
  /** Called when edits have paused. */
  settled(reader: DocumentReader): void;
}

/**
 * What the queue needs from suggest mode, in which the editor shows the user's own suggestions as already
 * applied.
 */
export interface SuggestMode {
  /** Whether suggest mode shows this entry, in which case the queue must not draw a preview of it. */
  shows(entry: QueueEntry): boolean;
  /** The id of the suggestion that added all of a shown range or, if `isPartEnough`, any of it. */
  idOfTyped(element: TreeElement, from: number, to: number, isPartEnough: boolean): string | undefined;
  /** Writes what the user has typed to the queue now, without waiting for a pause. */
  flush(): void;
  /**
   * Runs `work` on the real document: the user's suggestions are taken out of the editor first, and put back
   * after.
   */
  outsideSandbox<Result>(work: () => Result): Result;
  /**
   * As `outsideSandbox`, for work that the user has not asked for: their typing, saved or not, and its undo history
   * go on. `applied` are the suggestions that the work brings into the document.
   */
  underTyping(work: () => void, applied?: string[]): void;
  /** Lets the queue settle on the real document, if that has changed. */
  settle(): void;
}
