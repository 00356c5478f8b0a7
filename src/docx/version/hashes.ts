// The hashes in a stamp for what is not text.

import { commonItems } from '../../edits/diff/matching.js';
import { clockOf } from '../clock.js';
import { piecesIn } from '../compare/lines.js';
import type { Picture, Revision, WordFile } from '../read/model.js';
import type { PictureFile } from '../read/read-docx.js';
import { attributionOf } from '../read/story.js';
import { checksumOf } from '../read/zip.js';
import type { Attribution } from '../review/marks.js';
import { xmlSafe } from '../text.js';
import { shortHashOf } from './prose.js';
import type { Stamp, StampedItem } from './stamp.js';

type FileWithPictures = WordFile & { pictures: PictureFile[] };

/** A suggestion or comment of the open document. */
export interface OwnItem extends Attribution {
  id: string;
  /** A comment's text, or what a suggestion does. */
  words: string;
}

export const hashOfWords = (words: string) => shortHashOf(words.replace(/\s+/g, ' ').trim());

/** Word and LibreOffice keep a tracked change's clock time to the minute. */
export const signatureOf = ({ author, date, clock = date }: Revision) =>
  shortHashOf(`${author.trim()} ${clock?.slice(0, 16)}`);

export const stampedItemOf = ({ id, author, date, words }: OwnItem): StampedItem => ({
  id: shortHashOf(id),
  signature: signatureOf(attributionOf(xmlSafe(author), clockOf(date).toISOString())),
  words: hashOfWords(words),
});

/** LibreOffice rounds a crop, so only whole per cents count. */
export const hashOfPicture = ({ bytes, edit }: PictureFile) =>
  shortHashOf(
    JSON.stringify([
      checksumOf(bytes),
      edit && { ...edit, crop: edit.crop.map((share) => share.toFixed(2)) },
    ]),
  );

/** A file's pictures in the order of the text, each with its hash. */
export function hashedPictures({ blocks, pictures }: FileWithPictures): [Picture, string][] {
  const hashes = new Map(pictures.map((file) => [file.part, hashOfPicture(file)]));
  return piecesIn(blocks).flatMap(({ picture }) => (picture ? [[picture, hashes.get(picture.part)!]] : []));
}

/** The pictures that are still as and where they were exported. */
export function untouchedPictures(file: FileWithPictures, { pictures: sent }: Stamp): Set<Picture> {
  const own = hashedPictures(file);
  const hashes = own.map(([, hash]) => hash);
  const kept =
    sent.length === own.length
      ? own.filter(([, hash], at) => hash === sent[at])
      : commonItems(sent, hashes).map(([, at]) => own[at]!);
  return new Set(kept.map(([picture]) => picture));
}
