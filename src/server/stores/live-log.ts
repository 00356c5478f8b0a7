import { RteError } from '../../protocol/errors.js';

/** The version of the stored form of a live document. Each document records the one in which it was written. */
export const LIVE_FORMAT = 1;
/** The milliseconds after which an instance's presence is dropped, unless that instance has written it again. */
export const PRESENCE_LIFETIME = 15_000;

/** What an instance writes to a live document, and from where it reads. */
export interface Exchange {
  /** Nothing is written unless the stored document has this generation. */
  generation?: string;
  /** The tick of the last row that the instance has read, or 0. */
  after: number;
  /** A Yjs update to append. */
  update?: Uint8Array;
  /** Who has the document open on this instance. An empty `json` says that the instance has closed it. */
  presence?: { instance: string; json: string };
}

export interface LiveState {
  generation: string;
  /** The rows after the tick that was asked for, oldest first. */
  rows: { tick: number; update: Uint8Array }[];
  /** The number of all the document's rows. */
  count: number;
  /** The store lacks a row that the instance has read, as after a failover or a restore from a backup. */
  hasLostRows: boolean;
  /** The presence that each instance has written, by instance. */
  presence: Record<string, string>;
}

/** What is known of the file that a live document is saved to. `stamp` is a random id for each write. */
export interface FileRow {
  stamp: string;
  json: string;
}

/**
 * The live documents of a store. Each is a log of Yjs updates, to which any instance may append. A row's tick is a
 * time, as in the ledger. Every method is atomic, and resolves once its write is durable.
 */
export interface LiveLog {
  /** Starts a document with its first row. It does nothing if the document exists. */
  create(document: string, generation: string, update: Uint8Array, file: FileRow | undefined): Promise<void>;
  /** Writes, and then reads. Resolves to `undefined` if there is no such document. */
  exchange(document: string, exchange: Exchange): Promise<LiveState | undefined>;
  /**
   * Replaces the rows up to the tick `upTo` with one row at that tick, which must hold all that they did. Later rows
   * stay, and a reader whose position is among the replaced rows gets the new one, so others may go on appending. It
   * does nothing if another compaction has gone further.
   */
  compact(document: string, generation: string, upTo: number, snapshot: Uint8Array): Promise<void>;
  /** Reads the file's row. The row is large, so `known` is returned unread if it has the stored stamp. */
  file(document: string, known?: FileRow): Promise<FileRow | undefined>;
  /**
   * Replaces the file's row and appends `update`, but only if the stored row has the stamp `expected`, which is empty
   * for no row. Resolves to whether it had.
   */
  swapFile(
    document: string,
    change: { generation: string; expected: string; file: FileRow; update?: Uint8Array },
  ): Promise<boolean>;
  /** Calls `listener` whenever the document may have changed, in any process. Returns a function that stops that. */
  watch(document: string, listener: () => void): () => void;
}

export function assertLiveFormat(format: number): void {
  if (format === LIVE_FORMAT) return;
  throw new RteError(
    'store-damaged',
    `This live document is stored in format ${format}, but this version reads ${LIVE_FORMAT}. Update the package.`,
  );
}
