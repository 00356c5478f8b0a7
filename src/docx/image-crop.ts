// Reads how an `<img>` is cropped by its inline CSS.

import type { ICropOptions } from 'docx';
import type { HtmlElement } from '../html/tree.js';
import { type Css, TWIPS_PER_PIXEL, cssOf, twipsOf } from './css.js';

interface Size {
  width: number;
  height: number;
}

/** The shares, from 0 to 1, that are cut away at the top, right, bottom and left, in the order of CSS. */
type Insets = [number, number, number, number];

const SHARES = new Map(
  Object.entries({ left: '0%', top: '0%', center: '50%', right: '100%', bottom: '100%' }),
);

/** A length as a share of `whole` twips. */
const shareOf = (length: string | undefined, whole: number) =>
  Math.min(1, Math.max(0, (twipsOf(length, whole) ?? 0) / whole || 0));

function insetsOf(shape: string | undefined, { width, height }: Size): Insets {
  const lengths =
    /^inset\(([^)]*?)(?:round[^)]*)?\)/
      .exec(shape ?? '')?.[1]!
      .trim()
      .split(/\s+/) ?? [];
  const [top, right = top, bottom = top, left = right] = lengths;
  return [shareOf(top, height), shareOf(right, width), shareOf(bottom, height), shareOf(left, width)];
}

/** What `object-fit: cover` cuts off a picture of this ratio in a frame. */
function overflowOf(css: Css, ratio: number, frame: Size): Insets {
  const words = (css.get('object-position') ?? '').split(/\s+/).filter(Boolean);
  const isDownFirst = /^(?:top|bottom)$/.test(words[0] ?? '') || /^(?:left|right)$/.test(words[1] ?? '');
  const [x = 'center', y = 'center'] = isDownFirst ? [words[1], words[0]] : words;
  const shown = {
    width: Math.max(frame.width, frame.height * ratio),
    height: Math.max(frame.height, frame.width / ratio),
  };
  const cut = (position: string, side: keyof Size) => {
    const over = shown[side] - frame[side];
    const written = SHARES.get(position) ?? position;
    // A length moves the picture, so it is a negative one that hides its start.
    const start = shareOf(
      written.endsWith('%') ? written : written.startsWith('-') ? written.slice(1) : '0',
      over,
    );
    return [start, 1 - start].map((share) => (share * over) / shown[side]) as [number, number];
  };
  const [[left, right], [top, bottom]] = [cut(x, 'width'), cut(y, 'height')];
  return [top, right, bottom, left];
}

/** The insets that result when `inner` is cut from what `outer` has left. */
function combined(outer: Insets, inner: Insets): Insets {
  const left = [1 - outer[0] - outer[2], 1 - outer[1] - outer[3]];
  return outer.map((share, side) => share + inner[side]! * left[side % 2]!) as Insets;
}

function frameHeightOf(image: HtmlElement, css: Css, width: number): number | undefined {
  const [across, down = 1] = (css.get('aspect-ratio') ?? '').split('/').map(Number);
  const stated = twipsOf(css.get('height'), NaN);
  const own = across ? (width * down) / across : twipsOf(image.attributes.height, NaN);
  return [stated, own].find((height) => height! > 0 && Number.isFinite(height));
}

/**
 * The crop of a picture that is `width` twips wide, with the width and the ratio of what is left. It is `undefined` if
 * the picture is shown whole.
 */
export function cropOf(
  image: HtmlElement,
  natural: Size,
  width: number,
): { crop: ICropOptions; width: number; ratio: number } | undefined {
  const css = cssOf(image);
  const whole = { width: natural.width * TWIPS_PER_PIXEL, height: natural.height * TWIPS_PER_PIXEL };
  const ratioOf = ([top, right, bottom, left]: Insets) =>
    (whole.width * (1 - left - right)) / (whole.height * (1 - top - bottom));
  let insets = insetsOf(css.get('object-view-box'), whole);
  const height = css.get('object-fit') === 'cover' ? frameHeightOf(image, css, width) : undefined;
  if (height) insets = combined(insets, overflowOf(css, ratioOf(insets), { width, height }));
  const clip = insetsOf(css.get('clip-path'), { width, height: width / ratioOf(insets) });
  insets = combined(insets, clip);
  const ratio = ratioOf(insets);
  if (!(ratio > 0 && ratio < Infinity) || insets.every((share) => share < 0.001)) return undefined;
  if (!insets.every((share) => share >= 0 && share <= 1)) return undefined;
  const [top, right, bottom, left] = insets.map((share) => 100 * share);
  return { crop: { top, right, bottom, left }, width: width * (1 - clip[1] - clip[3]), ratio };
}
