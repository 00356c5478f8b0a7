// What the store remembers of a live document's file, and how a change to that file becomes one more edit.
import { randomUUID } from 'node:crypto';
import * as Y from 'yjs';
import { withoutRepeats } from '../../collaboration/outside-edits.js';
import { formatOf, sourceOf, writeSource } from '../../collaboration/shared-document.js';
import { digestOf } from '../documents/documents.js';
import type { FileRow } from '../stores/live-log.js';
import { changeOf, docOf } from './replica.js';

/** A live document at one moment. */
export interface Moment {
  /** The Yjs state, in Base64. */
  state: string;
  /** The hash of its source. */
  digest: string;
}

export interface FileRecord {
  /** The file's version when it was last read or written. It is empty if there has never been a file. */
  version: string;
  /** The live document that this version of the file stands for. */
  saved: Moment;
  /** A save that has begun, and is not known to have happened or not. */
  saving?: Moment;
  /** The time at which `saving` began. It is absent once that save has failed. */
  begunAt?: number;
}

export const rowOf = (record: FileRecord): FileRow => ({ stamp: randomUUID(), json: JSON.stringify(record) });
export const recordOf = ({ json }: FileRow) => JSON.parse(json) as FileRecord;

export const textOf = (doc: Y.Doc) => sourceOf(doc) ?? '';
export const valueFormatOf = (doc: Y.Doc) => (formatOf(doc) === 'markdown' ? 'markdown' : undefined);
export const docAt = ({ state }: Moment) => docOf([Buffer.from(state, 'base64')]);

export const momentOf = (doc: Y.Doc, source = textOf(doc)): Moment => ({
  state: Buffer.from(Y.encodeStateAsUpdate(doc)).toString('base64'),
  digest: digestOf(source),
});

/** Edits a copy of the document at an earlier moment so that it reads as `html`, less what `live` has too. */
function editAt(moment: Moment, html: string, live: string) {
  const doc = docAt(moment);
  const update = changeOf(doc, () =>
    writeSource(doc, withoutRepeats({ base: textOf(doc), value: html }, live, formatOf(doc))),
  );
  return { doc, update };
}

/** The number of characters and tags that an update inserts or deletes. */
function sizeOf(update: Uint8Array | undefined): number {
  if (!update) return 0;
  const { structs, ds } = Y.decodeUpdate(update);
  const deleted = [...ds.clients.values()].flat().reduce((sum, { len }) => sum + len, 0);
  return structs.reduce((sum, { length }) => sum + length, deleted);
}

/**
 * Returns the edit that someone made to the file, as an update to merge with all that people have typed since, and
 * the document that the file now stands for.
 *
 * After a crash during a save, the file may be that save, perhaps normalised by the host or edited further. Taking it
 * for an edit of the save before would double the new words, so the one of the two that it is nearer to is its base.
 */
export function editOfFile(
  { saved, saving }: FileRecord,
  html: string,
  live: string,
): { doc: Y.Doc; update?: Uint8Array } {
  const fromSaved = editAt(saved, html, live);
  if (!saving) return fromSaved;
  const fromSaving = editAt(saving, html, live);
  return sizeOf(fromSaving.update) <= sizeOf(fromSaved.update) ? fromSaving : fromSaved;
}
