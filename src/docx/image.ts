// Loads the pictures of an export, and turns each `<img>` into a Word picture of the right size.

import { type IImageOptions, ImageRun } from 'docx';
import type { HtmlAttributes, HtmlElement } from '../html/tree.js';
import { pixelsOf } from '../protocol/images.js';
import { TWIPS_PER_PIXEL, cssOf, twipsOf, widthOf } from './css.js';
import type { BlockFormat } from './format.js';
import { cropOf } from './image-crop.js';
import { type ImageData, type PictureReader, imageIn, readImage } from './image-data.js';
import type { DocxOptions, DocxWarning } from './options.js';
import { excerpt, xmlSafe } from './text.js';

/** The greatest height of a picture in twips. It fits both A4 and Letter, with room for a caption. */
const TALLEST = 12_000;

/** The width of the `<figure>` around an image, which is where CKEditor stores the size of a resized block image. */
function figureWidth(image: HtmlElement, room: number): number | undefined {
  const parent = image.parent!;
  const holder = (parent.name === 'a' ? parent.parent : parent) as HtmlElement;
  return holder.name === 'figure' ? widthOf(holder, room) : undefined;
}

/**
 * The crop of a picture, and its size in whole pixels. It keeps the aspect ratio of the image or of its crop, and fits `room` and the
 * page's height.
 */
function sizeOf(image: HtmlElement, natural: ImageData, room: number) {
  const statedHeight = twipsOf(cssOf(image).get('height') ?? image.attributes.height, NaN) ?? 0;
  const stated =
    figureWidth(image, room) ??
    widthOf(image, room) ??
    (statedHeight > 0 ? (statedHeight * natural.width) / natural.height : natural.width * TWIPS_PER_PIXEL);
  const {
    crop,
    width: wanted = stated,
    ratio = natural.width / natural.height,
  } = cropOf(image, natural, stated) ?? {};
  const width = Math.max(1, Math.floor(Math.min(wanted, room, TALLEST * ratio) / TWIPS_PER_PIXEL));
  const height = Math.max(1, Math.min(Math.round(width / ratio), TALLEST / TWIPS_PER_PIXEL));
  return { crop, transformation: { width, height } };
}

/** How many images are loaded in parallel. */
const AT_ONCE = 6;

/**
 * Loads all pictures ahead of the export, each `src` once. `loadImage` is asked for every picture that is not a data
 * URI in a format that Word shows.
 */
export async function pictureReaderFor(
  images: HtmlAttributes[],
  loadImage: DocxOptions['loadImage'],
): Promise<PictureReader> {
  const pictures = new Map<string, ImageData | undefined>();
  const waiting = images.values();
  const work = async () => {
    for (const image of waiting) {
      const source = image.src?.trim();
      if (!source || pictures.has(source) || pictures.set(source, readImage(source)).get(source)) continue;
      try {
        const bytes = await loadImage?.(source, { width: pixelsOf(image.width) });
        if (bytes) pictures.set(source, imageIn(new Uint8Array(bytes)));
      } catch {
        // A picture that fails to load is reported later, by `pictureOf`.
      }
    }
  };
  await Promise.all(Array.from({ length: AT_ONCE }, work));
  return (source) => pictures.get(source);
}

/** The Word picture for an `<img>`, or a warning that says why it cannot be embedded. */
export function pictureOf(
  image: HtmlElement,
  { width, indent }: BlockFormat,
  read: PictureReader,
  tracking?: Pick<IImageOptions, 'insertion' | 'deletion'>,
): ImageRun | DocxWarning {
  const [source, alt, title] = ['src', 'alt', 'title'].map((name) => image.attributes[name]?.trim() ?? '');
  const isEmbedded = /^data:/i.test(source!);
  const natural = read(source!);
  if (natural) {
    return new ImageRun({
      type: natural.type,
      data: natural.data,
      ...sizeOf(image, natural, width - indent),
      altText: { name: 'Picture', description: xmlSafe(alt!), title: xmlSafe(title!) },
      ...tracking,
    });
  }
  const subject = `The image "${excerpt((isEmbedded && alt) || source!)}"`;
  return isEmbedded
    ? {
        code: 'image-unreadable',
        message: `${subject} is damaged, or in a format that cannot be converted here, so its alt text stands in for it.`,
      }
    : {
        code: 'image-not-embedded',
        message: `${subject} is not a data URI and could not be read, so its alt text stands in for it.`,
      };
}

const SIDES = [
  ['left', /\bimage-(?:left|style-(?:block-)?align-left)\b/],
  ['right', /\bimage-(?:right|style-side|style-(?:block-)?align-right)\b/],
] as const;

/** The alignment of an image's figure, read from CKEditor's image style classes. */
export function figureAlignment(figure: HtmlElement, image: HtmlElement): BlockFormat['align'] {
  const classes = [figure, image].map((element) => element.attributes.class).join(' ');
  return SIDES.find(([, pattern]) => pattern.test(classes))?.[0] ?? 'center';
}
