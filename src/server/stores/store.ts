import type { SharedTextCache } from '../kept-texts.js';
import type { QuestionBoard } from '../mcp/approvals.js';
import type { RateCounter } from '../rate-counter.js';
import type { LiveLog } from './live-log.js';

/** A ledger record to be stored. */
export interface Write {
  id: string;
  /** The revision that the write is based on. The write loses if the stored revision is higher. */
  base: number;
  /** The revision that the record has once it is stored. `json` already contains it. */
  revision: number;
  /** The client's id for this write, by which a retry is recognised. It is empty if there is none. */
  writeId: string;
  json: string;
}

/** The outcome of one write. `json` is the record that is stored now, or is empty if the ledger is full. */
export interface Written {
  /** The write lost to a newer revision, and `json` is that newer record. */
  hasLost: boolean;
  json: string;
}

/**
 * A position in a ledger's history. `epoch` is a random id that changes when a ledger is deleted and started
 * again. `tick` increases with each write and is at least the current time, so that writes after a backup is
 * restored still come after the positions that clients remember.
 */
export interface Position {
  epoch: string;
  tick: number;
}

export interface Changes {
  /** The ledger's epoch, which is absent while the ledger is empty. */
  epoch?: string;
  rows: { tick: number; json: string }[];
  /** The tick after which the rows were written. It is 0 if they were read from the start. */
  after: number;
}

/**
 * Where the server keeps ledgers, review logs and live documents. Create one with `lmdbStore` or
 * `redisStore`. Its methods are internal, and may change in any release.
 */
export interface Store {
  /**
   * Stores records atomically and durably. A write loses if the stored revision is above its `base`. A write
   * with the stored `writeId` is a retry, and succeeds without changing anything.
   */
  write(document: string, writes: Write[], mostRecords: number): Promise<Written[]>;
  /**
   * Returns the records whose last write came after `since`, oldest first. It reads from the start if `since`
   * is not a position in this ledger.
   */
  changes(document: string, since: Position | undefined, most: number): Promise<Changes>;
  /** Returns the JSON of the stored records with these ids. Unknown ids are left out. */
  find(document: string, ids: string[]): Promise<string[]>;
  /**
   * Calls `listener` whenever the ledger may have changed, in any process. Returns a function that stops
   * watching.
   */
  watch(document: string, listener: () => void): () => void;
  /**
   * Deletes a document's ledger, log and live text. With `idleSince`, it does so only if nothing has been
   * written since that time.
   */
  remove(document: string, idleSince?: number): Promise<void>;
  /** Lists every document that has a ledger, a log or live text. One may be listed more than once. */
  documents(): AsyncIterable<string>;
  /**
   * Appends entries to the review log, skipping ids that it already has. Resolves to whether there was room
   * for all.
   */
  append(document: string, entries: { id: string; json: string }[], mostEntries: number): Promise<boolean>;
  /**
   * Returns the last `most` log entries before the index `before`, oldest first, and the index of the first
   * one returned.
   */
  entries(document: string, before: number, most: number): Promise<{ start: number; rows: string[] }>;
  live: LiveLog;
  close(): Promise<void>;
  /**
   * The further state that several server instances must share to act as one. Only the Redis store has it.
   */
  shared?: {
    ping(): Promise<void>;
    counter(name: string, perMinute: number): RateCounter;
    questions: QuestionBoard;
    texts: SharedTextCache;
  };
}
