import { type IImageOptions, ImageRun } from 'docx';
import type { HtmlAttributes, HtmlElement } from '../html/tree.js';
import { pixelsOf } from '../protocol/images.js';
import { TWIPS_PER_PIXEL, cssOf, twipsOf, widthOf } from './css.js';
import type { BlockFormat } from './format.js';
import { type ImageData, imageIn, readImage } from './image-data.js';
import type { DocxOptions, DocxWarning } from './options.js';
import { excerpt, xmlSafe } from './text.js';

/** The picture at an address, if it is at hand. */
export type PictureReader = (source: string) => ImageData | undefined;

/** Fits either page size, with room left for a caption. */
const TALLEST = 12_000;

/** A resized block image has its width on the figure. */
function figureWidth(image: HtmlElement, room: number): number | undefined {
  const parent = image.parent!;
  const holder = (parent.name === 'a' ? parent.parent : parent) as HtmlElement;
  return holder.name === 'figure' ? widthOf(holder, room) : undefined;
}

/** In whole pixels, and always in the image's own ratio. */
function sizeOf(image: HtmlElement, natural: ImageData, room: number) {
  const ratio = natural.width / natural.height;
  const statedHeight = twipsOf(cssOf(image).get('height') ?? image.attributes.height, NaN) ?? 0;
  const wanted =
    figureWidth(image, room) ??
    widthOf(image, room) ??
    (statedHeight > 0 ? statedHeight * ratio : natural.width * TWIPS_PER_PIXEL);
  const width = Math.max(1, Math.floor(Math.min(wanted, room, TALLEST * ratio) / TWIPS_PER_PIXEL));
  return { width, height: Math.max(1, Math.min(Math.round(width / ratio), TALLEST / TWIPS_PER_PIXEL)) };
}

/** So many images are loaded at a time. */
const AT_ONCE = 6;

/** Reads each address once, and asks `loadImage` for those that Word cannot show as they are. */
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
        // The writer warns of every picture that it lacks.
      }
    }
  };
  await Promise.all(Array.from({ length: AT_ONCE }, work));
  return (source) => pictures.get(source);
}

/** The picture, or the reason why there is none. */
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
      transformation: sizeOf(image, natural, width - indent),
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

/** Where a figure that holds an image stands. */
export function figureAlignment(figure: HtmlElement, image: HtmlElement): BlockFormat['align'] {
  const classes = [figure, image].map((element) => element.attributes.class).join(' ');
  return SIDES.find(([, pattern]) => pattern.test(classes))?.[0] ?? 'center';
}
