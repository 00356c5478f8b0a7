import type { Awareness } from 'y-protocols/awareness';
import type { Doc } from 'yjs';
import type { Connection, ServerMessage } from '../protocol/collaboration.js';
import type { RteError } from '../protocol/errors.js';
import { Observable } from '../protocol/observable.js';
import { seed } from './shared-document.js';

export type LiveViewer = Extract<ServerMessage, { type: 'you' }>['you'];

/** Edits that the shared document could not take as Yjs updates: they turned the source `base` into `value`. */
export interface UnsentEdits {
  base: string;
  value: string;
}

/** The way to the other people's copies of one document. It notifies whenever one of its members changes. */
export interface Link extends Observable {
  /** It is replaced when the page's copy can no longer be merged with the server's. */
  readonly doc: Doc;
  readonly awareness: Awareness | undefined;
  readonly connection: Connection;
  readonly mayWrite: boolean;
  /** Whether `doc` has all that is known to be there, so that without a generation it needs an initial value. */
  readonly isCurrent: boolean;
  readonly viewer?: LiveViewer;
  /** Why the page is refused, or why its edits are not kept everywhere. */
  readonly failure?: RteError;
  /** The edits from a copy that was replaced. */
  readonly unsent?: UnsentEdits;
  seed(value: string): void;
  /** Called before each local edit, with the source as it still is. */
  editing?(source: string): void;
  /** Called once `unsent` has been merged. */
  dropUnsent?(): void;
  close?(): void;
}

/** A Yjs document that the page has connected through a provider of its own, which also answers for storing it. */
export class ProviderLink extends Observable implements Link {
  readonly connection = 'synced';
  readonly mayWrite = true;
  readonly isCurrent = true;

  constructor(
    readonly doc: Doc,
    readonly awareness: Awareness | undefined,
  ) {
    super();
  }

  seed(value: string): void {
    seed(this.doc, value);
  }
}
