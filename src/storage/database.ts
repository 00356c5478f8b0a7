import { type UseStore, promisifyRequest } from 'idb-keyval';
import { RteError, messageOf } from '../protocol/errors.js';

const DATABASE = 'rte-ai-editor';
const STORE = 'records';
/** Some browsers never answer `open`, in private windows or just after start-up. */
const OPEN_TIMEOUT = 4000;

let connection: Promise<IDBDatabase> | undefined;

function request(version?: number): Promise<IDBDatabase> {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open(DATABASE, version);
    let isLate = false;
    const timer = setTimeout(() => {
      isLate = true;
      reject(new Error('the browser did not open its database'));
    }, OPEN_TIMEOUT);
    opening.onupgradeneeded = () => {
      if (!opening.result.objectStoreNames.contains(STORE)) opening.result.createObjectStore(STORE);
    };
    promisifyRequest(opening)
      .then((database) => (isLate ? database.close() : resolve(database)), reject)
      .finally(() => clearTimeout(timer));
  });
}

async function open(): Promise<IDBDatabase> {
  let database = await request();
  // Something else made a database of this name. Only a higher version can add our store to it.
  if (!database.objectStoreNames.contains(STORE)) {
    database.close();
    database = await request(database.version + 1);
  }
  // Holding on would block another tab that upgrades or deletes it. The next use connects again.
  database.onversionchange = () => database.close();
  return database;
}

function connect(): Promise<IDBDatabase> {
  const attempt = (connection ??= open());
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

/** The store for idb-keyval. Unlike its own, it gives up on a silent browser, and mends a missing object store. */
export const store: UseStore = async (mode, work) => {
  for (let isRetry = false; ; isRetry = true) {
    const used = connect();
    try {
      const database = await used;
      return await work(database.transaction(STORE, mode).objectStore(STORE));
    } catch (thrown) {
      // A connection can be closed under us, as after sleep.
      const wasClosed = ['InvalidStateError', 'UnknownError'].includes(
        (thrown as Error | undefined)?.name ?? '',
      );
      if (wasClosed && connection === used) connection = undefined;
      if (!wasClosed || isRetry) throw storageError(thrown);
    }
  }
};
