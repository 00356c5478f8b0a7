import { type UseStore, createStore, promisifyRequest } from 'idb-keyval';
import { RteError, messageOf } from '../protocol/errors.js';

const DATABASE = 'rte-ai-editor';
const STORE = 'records';
/**
 * How many milliseconds to wait for the database to open. Some browsers never answer `indexedDB.open()`, in private
 * windows or just after start-up.
 */
const OPEN_TIMEOUT = 4000;

let connection: Promise<UseStore> | undefined;

/** Opens the database for a moment, and resolves to its version if it lacks our object store. */
async function versionLackingStore(version?: number): Promise<number | undefined> {
  const opening = indexedDB.open(DATABASE, version);
  opening.onupgradeneeded = () => {
    if (!opening.result.objectStoreNames.contains(STORE)) opening.result.createObjectStore(STORE);
  };
  const database = await promisifyRequest(opening);
  database.close();
  return database.objectStoreNames.contains(STORE) ? undefined : database.version;
}

async function open(): Promise<UseStore> {
  // Other code may have made a database of this name. idb-keyval cannot add its store to one that exists, since that
  // takes a higher version.
  const version = await versionLackingStore();
  if (version) await versionLackingStore(version + 1);
  const records = createStore(DATABASE, STORE);
  await records('readonly', ({ transaction: { db } }) => {
    // An open connection would block another tab that upgrades or deletes the database. The next use connects again.
    db.onversionchange = () => db.close();
    // idb-keyval would reopen a connection that the browser closed, without that handler or our timeout.
    db.onclose = null;
  });
  return records;
}

function connect(): Promise<UseStore> {
  const attempt = (connection ??= new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error('the browser did not open its database')), OPEN_TIMEOUT);
    open()
      .then(resolve, reject)
      .finally(() => clearTimeout(timer));
  }));
  attempt.catch(() => connection === attempt && (connection = undefined));
  return attempt;
}

function storageError(thrown: unknown): RteError {
  if ((thrown as Error | undefined)?.name === 'QuotaExceededError') {
    return new RteError('storage-full', 'The browser’s storage is full. Free some space, then save again.');
  }
  const message = `The browser’s storage cannot be used (${messageOf(thrown)}). Work goes on, but is not saved.`;
  return new RteError('storage-unavailable', message, { cause: thrown });
}

/**
 * The idb-keyval store that holds all our records. It reconnects once if the connection was closed, and fails with an
 * `RteError`.
 */
export const store: UseStore = async (mode, work) => {
  for (let isRetry = false; ; isRetry = true) {
    const used = connect();
    try {
      const records = await used;
      return await records(mode, work);
    } catch (thrown) {
      // The browser can close a connection at any time, for example when the computer has slept.
      const wasClosed = ['InvalidStateError', 'UnknownError'].includes(
        (thrown as Error | undefined)?.name ?? '',
      );
      if (wasClosed && connection === used) connection = undefined;
      if (!wasClosed || isRetry) throw storageError(thrown);
    }
  }
};
