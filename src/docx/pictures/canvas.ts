// Redraws pictures with a browser's canvas.

import { type PictureEdit, keptOf } from '../read/picture-edits.js';

export interface Bitmap {
  type: string;
  bytes: Uint8Array;
}

export const hasCanvas = () => typeof OffscreenCanvas === 'function';

/** A JPEG without its Exif segment, which may tell a browser to turn it. */
function withoutExif(bytes: Uint8Array): Uint8Array[] {
  for (let at = 2; bytes[at] === 0xff && bytes[at + 1] !== 0xda;) {
    const end = at + 2 + 256 * bytes[at + 2]! + bytes[at + 3]!;
    if (bytes[at + 1] === 0xe1 && bytes[at + 4] === 0x45) return [bytes.subarray(0, at), bytes.subarray(end)];
    at = end;
  }
  return [bytes];
}

/** Decodes a picture, hands it to `draw`, and frees its memory. */
export async function withDecoded<Result>(
  parts: Uint8Array[],
  draw: (picture: ImageBitmap) => Result | Promise<Result>,
): Promise<Result> {
  const picture = await createImageBitmap(new Blob(parts as BlobPart[]));
  try {
    return await draw(picture);
  } finally {
    picture.close();
  }
}

export function canvasOf(width: number, height: number): OffscreenCanvasRenderingContext2D {
  const context = new OffscreenCanvas(width, height).getContext('2d')!;
  context.imageSmoothingQuality = 'high';
  return context;
}

async function encoded({ canvas }: OffscreenCanvasRenderingContext2D, type: string, quality: number) {
  // A browser that cannot write this type gives a PNG.
  const blob = await canvas.convertToBlob({ type, quality });
  return { type: blob.type, bytes: new Uint8Array(await blob.arrayBuffer()) };
}

export function editedOnCanvas({ type, bytes }: Bitmap, edit: PictureEdit): Promise<Bitmap> {
  const isJpeg = type === 'image/jpeg';
  return withDecoded(isJpeg && edit.turns ? withoutExif(bytes) : [bytes], (picture) => {
    const { left, top, width, height } = keptOf(edit, picture.width, picture.height);
    const context = edit.turns % 2 ? canvasOf(height, width) : canvasOf(width, height);
    const [cos, sin] = [[1, 0, -1, 0][edit.turns]!, [0, 1, 0, -1][edit.turns]!];
    context.setTransform(cos, sin, -sin, cos, context.canvas.width / 2, context.canvas.height / 2);
    context.scale(edit.flipsAcross ? -1 : 1, edit.flipsDown ? -1 : 1);
    context.drawImage(picture, left, top, width, height, -width / 2, -height / 2, width, height);
    return encoded(context, isJpeg ? type : 'image/png', 0.92);
  });
}

/** A picture whose longer side has at most `side` pixels. It is a JPEG if it was one, and otherwise a WebP. */
export const scaledDown = ({ type, bytes }: Bitmap, side: number): Promise<Bitmap> =>
  withDecoded([bytes], (picture) => {
    const scale = Math.min(1, side / Math.max(picture.width, picture.height));
    const context = canvasOf(Math.ceil(picture.width * scale), Math.ceil(picture.height * scale));
    context.drawImage(picture, 0, 0, context.canvas.width, context.canvas.height);
    return encoded(context, type === 'image/jpeg' ? type : 'image/webp', 0.85);
  });
