import type { TextShelf } from '../kept-texts.js';
import type { QuestionBoard } from '../mcp/approvals.js';
import type { RateCounter } from '../rate-counter.js';

/** A record on its way in. If it is stored, it has `revision`, as its `json` says already. */
export interface Write {
  id: string;
  base: number;
  revision: number;
  /** Empty if it has none. */
  writeId: string;
  json: string;
}

/** `json` is the record that is stored now. It is empty if there is none, because the ledger is full. */
export interface Written {
  hasLost: boolean;
  json: string;
}

/**
 * A place in a ledger's history. `epoch` tells a ledger from one that was deleted and begun again. `tick` grows
 * with each write and never trails the clock, so that writes after a restored backup are not taken for old ones.
 */
export interface Position {
  epoch: string;
  tick: number;
}

export interface Changes {
  /** Absent while the ledger is empty. */
  epoch?: string;
  rows: { tick: number; json: string }[];
  /** The tick that the rows follow. */
  after: number;
}

/** Made by `lmdbStore` or `redisStore`. Its methods are the server's own business, and may change. */
export interface Store {
  /** All at once, and durably. A write loses to a stored revision above its `base`, unless it is a repeat. */
  write(document: string, writes: Write[], mostRecords: number): Promise<Written[]>;
  /** The records last written after `since`, oldest first. From the start if `since` is not of this ledger. */
  changes(document: string, since: Position | undefined, most: number): Promise<Changes>;
  /** The JSON of those of these records that it has. */
  find(document: string, ids: string[]): Promise<string[]>;
  /** Calls `listener` when the ledger may have changed, whoever wrote. Returns a function that stops this. */
  watch(document: string, listener: () => void): () => void;
  /** Removes the ledger and the log. With `idleSince`, only if nothing was written from that time on. */
  remove(document: string, idleSince?: number): Promise<void>;
  /** Every document that has a ledger or a log. One may come twice. */
  documents(): AsyncIterable<string>;
  /** Adds the entries whose ids are new. Resolves to whether there was room for all. */
  append(document: string, entries: { id: string; json: string }[], mostEntries: number): Promise<boolean>;
  /** Up to `most` entries that stand before index `before`, oldest first, and the index of the first. */
  entries(document: string, before: number, most: number): Promise<{ start: number; rows: string[] }>;
  close(): Promise<void>;
  /** What several instances need to act as one. */
  shared?: {
    ping(): Promise<void>;
    counter(name: string, perMinute: number): RateCounter;
    questions: QuestionBoard;
    texts: TextShelf;
  };
}
