// A browser drops the IndexedDB writes that a page starts as it closes, so the last keystrokes before a reload would
// be lost. `localStorage` is written at once. A draft waits there until the next visit moves it to IndexedDB.
import { hashOf } from '../edits/document/hash.js';
import { type RecordFormat, isVersionOf } from '../storage/collection.js';
import type { Delta } from './delta.js';

/** The page's own code shares `localStorage`, which holds about five million characters. */
const MOST_CHARACTERS = 1_000_000;
const EMBEDDED_FILE = /data:[\w/+.-]+;base64,[\w+/=]+/g;
const REFERENCE = /rte-embedded:\w+\.\w+/g;

const prefixOf = (key: string) => `rte-ai-editor/last-draft/${encodeURIComponent(key)}/`;
const referenceTo = (file: string) => `rte-embedded:${hashOf(file)}`;

const store = (key: string, id: string, record: string) =>
  unlessItThrows(() => localStorage.setItem(prefixOf(key) + id, record));

/**
 * Stores a draft at once, if it fits. In a large draft, embedded images are replaced by references. A base that is too
 * large is left out.
 */
export function writeLastDraft<Draft extends { id: string; value: string; baseDelta?: Delta }>(
  key: string,
  format: RecordFormat<Draft>,
  draft: Draft,
): void {
  const value =
    draft.value.length > MOST_CHARACTERS ? draft.value.replace(EMBEDDED_FILE, referenceTo) : draft.value;
  if (value.length > MOST_CHARACTERS) return;
  const fits = JSON.stringify(draft.baseDelta ?? []).length <= MOST_CHARACTERS;
  const stored = { ...draft, value, baseDelta: fits ? draft.baseDelta : undefined };
  store(key, draft.id, JSON.stringify({ version: format.versionOf!(stored), value: stored }));
}

/** Tells the next visit to delete a draft in IndexedDB that this page no longer had the time to delete. */
export function markObsolete(key: string, id: string): void {
  store(key, id, JSON.stringify({ version: 1, value: null }));
}

export function removeLastDraft(key: string, id: string): void {
  unlessItThrows(() => localStorage.removeItem(prefixOf(key) + id));
}

/**
 * Reverses what `writeLastDraft` does to a large draft: each reference is replaced by its image's `data:` URL, which
 * is looked up in `knownTexts`, the other versions of the document. A reference whose image is in none of them stays.
 */
export function withEmbeddedFiles(value: string, knownTexts: string[]): string {
  let files: Map<string, string> | undefined;
  return value.replace(REFERENCE, (reference) => {
    files ??= new Map(
      knownTexts.flatMap((text) => text.match(EMBEDDED_FILE) ?? []).map((file) => [referenceTo(file), file]),
    );
    return files.get(reference) ?? reference;
  });
}

/**
 * What closing pages left for this key: drafts, whose embedded images are taken from `knownTexts`, the ids of obsolete
 * drafts, and the number of records that are damaged or come from a newer release.
 */
export function readLastDrafts<Draft extends { value: string }>(
  key: string,
  format: RecordFormat<Draft>,
  knownTexts: string[],
): { drafts: Draft[]; obsolete: string[]; unreadable: number } {
  const found = { drafts: [] as Draft[], obsolete: [] as string[], unreadable: 0 };
  const prefix = prefixOf(key);
  for (const name of unlessItThrows(() => Object.keys(localStorage)) ?? []) {
    if (!name.startsWith(prefix)) continue;
    const record = unlessItThrows(() => JSON.parse(localStorage.getItem(name)!) as Record<string, unknown>);
    const draft = isVersionOf(format, record?.version) ? record!.value : undefined;
    if (draft === null) found.obsolete.push(name.slice(prefix.length));
    else if (format.isValid(draft))
      found.drafts.push({ ...draft, value: withEmbeddedFiles(draft.value, knownTexts) });
    else found.unreadable++;
  }
  return found;
}

/** `localStorage` throws where it is full or forbidden. The drafts in IndexedDB work without it. */
function unlessItThrows<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
