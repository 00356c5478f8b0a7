// Tells whether a picture in a Word file is the document's. Their bytes need not be equal, since the export converts
// some formats, and Word compresses pictures as it saves.

import { sharedEnds } from '../../edits/diff/matching.js';
import { loadInPage } from '../page-pictures.js';
import type { PictureFile } from '../read/read-docx.js';
import { canvasOf, withDecoded } from './canvas.js';
import { edited } from './edit.js';

/** Pictures are compared at no more than this many pixels a side. */
const SIDE = 96;
/** By how much, of 255, a colour may differ in one pixel and on average. Compression stays below both. */
const [MOST_AT_ONE, MOST_ON_AVERAGE] = [48, 6];
/** By what share the ratios of width to height may differ. */
const MOST_SKEW = 0.03;

function pixelsOf(picture: ImageBitmap, side: number): Uint8ClampedArray {
  let source: ImageBitmap | OffscreenCanvas = picture;
  // Some browsers skip pixels when they shrink a picture by more than half, so it is done in steps.
  for (;;) {
    const [width, height]: number[] = [source.width, source.height].map((size) =>
      Math.max(side, Math.ceil(size / 2)),
    );
    const context = canvasOf(width!, height!);
    context.fillStyle = '#fff';
    context.fillRect(0, 0, width!, height!);
    context.drawImage(source, 0, 0, width!, height!);
    if (width === side && height === side) return context.getImageData(0, 0, side, side).data;
    source = context.canvas;
  }
}

function lookAlike(a: ImageBitmap, b: ImageBitmap): boolean {
  const least = Math.min(a.width, a.height, b.width, b.height);
  if (Math.abs((a.width * b.height) / (a.height * b.width) - 1) > MOST_SKEW + 1 / least) return false;
  const side = Math.max(1, Math.min(SIDE, Math.floor(least / 3)));
  const [own, other] = [pixelsOf(a, side), pixelsOf(b, side)];
  const gaps = own.map((value, at) => Math.abs(value - other[at]!));
  // One of the four values of a pixel is its opacity, which is the same in all.
  const average = gaps.reduce((sum, gap) => sum + gap, 0) / (3 * side * side);
  return average <= MOST_ON_AVERAGE && gaps.every((gap) => gap <= MOST_AT_ONE);
}

/**
 * Whether a file's picture differs from the one at `source`. With `isCropped`, the page crops that one, and the file's
 * crop is not compared. It is `undefined` if a picture cannot be loaded.
 */
export async function differsFrom(
  source: string,
  isCropped: boolean,
  file: PictureFile,
): Promise<boolean | undefined> {
  try {
    const own = await loadInPage(source, {});
    if (!own) return undefined;
    const { bytes } = file.edit && !isCropped ? await edited(file, file.edit) : file;
    if (own.length === bytes.length && sharedEnds(own, bytes)[0] === own.length) return false;
    return await withDecoded([own], (a) => withDecoded([bytes], (b) => !lookAlike(a, b)));
  } catch {
    return undefined;
  }
}
