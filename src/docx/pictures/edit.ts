// Crops, turns and mirrors a picture's pixels. CSS would not do, since the part that was cut away would be published.

import type Sharp from 'sharp';
import { type PictureEdit, keptOf } from '../read/picture-edits.js';
import { type Bitmap, editedOnCanvas, hasCanvas } from './canvas.js';

const MOST_PIXELS = 100_000_000;

async function editedBySharp({ type, bytes }: Bitmap, edit: PictureEdit): Promise<Bitmap> {
  // An `import()` would make a bundler for browsers look for this optional package.
  const sharp = process.getBuiltinModule('module').createRequire(import.meta.url)('sharp') as typeof Sharp;
  const image = sharp(bytes, { limitInputPixels: MOST_PIXELS, autoOrient: !edit.turns });
  const about = await image.metadata();
  const { width, height } = edit.turns ? about : about.autoOrient;
  // Within one pipeline, `sharp` has its own order of steps.
  const { data, info } = await image
    .extract(keptOf(edit, width, height))
    .raw()
    .toBuffer({ resolveWithObject: true });
  const format = type === 'image/jpeg' ? 'jpeg' : 'png';
  const turned = sharp(data, { raw: { width: info.width, height: info.height, channels: info.channels } })
    .flop(edit.flipsAcross)
    .flip(edit.flipsDown)
    .rotate(90 * edit.turns);
  const result = await (format === 'jpeg' ? turned.jpeg({ quality: 92 }) : turned.png()).toBuffer();
  return { type: `image/${format}`, bytes: result };
}

/**
 * The picture as Word shows it. It rejects if the picture is damaged, or if there is neither a canvas nor `sharp`. Word
 * states a camera's rotation as a turn of its own, so the Exif rotation of a turned picture is ignored.
 */
export const edited = (picture: Bitmap, edit: PictureEdit): Promise<Bitmap> =>
  hasCanvas() ? editedOnCanvas(picture, edit) : editedBySharp(picture, edit);
