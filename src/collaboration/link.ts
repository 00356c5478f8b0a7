import type { Awareness } from 'y-protocols/awareness';
import type { Doc } from 'yjs';
import type { Connection, ServerMessage } from '../protocol/collaboration.js';
import type { RteError } from '../protocol/errors.js';
import { Observable } from '../protocol/observable.js';
import type { OutsideEdits } from './outside-edits.js';
import { seed } from './shared-document.js';
import type { SharedFormat } from './text/shared-source.js';

/** `owner` stands for the user and the stored document together. */
export type LiveViewer = Extract<ServerMessage, { type: 'you' }>['you'] & { owner?: string };

/** The way to the other people's copies of one document. It notifies whenever one of its members changes. */
export interface Link extends Observable {
  /** It is replaced when the page's copy can no longer be merged with the server's. */
  readonly doc: Doc;
  readonly awareness: Awareness | undefined;
  readonly connection: Connection;
  readonly mayWrite: boolean;
  /** Whether `doc` has all that is known to be there, so that without a generation it needs an initial value. */
  readonly isCurrent: boolean;
  /** False while `doc` is only the browser's copy, and the server may yet refuse this user. */
  readonly mayShow: boolean;
  readonly viewer?: LiveViewer;
  /** Why the page is refused, or why its edits are not kept everywhere. */
  readonly failure?: RteError;
  /** Whether there are edits from a copy that was replaced. */
  readonly hasUnsent?: boolean;
  seed(value: string, format: SharedFormat): void;
  /** Called before each local edit, with the source as it still is. */
  editing?(source: string): void;
  /** Hands those edits to `merge` a moment later, and forgets them if it returns true. */
  mergeUnsent?(merge: (edits: OutsideEdits) => boolean): void;
  close?(): void;
}

/** A Yjs document that the page has connected through a provider of its own, which also answers for storing it. */
export class ProviderLink extends Observable implements Link {
  readonly connection = 'synced';
  readonly mayWrite = true;
  readonly isCurrent = true;
  readonly mayShow = true;

  constructor(
    readonly doc: Doc,
    readonly awareness: Awareness | undefined,
  ) {
    super();
  }

  seed(value: string, format: SharedFormat): void {
    seed(this.doc, value, format);
  }
}
