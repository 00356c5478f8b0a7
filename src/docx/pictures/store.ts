// Gives the pictures of an imported file their `src`.

import { type Work, inSlices } from '../../edits/work.js';
import type { Picture } from '../read/model.js';
import type { PictureFile } from '../read/read-docx.js';
import { cleaned } from '../read/story.js';
import type { Warnings } from '../read/warnings.js';
import { type Bitmap, scaledDown } from './canvas.js';
import { edited } from './edit.js';

/**
 * Bytes are encoded in chunks of this size. It is a multiple of three, so that no chunk but the last gets base64
 * padding.
 */
const BASE64_STEP = 3 * 4096;
/** The lengths in pixels that are tried for the longer side of a picture that must be scaled down. */
const SIDES = [2000, 1400, 1000, 600];

function* dataUriOf({ type, bytes }: Bitmap): Work<string> {
  let uri = `data:${type};base64,`;
  for (let at = 0; at < bytes.length; at += BASE64_STEP) {
    uri += btoa(String.fromCharCode.apply(null, bytes.subarray(at, at + BASE64_STEP) as unknown as number[]));
    yield;
  }
  return uri;
}

const lengthOf = ({ bytes }: Bitmap) => (bytes.length * 4) / 3;
const nameOf = ({ pieces, name }: PictureFile) => pieces[0]?.picture?.alt || name;

/** The picture as the file shows it. If that cannot be made, its alt text takes its place, and never the whole picture. */
async function asShown(file: PictureFile, warnings: Warnings): Promise<PictureFile | undefined> {
  if (!file.edit) return file;
  const result = await edited(file, file.edit).catch(() => undefined);
  if (result) {
    const name = result.type === file.type ? file.name : file.name.replace(/(?:\.\w+)?$/, '.png');
    return { ...file, ...result, name };
  }
  if (!file.edit.crop.some(Boolean)) return (warnings.add('pictureEffect', nameOf(file)), file);
  warnings.add('crop', nameOf(file));
  for (const piece of file.pieces.splice(0))
    Object.assign(piece, { text: cleaned(piece.picture!.alt), picture: undefined });
  return undefined;
}

/** Scales pictures down until their data URIs have `room` characters in all. What small ones leave goes to the others. */
async function fitInto(room: number, files: PictureFile[], warnings: Warnings): Promise<void> {
  let uses = files.reduce((sum, { pieces }) => sum + pieces.length, 0);
  if (files.reduce((sum, file) => sum + lengthOf(file) * file.pieces.length, 0) <= room) return;
  for (const file of files.toSorted((a, b) => lengthOf(a) - lengthOf(b))) {
    const whole = { ...file };
    for (const side of SIDES) {
      if (lengthOf(file) <= room / uses) break;
      const smaller = await scaledDown(whole, side).catch(() => file);
      if (lengthOf(smaller) < lengthOf(file)) Object.assign(file, smaller);
    }
    if (file.bytes !== whole.bytes) warnings.add('scaledDown', nameOf(file));
    room -= lengthOf(file) * file.pieces.length;
    uses -= file.pieces.length;
  }
}

/**
 * Gives each picture a `src`: the one that `store` returns, or else a data URI. `room` is how many characters the data
 * URIs may have together.
 */
export async function storePictures(
  files: PictureFile[],
  store: ((picture: PictureFile) => Promise<Picture['stored']>) | undefined,
  warnings: Warnings,
  room = Infinity,
): Promise<void> {
  const embedded: PictureFile[] = [];
  const place = ({ pieces }: PictureFile, stored: Picture['stored']) => {
    for (const piece of pieces) piece.picture!.stored = stored;
  };
  for (const each of files) {
    const file = await asShown(each, warnings);
    if (!file) continue;
    const stored = await store?.(file).catch(() => void warnings.add('upload', file.name));
    if (stored?.src && typeof stored.src === 'string') place(file, stored);
    else embedded.push({ ...file });
  }
  await fitInto(room, embedded, warnings);
  for (const file of embedded) place(file, { src: await inSlices(dataUriOf(file)) });
}
