import { randomUUID } from 'node:crypto';
import { resolve } from 'node:path';
import { z } from 'zod';
import { RteError } from '../../protocol/errors.js';
import { DEFAULT_DATA_DIR } from '../data-dir.js';
import { systemFailure } from '../errors.js';
import { validate } from '../validate.js';
import { type Database, openDatabase } from './lmdb-file.js';
import type { Changes, Position, Store, Write, Written } from './store.js';
import { Watchers } from './watchers.js';

/** LMDB cannot tell one process of another's writes, but a look at a head costs microseconds. */
const WATCH_INTERVAL = 200;

// Each key starts with the document:
//   head        Head            record, ID  Stored        order, TICK  ID
//   log-length  number          log, INDEX  JSON text     logged, ID   true
//   logged-at   the time of the last entry
type Head = Position & { count: number };
type Stored = Pick<Write, 'writeId' | 'json'> & { revision: number; tick: number };

const headOf = (db: Database, document: string) => db.get([document, 'head']) as Head | undefined;
/** A key behind all of this document's, and before those of the next. */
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

/** Nothing for an empty document, and for a log from before its time was kept. */
function lastWriteTo(db: Database, document: string): number | undefined {
  const loggedAt = db.get([document, 'logged-at']) as number | undefined;
  return Math.max(headOf(db, document)?.tick ?? 0, loggedAt ?? 0) || undefined;
}

function remove(db: Database, document: string, idleSince: number | undefined): void {
  const last = lastWriteTo(db, document);
  if (idleSince === undefined || (last && last < idleSince))
    for (const key of [...db.getKeys({ start: [document], end: endOf(document) })]) db.removeSync(key);
  else if (!last && logLength(db, document)) db.putSync([document, 'logged-at'], Date.now());
}

function documentFrom(db: Database, start: string[] | undefined): string | undefined {
  // The file's version is the one key that is no list, and it sorts last.
  const [key] = db.getKeys({ start, limit: 1 });
  return Array.isArray(key) ? (key[0] as string) : undefined;
}

/** The ledger and review log in one file, which the processes of one machine can share. */
export function lmdbStore(options: { directory?: string } = {}): Store {
  const schema = z.strictObject({ directory: z.string().min(1).default(DEFAULT_DATA_DIR) });
  const directory = resolve(
    validate(schema, options, 'invalid-option', 'the options of lmdbStore').directory,
  );
  // Opened at first use, so that a server which keeps no ledger leaves no files.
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

  /** A child transaction is rolled back if it throws. */
  const change = <Result>(work: (db: Database) => Result) => use((db) => db.childTransaction(() => work(db)));

  const read = <Result>(work: (db: Database) => Result) =>
    use((db) => {
      // Another process may have written since this one last looked.
      db.resetReadTxn();
      return work(db);
    });

  let ticks = new Map<string, number | undefined>();
  const watchers: Watchers = new Watchers(WATCH_INTERVAL, () =>
    read((db) => {
      const seen = ticks;
      ticks = new Map(watchers.documents.map((document) => [document, headOf(db, document)?.tick]));
      for (const [document, tick] of ticks)
        if (!seen.has(document) || seen.get(document) !== tick) watchers.tell(document);
    }),
  );

  return {
    async write(document, writes, mostRecords) {
      const written = await change((db) => write(db, document, writes, mostRecords));
      watchers.tell(document);
      return written;
    },
    find: (document, ids) =>
      read((db) => ids.flatMap((id) => (db.get([document, 'record', id]) as Stored | undefined)?.json ?? [])),
    watch: (document, listener) => watchers.add(document, listener),
    async remove(document, idleSince) {
      // A transaction waits for the disk, and most documents that are asked about are in use, or empty.
      const stays = (db: Database) => {
        const last = lastWriteTo(db, document);
        return last ? last >= idleSince! : !logLength(db, document);
      };
      if (idleSince !== undefined && (await read(stays))) return;
      await change((db) => remove(db, document, idleSince));
      watchers.tell(document);
    },
    async *documents() {
      let document = await read((db) => documentFrom(db, undefined));
      while (document) {
        yield document;
        // Reads never wait, so a long sweep would keep requests from being served.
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
      const closing = opening;
      opening = undefined;
      await (await closing?.catch(() => undefined))?.close();
    },
  };
}
