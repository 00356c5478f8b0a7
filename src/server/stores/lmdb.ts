import { randomUUID } from 'node:crypto';
import { resolve } from 'node:path';
import { z } from 'zod';
import { RteError } from '../../protocol/errors.js';
import { DEFAULT_DATA_DIR } from '../data-dir.js';
import { systemFailure } from '../errors.js';
import { validate } from '../validate.js';
import { type Database, openDatabase } from './lmdb-file.js';
import { liveHeadOf, lmdbLiveLog } from './lmdb-live.js';
import type { Changes, Position, Store, Write, Written } from './store.js';
import { Watchers } from './watchers.js';

/**
 * How often watched documents are polled, in milliseconds. LMDB cannot notify one process of another's
 * writes, but reading a document's head takes only microseconds.
 */
const WATCH_INTERVAL = 200;

// Every key is an array that starts with the document's name. The rest of the key, and its value, are:
//
// - `head`: a `Head`.
// - `record, ID`: a `Stored`.
// - `order, TICK`: the id of the record whose last write was at that tick.
// - `log, INDEX`: a log entry as JSON.
// - `log-length`: the number of log entries.
// - `logged, ID`: true, for the id of each log entry.
// - `logged-at`: the time of the last log entry.
//
// `lmdb-live.ts` has the keys of live documents.
type Head = Position & { count: number };
type Stored = Pick<Write, 'writeId' | 'json'> & { revision: number; tick: number };

const headOf = (db: Database, document: string) => db.get([document, 'head']) as Head | undefined;
/** Returns a key that sorts after all keys of this document and before those of the next. */
const endOf = (document: string) => [`${document}~`];

function write(db: Database, document: string, writes: Write[], mostRecords: number): Written[] {
  const head = headOf(db, document) ?? { epoch: randomUUID(), tick: 0, count: 0 };
  return writes.map(({ id, base, revision, writeId, json }) => {
    const stored = db.get([document, 'record', id]) as Stored | undefined;
    if (stored && writeId && stored.writeId === writeId) return { hasLost: false, json: stored.json };
    if (stored && stored.revision > base) return { hasLost: true, json: stored.json };
    if (!stored && head.count >= mostRecords) return { hasLost: false, json: '' };

    if (stored) db.removeSync([document, 'order', stored.tick]);
    else head.count++;
    const tick = (head.tick = Math.max(head.tick + 1, Date.now()));
    db.putSync([document, 'record', id], { revision, writeId, tick, json } satisfies Stored);
    db.putSync([document, 'order', tick], id);
    db.putSync([document, 'head'], head);
    return { hasLost: false, json };
  });
}

function changes(db: Database, document: string, since: Position | undefined, limit: number): Changes {
  const head = headOf(db, document);
  const after = since && since.epoch === head?.epoch && since.tick <= head.tick ? since.tick : 0;
  const range = db.getRange({
    start: [document, 'order', after + 1],
    end: [document, 'order', Infinity],
    limit,
  });
  const rows = Array.from(range, ({ value }) => db.get([document, 'record', value as string]) as Stored);
  return { epoch: head?.epoch, after, rows };
}

const logLength = (db: Database, document: string) => (db.get([document, 'log-length']) ?? 0) as number;

/**
 * Returns the time of the last write to a document's ledger, log or live text. It is `undefined` for an empty
 * document, and for one that has only a log from a version that did not record this time.
 */
function lastWriteTo(db: Database, document: string): number | undefined {
  const loggedAt = db.get([document, 'logged-at']) as number | undefined;
  const editedAt = liveHeadOf(db, document)?.tick;
  return Math.max(headOf(db, document)?.tick ?? 0, loggedAt ?? 0, editedAt ?? 0) || undefined;
}

function remove(db: Database, document: string, idleSince: number | undefined): void {
  const last = lastWriteTo(db, document);
  if (idleSince === undefined || (last && last < idleSince))
    for (const key of [...db.getKeys({ start: [document], end: endOf(document) })]) db.removeSync(key);
  // A log with no recorded time starts to age now.
  else if (!last && logLength(db, document)) db.putSync([document, 'logged-at'], Date.now());
}

function documentFrom(db: Database, start: string[] | undefined): string | undefined {
  // Only the key `version` is not an array. It sorts last, so reaching it means that there are no more
  // documents.
  const [key] = db.getKeys({ start, limit: 1 });
  return Array.isArray(key) ? (key[0] as string) : undefined;
}

/**
 * Returns a store that keeps the ledger, review log and live documents in one LMDB file. Several processes on
 * one machine can share it.
 */
export function lmdbStore(options: { directory?: string } = {}): Store {
  const schema = z.strictObject({ directory: z.string().min(1).default(DEFAULT_DATA_DIR) });
  const directory = resolve(
    validate(schema, options, 'invalid-option', 'the options of lmdbStore').directory,
  );
  // The database is opened on first use, so that a server which never stores a ledger creates no files.
  let opening: Promise<Database> | undefined;

  async function use<Result>(work: (db: Database) => Result | Promise<Result>): Promise<Result> {
    try {
      opening ??= openDatabase(directory).catch((thrown: unknown) => {
        opening = undefined;
        throw thrown;
      });
      return await work(await opening);
    } catch (thrown) {
      throw thrown instanceof RteError
        ? thrown
        : systemFailure('store-unavailable', 'The data directory', thrown);
    }
  }

  /** Runs `work` in a child transaction, because only that kind is rolled back if it throws. */
  const change = <Result>(work: (db: Database) => Result) => use((db) => db.childTransaction(() => work(db)));

  const read = <Result>(work: (db: Database) => Result) =>
    use((db) => {
      // The read snapshot is renewed, because another process may have written since the last read.
      db.resetReadTxn();
      return work(db);
    });

  const watchers = Watchers.polling(WATCH_INTERVAL, (documents) =>
    read((db) => documents.map((document) => headOf(db, document)?.tick)),
  );
  const { live, watchers: liveWatchers } = lmdbLiveLog(read, change);

  return {
    live,
    async write(document, writes, mostRecords) {
      const written = await change((db) => write(db, document, writes, mostRecords));
      watchers.tell(document);
      return written;
    },
    find: (document, ids) =>
      read((db) => ids.flatMap((id) => (db.get([document, 'record', id]) as Stored | undefined)?.json ?? [])),
    watch: (document, listener) => watchers.add(document, listener),
    async remove(document, idleSince) {
      // A read comes first, because a write transaction waits for the disk and most documents have not
      // expired.
      const stays = (db: Database) => {
        const last = lastWriteTo(db, document);
        return last ? last >= idleSince! : !logLength(db, document);
      };
      if (idleSince !== undefined && (await read(stays))) return;
      await change((db) => remove(db, document, idleSince));
      watchers.tell(document);
      liveWatchers.tell(document);
    },
    async *documents() {
      let document = await read((db) => documentFrom(db, undefined));
      while (document) {
        yield document;
        // LMDB reads are synchronous, so the loop yields to the event loop. A long sweep would otherwise
        // block requests.
        await new Promise(setImmediate);
        document = await read((db) => documentFrom(db, endOf(document!)));
      }
    },
    changes: (document, since, most) => read((db) => changes(db, document, since, most)),
    append: (document, entries, mostEntries) =>
      change((db) =>
        entries.every(({ id, json }) => {
          const length = logLength(db, document);
          if (db.get([document, 'logged', id])) return true;
          if (length >= mostEntries) return false;
          db.putSync([document, 'log', length], json);
          db.putSync([document, 'logged', id], true);
          db.putSync([document, 'log-length'], length + 1);
          db.putSync([document, 'logged-at'], Date.now());
          return true;
        }),
      ),
    entries: (document, before, most) =>
      read((db) => {
        const end = Math.min(before, logLength(db, document));
        const start = Math.max(0, end - most);
        const range = db.getRange({ start: [document, 'log', start], end: [document, 'log', end] });
        return { start, rows: Array.from(range, ({ value }) => value as string) };
      }),
    async close() {
      watchers.close();
      liveWatchers.close();
      const closing = opening;
      opening = undefined;
      await (await closing?.catch(() => undefined))?.close();
    },
  };
}
