// Where the source is in a Yjs document. The root map has one `Y.Text` for each time that the document was given an
// initial value, which is called a generation. Our server allows only one. With a page's own provider, several pages
// may each add one before they hear of the others, and the earliest counts.

import * as Y from 'yjs';
import { idByTime } from '../protocol/ids.js';
import type { ValueFormat } from '../protocol/types.js';
import { type SharedFormat, SharedSource } from './text/shared-source.js';

/** A later format of the shared text gets another name, so that older pages never misread it. */
const ROOT = 'rte-ai-editor';

const rootOf = (doc: Y.Doc) => doc.getMap<unknown>(ROOT);

/** The id of the generation that counts. It is undefined until the document has been seeded. */
export function generationOf(doc: Y.Doc): string | undefined {
  const root = rootOf(doc);
  return [...root.keys()].filter((key) => root.get(key) instanceof Y.Text).sort()[0];
}

export function sharedSourceOf(doc: Y.Doc): SharedSource | undefined {
  const generation = generationOf(doc);
  return generation === undefined ? undefined : new SharedSource(rootOf(doc).get(generation) as Y.Text);
}

/** Gives a document that has no generation its initial value, and with that its format. */
export function seed(doc: Y.Doc, source: string, format?: ValueFormat): void {
  const text = SharedSource.createText(format === 'markdown' ? format : 'html');
  doc.transact(() => new SharedSource(rootOf(doc).set(idByTime(), text)).write(source));
}

/** The format of the document's source, or undefined if it has none yet. */
export function formatOf(doc: Y.Doc): SharedFormat | undefined {
  return sharedSourceOf(doc)?.format;
}

/** Deletes a generation that has lost to an earlier one, so that it takes no more room. Returns whether it was there. */
export function dropGeneration(doc: Y.Doc, generation: string): boolean {
  const root = rootOf(doc);
  // Someone else may have deleted it already, and then only its entry remains.
  const wasThere = root._map.has(generation);
  root.delete(generation);
  return wasThere;
}

/** The document's source, or undefined if it has none yet. It comes from other people, and may hold script. */
export function sourceOf(doc: Y.Doc): string | undefined {
  return sharedSourceOf(doc)?.read();
}

/** Edits a seeded document so that it reads as `source`. */
export function writeSource(doc: Y.Doc, source: string): void {
  sharedSourceOf(doc)!.write(source);
}
