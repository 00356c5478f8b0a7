// Stands in for a site's server: it keeps the demo's documents, in this browser's IndexedDB.
// A document is `{ key, name, given, page, valueFormat }`, which never changes, and its content is `{ value, version }`.

const OPEN_KEY = 'rte-ai-editor-demo/open';
/** Earlier versions of the demo kept their one document in `localStorage`, under this name. */
const OLD_RECORD = 'rte-ai-editor-demo';

let opening;

function openDatabase() {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open('rte-ai-editor-demo');
    request.onupgradeneeded = () => {
      for (const name of ['documents', 'contents']) request.result.createObjectStore(name);
    };
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
    setTimeout(() => reject(new Error('The browser did not open its database.')), 10_000);
  });
}

/** Runs `work` in one transaction, and resolves to its result once all of it is stored. */
async function transact(mode, work) {
  const transaction = (await (opening ??= openDatabase())).transaction(['documents', 'contents'], mode);
  const done = new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
  const stores = ['documents', 'contents'].map((name) => transaction.objectStore(name));
  return (await Promise.all([work(...stores), done]))[0];
}

const get = (store, key) =>
  new Promise((resolve) => (store.get(key).onsuccess = ({ target }) => resolve(target.result)));

export const loadContent = (key) => transact('readonly', (_, contents) => get(contents, key));

/** The document that this tab had open, or else the one that any tab opened last. */
export async function loadLast() {
  const old = JSON.parse(localStorage.getItem(OLD_RECORD));
  if (old) {
    const { name, key = `demo/${name}`, value, isEdited } = old;
    await saveNew({ key, name, given: value }, { value, version: 1, isDownloaded: !isEdited });
    localStorage.removeItem(OLD_RECORD);
  }
  for (const key of [sessionStorage.getItem(OPEN_KEY), localStorage.getItem(OPEN_KEY)].filter(Boolean)) {
    const [opened, content] = await transact('readonly', (...stores) =>
      Promise.all(stores.map((store) => get(store, key))),
    );
    if (!opened) continue;
    sessionStorage.setItem(OPEN_KEY, key);
    return { opened, content };
  }
  return undefined;
}

/** Stores a newly opened document, and deletes the one that the writer has agreed to replace. */
export async function saveNew(opened, content, replacedKey) {
  await transact('readwrite', (documents, contents) => {
    if (replacedKey) for (const store of [documents, contents]) store.delete(replacedKey);
    documents.put(opened, opened.key);
    contents.put(content, opened.key);
  });
  for (const storage of [sessionStorage, localStorage]) storage.setItem(OPEN_KEY, opened.key);
}

/** Stores new content, unless another tab has stored a version after `knownVersion`. Resolves to whether it did. */
export function saveContent(opened, content, knownVersion) {
  return transact('readwrite', async (documents, contents) => {
    const stored = await get(contents, opened.key);
    if (stored && stored.version !== knownVersion) return false;
    if (!stored) documents.put(opened, opened.key);
    contents.put(content, opened.key);
    return true;
  });
}
