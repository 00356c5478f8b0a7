// Live documents in the LMDB file. Their keys start with the document's name, as the ledger's do, and go on with:
//
// - `live`: a `Head`.
// - `live-row, TICK`: a Yjs update, in Base64.
// - `live-presence, INSTANCE`: a `Presence`.
// - `live-file`: the `json` of the file's row, whose stamp is in the head.
import type { Database } from './lmdb-file.js';
import {
  type Exchange,
  LIVE_FORMAT,
  type LiveLog,
  type LiveState,
  PRESENCE_LIFETIME,
  assertLiveFormat,
} from './live-log.js';
import { Watchers } from './watchers.js';

/** How often open documents are polled for the writes of other processes, in milliseconds. */
const WATCH_INTERVAL = 100;

interface Head {
  format: number;
  generation: string;
  /** The tick of the last row. */
  tick: number;
  rows: number;
  /** Counts the writes of rows and of presence, so that a poll needs to read only the head. */
  writes: number;
  fileStamp: string;
}
type Presence = { at: number; json: string };
type Transact = <Result>(work: (db: Database) => Result) => Promise<Result>;

export const liveHeadOf = (db: Database, document: string) => db.get([document, 'live']) as Head | undefined;
const rowKey = (document: string, tick: number) => [document, 'live-row', tick];

const putRow = (db: Database, document: string, tick: number, update: Uint8Array) =>
  db.putSync(rowKey(document, tick), Buffer.from(update).toString('base64'));

function append(db: Database, document: string, head: Head, update: Uint8Array): void {
  head.tick = Math.max(head.tick + 1, Date.now());
  head.rows++;
  putRow(db, document, head.tick, update);
}

function putHead(db: Database, document: string, head: Head): void {
  db.putSync([document, 'live'], { ...head, writes: head.writes + 1 });
}

function presenceIn(db: Database, document: string) {
  const range = db.getRange({ start: [document, 'live-presence'], end: [document, 'live-presence~'] });
  return Array.from(range, ({ key, value }) => ({
    instance: (key as string[])[2]!,
    json: (value as Presence).json,
    isStale: Date.now() - (value as Presence).at > PRESENCE_LIFETIME,
  }));
}

function write(db: Database, document: string, { generation, update, presence }: Exchange): void {
  const head = liveHeadOf(db, document);
  if (!head || head.generation !== generation) return;
  if (update) append(db, document, head, update);
  if (presence) {
    const keyOf = (instance: string) => [document, 'live-presence', instance];
    for (const { instance, isStale } of presenceIn(db, document)) if (isStale) db.removeSync(keyOf(instance));
    const { instance, json } = presence;
    if (json) db.putSync(keyOf(instance), { at: Date.now(), json } satisfies Presence);
    else db.removeSync(keyOf(instance));
  }
  putHead(db, document, head);
}

function stateOf(db: Database, document: string, after: number): LiveState | undefined {
  const head = liveHeadOf(db, document);
  if (!head) return undefined;
  assertLiveFormat(head.format);
  const range = db.getRange({ start: rowKey(document, after + 1), end: rowKey(document, Infinity) });
  const rows = Array.from(range, ({ key, value }) => ({
    tick: (key as number[])[2]!,
    update: Buffer.from(value as string, 'base64'),
  }));
  const present = presenceIn(db, document).filter(({ isStale }) => !isStale);
  return {
    generation: head.generation,
    rows,
    count: head.rows,
    // A compaction that removes the reader's row also removes all the rows before it.
    hasLostRows: rows.length < head.rows && !db.doesExist(rowKey(document, after)),
    presence: Object.fromEntries(present.map(({ instance, json }) => [instance, json])),
  };
}

/** Returns the live documents of an LMDB store, and the watchers that the store tells of a removal. */
export function lmdbLiveLog(read: Transact, change: Transact): { live: LiveLog; watchers: Watchers } {
  const watchers = Watchers.polling(WATCH_INTERVAL, (documents) =>
    read((db) =>
      documents.map((document) => {
        const head = liveHeadOf(db, document);
        return head && `${head.generation} ${head.writes}`;
      }),
    ),
  );
  const live: LiveLog = {
    create: (document, generation, update, file) =>
      change((db) => {
        if (liveHeadOf(db, document)) return;
        const fileStamp = file?.stamp ?? '';
        const head = { format: LIVE_FORMAT, generation, tick: 0, rows: 0, writes: 0, fileStamp };
        append(db, document, head, update);
        if (file) db.putSync([document, 'live-file'], file.json);
        putHead(db, document, head);
      }),
    async exchange(document, exchange) {
      if (exchange.update || exchange.presence) await change((db) => write(db, document, exchange));
      return read((db) => stateOf(db, document, exchange.after));
    },
    compact: (document, generation, upTo, snapshot) =>
      change((db) => {
        const head = liveHeadOf(db, document);
        if (head?.generation !== generation || !db.doesExist(rowKey(document, upTo))) return;
        const earlier = [...db.getKeys({ start: rowKey(document, 0), end: rowKey(document, upTo) })];
        for (const key of earlier) db.removeSync(key);
        putRow(db, document, upTo, snapshot);
        putHead(db, document, { ...head, rows: head.rows - earlier.length });
      }),
    file: (document, known) =>
      read((db) => {
        const stamp = liveHeadOf(db, document)?.fileStamp;
        if (!stamp) return undefined;
        return stamp === known?.stamp ? known : { stamp, json: db.get([document, 'live-file']) as string };
      }),
    swapFile: (document, { generation, expected, file, update }) =>
      change((db) => {
        const head = liveHeadOf(db, document);
        if (head?.generation !== generation || head.fileStamp !== expected) return false;
        if (update) append(db, document, head, update);
        db.putSync([document, 'live-file'], file.json);
        putHead(db, document, { ...head, fileStamp: file.stamp });
        return true;
      }),
    watch: (document, listener) => watchers.add(document, listener),
  };
  return { live, watchers };
}
