// A browser drops the IndexedDB writes that a page starts as it closes, so the last keystrokes before a reload would
// be lost. `localStorage` is written at once. A draft waits there until the next visit moves it to IndexedDB.
import { hashOf } from '../edits/document/hash.js';

/** Described in docs/storage.md. A change to the record needs a new version. */
const VERSION = 1;
/** The page's own code shares `localStorage`, which holds about five million characters. */
const MOST_CHARACTERS = 1_000_000;
const EMBEDDED_FILE = /data:[\w/+.-]+;base64,[\w+/=]+/g;
const REFERENCE = /rte-embedded:\w+\.\w+/g;

const prefixOf = (key: string) => `rte-ai-editor/last-draft/${encodeURIComponent(key)}/`;
const referenceTo = (file: string) => `rte-embedded:${hashOf(file)}`;

/** Stores a draft at once, if it fits. In a large draft, embedded images are replaced by references. */
export function writeLastDraft(key: string, draft: { id: string; value: string }): void {
  const value =
    draft.value.length > MOST_CHARACTERS ? draft.value.replace(EMBEDDED_FILE, referenceTo) : draft.value;
  if (value.length > MOST_CHARACTERS) return;
  try {
    localStorage.setItem(
      prefixOf(key) + draft.id,
      JSON.stringify({ version: VERSION, value: { ...draft, value } }),
    );
  } catch {
    // The storage is full or forbidden, and the page is closing, so nobody can be told.
  }
}

export function removeLastDraft(key: string, id: string): void {
  try {
    localStorage.removeItem(prefixOf(key) + id);
  } catch {
    // Where the storage is forbidden, nothing was stored.
  }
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

/** The drafts that closing pages left for this key. Their embedded images are taken from `knownTexts`. */
export function readLastDrafts<Draft extends { value: string }>(
  key: string,
  isDraft: (value: unknown) => value is Draft,
  knownTexts: string[],
): Draft[] {
  const read = (name: string): Draft[] => {
    const { version, value: draft } = JSON.parse(localStorage.getItem(name)!) as Record<string, unknown>;
    return version === VERSION && isDraft(draft)
      ? [{ ...draft, value: withEmbeddedFiles(draft.value, knownTexts) }]
      : [];
  };
  return orNothing(() => Object.keys(localStorage))
    .filter((name) => name.startsWith(prefixOf(key)))
    .flatMap((name) => orNothing(() => read(name)));
}

/** Forbidden storage and a damaged record both count as empty, and the drafts in IndexedDB are still offered. */
function orNothing<Item>(read: () => Item[]): Item[] {
  try {
    return read();
  } catch {
    return [];
  }
}
