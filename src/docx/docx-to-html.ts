// The public import: turns a Word file into HTML, with lists of its tracked changes and comments.

import { type Work, inSlices } from '../edits/work.js';
import { invalidArgument } from '../protocol/errors.js';
import { storePictures } from './pictures/store.js';
import type { WordComment, WordFile } from './read/model.js';
import { htmlWithNotes } from './read/notes-to-html.js';
import { addOutline, withOutlineAsText } from './read/outline.js';
import { readDocx } from './read/read-docx.js';
import { typesetEquations } from './read/equations.js';
import { MOST, inMegabytes, notDocx, tooLarge } from './read/refusals.js';
import { threadsOf } from './read/threads.js';
import { type DocxChange, trackedChangesIn } from './read/tracked-changes.js';
import { type Version, isIn, spaceJoins, versionOf } from './read/versions.js';
import { type ImportWarning, Warnings } from './read/warnings.js';

/** A Word file's bytes. `File` and Node's `Buffer` are accepted too, as kinds of `Blob` and `ArrayBufferView`. */
export type DocxSource = Blob | ArrayBuffer | ArrayBufferView;

export interface DocxToHtmlOptions {
  /** Whether `html` has the file's tracked changes rejected or accepted. Default: `reject`. */
  trackedChanges?: 'reject' | 'accept';
  /** Stores a picture and returns its URL. Without this function, or if it fails, the picture becomes a data URI. */
  storeImage?: (image: { name: string; type: string; bytes: Uint8Array }) => string | Promise<string>;
  /** Receives the fraction of the file's text that has been read, from 0 to 1. */
  onProgress?: (fraction: number) => void;
}

export interface DocxReply {
  id: string;
  author: string;
  /** The date in ISO 8601, if the file has one. */
  date?: string;
  text: string;
}

export interface DocxComment extends DocxReply {
  /** The words of the document that the comment refers to. */
  quote: string;
  resolved: boolean;
  replies: DocxReply[];
}

export interface DocxContent {
  html: string;
  changes: DocxChange[];
  comments: DocxComment[];
  warnings: ImportWarning[];
}

export async function bytesOf(source: DocxSource): Promise<Uint8Array> {
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  // `instanceof` fails for an object from another frame, so the type is read from the object's tag.
  const kind = Object.prototype.toString.call(source);
  if (kind === '[object ArrayBuffer]') return new Uint8Array(source as ArrayBuffer);
  if (kind !== '[object Blob]' && kind !== '[object File]')
    throw invalidArgument('A Word file must be given as a File, a Blob, an ArrayBuffer or a Uint8Array.');
  const blob = source as Blob;
  if (blob.size > MOST.bytes) throw tooLarge(`has more than ${inMegabytes(MOST.bytes)}`);
  const buffer = await blob.arrayBuffer().catch(() => undefined);
  if (!buffer) throw notDocx('not readable', 'It may be a folder, or have been moved.');
  return new Uint8Array(buffer);
}

/** The HTML of a file, with its tracked changes either rejected (`old`) or accepted (`new`). */
export function htmlOf(
  file: Pick<WordFile, 'blocks' | 'targets'>,
  version: Version,
  warnings?: Warnings,
  isForMarkdown = false,
): Work<string> {
  const blocks = versionOf(file.blocks, version);
  const targets = addOutline(blocks, file.targets, warnings);
  return htmlWithNotes(isForMarkdown ? withOutlineAsText(blocks, warnings) : blocks, targets);
}

const replyOf = ({ id, author, date, text }: WordComment): DocxReply => ({
  id,
  author,
  ...(date && { date }),
  text,
});

/** Reads a Word file. It fetches nothing, and pauses often enough for a page to stay responsive. */
export async function docxToHtml(source: DocxSource, options?: DocxToHtmlOptions): Promise<DocxContent> {
  const { trackedChanges = 'reject', storeImage, onProgress } = options ?? {};
  if (trackedChanges !== 'reject' && trackedChanges !== 'accept')
    throw invalidArgument('"trackedChanges" must be "reject" or "accept".');
  for (const [name, value] of Object.entries({ storeImage, onProgress }))
    if (value != null && typeof value !== 'function') throw invalidArgument(`"${name}" must be a function.`);
  const warnings = new Warnings();
  const file = await inSlices(readDocx(await bytesOf(source), warnings, onProgress));
  await typesetEquations(file.blocks, warnings);
  const changes = trackedChangesIn(file.blocks);
  spaceJoins(file.blocks);
  const version = trackedChanges === 'accept' ? 'new' : 'old';
  const shown = file.pictures.filter(({ pieces }) => pieces.some((piece) => isIn(version, piece)));
  await storePictures(
    shown,
    storeImage && (async ({ name, type, bytes }) => ({ src: await storeImage({ name, type, bytes }) })),
    warnings,
  );
  return {
    html: await inSlices(htmlOf(file, version, warnings)),
    changes,
    comments: threadsOf(file).map(({ first, replies, quote }) => ({
      ...replyOf(first),
      quote,
      resolved: first.isResolved,
      replies: replies.map(replyOf),
    })),
    warnings: warnings.all,
  };
}
