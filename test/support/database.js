export const NAME = 'rte-ai-editor';

export function settled(request) {
  return new Promise((resolve, reject) =>
    Object.assign(request, {
      onsuccess: () => resolve(request.result),
      onerror: () => reject(request.error),
    }),
  );
}

export const deleteDatabase = () => settled(indexedDB.deleteDatabase(NAME));

/** Works on the editor's object store, as another program would. */
export async function withStore(work) {
  const opening = indexedDB.open(NAME);
  opening.onupgradeneeded = () => opening.result.createObjectStore('records');
  const database = await settled(opening);
  try {
    return await work(database.transaction('records', 'readwrite').objectStore('records'));
  } finally {
    database.close();
  }
}

export const putAll = (entries) =>
  withStore((store) => Promise.all(entries.map(([key, record]) => settled(store.put(record, key)))));

export const readAll = () =>
  withStore(async (store) => {
    const [keys, records] = await Promise.all([settled(store.getAllKeys()), settled(store.getAll())]);
    return keys.map((key, at) => [key, records[at]]);
  });

const undos = [];
afterEach(() => restore());

/** Replaces a property until the test ends, or until `restore()`. */
export function replace(owner, name, descriptor) {
  const original = Object.getOwnPropertyDescriptor(owner, name);
  Object.defineProperty(owner, name, { configurable: true, ...descriptor });
  undos.push(() => (original ? Object.defineProperty(owner, name, original) : delete owner[name]));
}

export function restore() {
  for (const undo of undos.splice(0).reverse()) undo();
}

/** Makes every write abort, as a full disk does. */
export function fillQuota() {
  const { put } = IDBObjectStore.prototype;
  replace(IDBObjectStore.prototype, 'put', {
    value(...args) {
      const request = put.apply(this, args);
      Object.defineProperty(this.transaction, 'error', {
        value: new DOMException('Full', 'QuotaExceededError'),
      });
      this.transaction.abort();
      return request;
    },
  });
}
