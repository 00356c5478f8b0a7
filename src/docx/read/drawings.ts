// Reads the pictures, text boxes and horizontal lines in a Word drawing.

import type { Picture } from './model.js';
import type { Relations } from './package.js';
import type { Warnings } from './warnings.js';
import { type Xml, alternativeOf, findAll } from './xml.js';

/** DrawingML measures in English Metric Units (EMU), of which an inch has 914,400. */
const EMU_PER_PIXEL = 9525;

/** The content of a drawing that HTML can represent. */
interface Drawn {
  /** A picture that is only linked, and not stored in the file, is given as its alt text. */
  pictures: (Picture | string)[];
  textBoxes: Xml[];
  isRule: boolean;
}

const pixels = (size: number) => (size >= 1 && size < 100_000 ? Math.round(size) : undefined);

function contentsOf(element: Xml, found: Xml[] = []): Xml[] {
  for (const child of element.name === 'mc:AlternateContent' ? alternativeOf(element) : element.children) {
    if (['a:blip', 'v:imagedata', 'txbxContent'].includes(child.name)) found.push(child);
    else contentsOf(child, found);
  }
  return found;
}

/** Reads a drawing in DrawingML, or in the VML of older files. */
export function drawnIn(drawing: Xml, relations: Relations, warnings: Warnings): Drawn {
  const contents = contentsOf(drawing);
  const about = findAll(drawing, ['wp:docPr', 'v:shape', 'v:rect'])[0]?.attributes ?? {};
  const alt = (about.descr ?? about.alt ?? '').replace(/\s+/g, ' ').trim();
  const isRule = drawing.name === 'pict' && about['other:hr'] === 't';
  if (drawing.name === 'object' || (!contents.length && !isRule))
    warnings.add('object', alt || about.title || about.name);

  const images = contents.filter(({ name }) => name !== 'txbxContent');
  const extent = findAll(drawing, ['wp:extent'])[0]?.attributes;
  const sizeOf = (side: string, emu: string | undefined) => {
    const points = new RegExp(`(?:^|;)\\s*${side}:([\\d.]+)pt`).exec(about.style ?? '')?.[1];
    return images.length > 1
      ? undefined
      : pixels(emu ? Number(emu) / EMU_PER_PIXEL : (Number(points) * 4) / 3);
  };
  const pictures = images.map(({ attributes }) => {
    const relation = relations.get(attributes['r:embed'] ?? attributes['r:id'] ?? attributes['r:link']);
    if (!relation || relation.isExternal)
      return (warnings.add('linkedPicture', alt || relation?.target), alt);
    const [width, height] = [sizeOf('width', extent?.cx), sizeOf('height', extent?.cy)];
    return { part: relation.target, alt, title: about.title ?? '', width, height };
  });
  return { pictures, textBoxes: contents.filter(({ name }) => name === 'txbxContent'), isRule };
}

const TYPES: [RegExp, string][] = [
  [/^\x89PNG/, 'png'],
  [/^\xff\xd8\xff/, 'jpeg'],
  [/^GIF8/, 'gif'],
  [/^RIFF.{4}WEBP/s, 'webp'],
  [/^BM/, 'bmp'],
];

/**
 * The media type of a picture, read from its first bytes. Only formats that browsers show and that cannot hold
 * script are recognised.
 */
export function pictureTypeOf(bytes: Uint8Array): string | undefined {
  const opening = String.fromCharCode(...bytes.subarray(0, 12));
  const type = TYPES.find(([sign]) => sign.test(opening))?.[1];
  return type && `image/${type}`;
}
