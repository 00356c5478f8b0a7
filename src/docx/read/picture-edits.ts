// Word stores a picture whole, and notes beside it how it is cropped, turned and mirrored.

import type { Warnings } from './warnings.js';
import { type Xml, childOf, findAll, isTrue } from './xml.js';

/** What is done to a picture's pixels, in this order. */
export interface PictureEdit {
  /** The share of the picture, from 0 to 1, that is cut away at the left, top, right and bottom. */
  crop: [number, number, number, number];
  flipsAcross: boolean;
  flipsDown: boolean;
  /** Quarter turns, clockwise, from 0 to 3. */
  turns: number;
}

/** DrawingML measures angles in 60,000ths of a degree, and shares in 1,000ths of a per cent. */
const [DEGREE, WHOLE] = [60_000, 100_000];
/** Effects that change what a picture shows, such as a removed background or a blur. */
const EFFECTS = ['grayscl', 'biLevel', 'duotone', 'clrChange', 'blur', 'custGeom', 'tile'].map(
  (name) => `a:${name}`,
);

function shareOf(written = '', whole: number): number {
  // Strict files write per cent, and VML may write 65,536ths with an "f".
  const share = parseFloat(written) / (written.endsWith('%') ? 100 : written.endsWith('f') ? 65_536 : whole);
  return Number.isFinite(share) ? share : 0;
}

function inDrawingMl(fill: Xml, shape: Xml) {
  const { l, t, r, b } = childOf(fill, 'a:srcRect')?.attributes ?? {};
  const { rot, flipH, flipV } = findAll(shape, ['a:xfrm'])[0]?.attributes ?? {};
  const outline = findAll(shape, ['a:prstGeom'])[0]?.attributes.prst ?? 'rect';
  return {
    shares: [l, t, r, b].map((side) => shareOf(side, WHOLE)),
    flips: [isTrue(flipH), isTrue(flipV)],
    degrees: Number(rot) / DEGREE,
    hasEffect: !/rect$/i.test(outline) || findAll(shape, EFFECTS).length > 0,
  };
}

function inVml({ attributes }: Xml, { attributes: { style = '' } }: Xml) {
  const flip = /\bflip:([^;]*)/.exec(style)?.[1] ?? '';
  const [, angle, unit] = /\brotation:(-?[\d.]+)(fd)?/.exec(style) ?? [];
  return {
    shares: ['left', 'top', 'right', 'bottom'].map((side) => shareOf(attributes[`crop${side}`], 1)),
    flips: [flip.includes('x'), flip.includes('y')],
    degrees: Number(angle) / (unit ? 65_536 : 1),
    hasEffect: !!(attributes.grayscale ?? attributes.chromakey),
  };
}

/**
 * Reads the edit of a picture, if it has one. `path` has its `a:blip` or `v:imagedata`, and then the ancestors. `fills`
 * is the share of its frame's width and height that the picture covers, since a negative crop adds a blank margin.
 */
export function editOf([image, parent, shape = parent]: Xml[], name: string, warnings: Warnings) {
  const { shares, flips, degrees, hasEffect } =
    image!.name === 'a:blip' ? inDrawingMl(parent!, shape!) : inVml(image!, parent!);
  const turns = Number.isFinite(degrees) ? Math.round(degrees / 90) : 0;
  if (hasEffect || Math.abs(degrees - 90 * turns) > 1) warnings.add('pictureEffect', name);
  const crop = shares.map((share) => Math.min(1, Math.max(0, share))) as PictureEdit['crop'];
  const edit = { crop, flipsAcross: flips[0]!, flipsDown: flips[1]!, turns: ((turns % 4) + 4) % 4 };
  const isEdited = edit.turns || flips.some(Boolean) || crop.some(Boolean);
  const fills = [0, 1].map((at) => (1 - crop[at]! - crop[at + 2]!) / (1 - shares[at]! - shares[at + 2]!));
  return { edit: isEdited ? edit : undefined, fills };
}

/** The pixels of a picture of this size that a crop keeps. At least one is left. */
export function keptOf({ crop: [l, t, r, b] }: PictureEdit, width: number, height: number) {
  const span = (start: number, end: number, size: number) => {
    const from = Math.min(size - 1, Math.round(start * size));
    return [from, Math.max(1, Math.round((1 - end) * size) - from)] as const;
  };
  const [[left, across], [top, down]] = [span(l, r, width), span(t, b, height)];
  return { left, top, width: across, height: down };
}
