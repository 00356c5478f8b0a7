// Reads the pictures, text boxes and horizontal lines in a Word drawing.

import type { Picture } from './model.js';
import type { Relations } from './package.js';
import { editOf } from './picture-edits.js';
import type { Warnings } from './warnings.js';
import { type Xml, alternativeOf, findAll, isTrue } from './xml.js';

/** DrawingML measures in English Metric Units (EMU), of which an inch has 914,400. */
const EMU_PER_PIXEL = 9525;

/** The content of a drawing that HTML can represent. */
interface Drawn {
  /** A picture that is only linked, and not stored in the file, is given as its alt text. */
  pictures: (Picture | string)[];
  textBoxes: Xml[];
  isRule: boolean;
  /** The address that a click on the drawing opens. */
  address?: string;
}

const pixels = (size: number) => (size >= 1 && size < 100_000 ? Math.round(size) : undefined);

/** Shapes, lines, charts, diagrams and ink, in DrawingML and in VML. */
const SHAPE =
  /^(?:other:(?:wsp|graphicFrame|chart|relIds)|a:(?:sp|cxnSp)|w14:contentPart|v:(?:shape|\w*rect|oval|\w*line|arc|curve))$/;

const isHidden = ({ name, attributes }: Xml) =>
  name.startsWith('v:')
    ? /\bvisibility:\s*hidden/.test(attributes.style ?? '')
    : /^(?:wp:docPr|other:cNvPr)$/.test(name) && isTrue(attributes.hidden);

/** Whether a drawing, or a member of a group, is hidden. DrawingML says so in the element that names it. */
const hides = (element: Xml) =>
  isHidden(element) ||
  element.children.some((child) =>
    /^other:nv\w+Pr$/.test(child.name)
      ? child.children.some(isHidden)
      : !child.name.startsWith('v:') && isHidden(child),
  );

interface Contents {
  /** Each picture and text box, followed by its ancestors. */
  paths: Xml[][];
  /** Whether there is a shape with neither. */
  hasShape?: boolean;
  hasHidden?: boolean;
}

function contentsOf(path: Xml[], found: Contents): Contents {
  const [element] = path as [Xml];
  for (const child of element.name === 'mc:AlternateContent' ? alternativeOf(element) : element.children) {
    const count = found.paths.length;
    if (hides(child)) found.hasHidden = true;
    else if (['a:blip', 'v:imagedata', 'txbxContent'].includes(child.name))
      found.paths.push([child, ...path]);
    else if (contentsOf([child, ...path.slice(0, 1)], found).paths.length === count)
      found.hasShape ||= SHAPE.test(child.name);
  }
  return found;
}

/** Reads a drawing in DrawingML, or in the VML of older files. */
export function drawnIn(drawing: Xml, relations: Relations, warnings: Warnings): Drawn {
  const { paths, hasShape, hasHidden } = contentsOf([drawing], { paths: [] });
  const about = findAll(drawing, ['wp:docPr', 'v:shape', 'v:rect'])[0]?.attributes ?? {};
  const alt = (about.descr ?? about.alt ?? '').replace(/\s+/g, ' ').trim();
  const isRule = drawing.name === 'pict' && about['other:hr'] === 't';
  const wordArt = findAll(drawing, ['v:textpath']).find(({ attributes }) => attributes.string)?.attributes
    .string;
  if (hasHidden) warnings.add('hidden');
  if (drawing.name === 'object' || (!isRule && (hasShape || (!paths.length && !hasHidden))))
    warnings.add('object', wordArt || alt || about.title || about.name);

  const images = paths.filter(([element]) => element!.name !== 'txbxContent');
  const extent = findAll(drawing, ['wp:extent'])[0]?.attributes;
  const sizeOf = (side: string, emu: string | undefined) => {
    const points = new RegExp(`(?:^|;)\\s*${side}:([\\d.]+)pt`).exec(about.style ?? '')?.[1];
    return paths.length > 1 || hasShape ? NaN : emu ? Number(emu) / EMU_PER_PIXEL : (Number(points) * 4) / 3;
  };
  const pictures = images.map((path) => {
    const { attributes } = path[0]!;
    const relation = relations.get(attributes['r:embed'] ?? attributes['r:id'] ?? attributes['r:link']);
    if (!relation || relation.isExternal)
      return (warnings.add('linkedPicture', alt || relation?.target), alt);
    const { edit, fills } = editOf(path, alt || (about.name ?? ''), warnings);
    const sizes = [sizeOf('width', extent?.cx), sizeOf('height', extent?.cy)].map((size, at) =>
      pixels(size * fills[at]!),
    );
    const [width, height] = edit && edit.turns % 2 ? sizes.reverse() : sizes;
    return { part: relation.target, edit, alt, title: about.title ?? '', width, height };
  });
  const textBoxes = paths.flatMap(([element]) => (element!.name === 'txbxContent' ? element! : []));
  const link = findAll(drawing, ['wp:docPr']).flatMap((name) => findAll(name, ['a:hlinkClick']))[0];
  const address = link ? relations.get(link.attributes['r:id'])?.target : about.href;
  return { pictures, textBoxes, isRule, address };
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
