// Reads the inline CSS that the export understands, and converts lengths and colours to Word's units.

import parseColor from 'color-parse';
import type { HtmlElement } from '../html/tree.js';

/** Word measures in twips, twentieths of a point. */
export const TWIPS_PER_PIXEL = 15;

export type Css = ReadonlyMap<string, string>;

const NO_CSS: Css = new Map();
const PIXELS_PER_UNIT = new Map(
  Object.entries({ '': 1, px: 1, pt: 4 / 3, pc: 16, in: 96, cm: 96 / 2.54, mm: 9.6 / 2.54, em: 16, rem: 16 }),
);

/** The declarations in an element's `style`, in lower case. */
export function cssOf(element: HtmlElement): Css {
  const style = element.attributes.style;
  if (!style) return NO_CSS;
  const css = new Map<string, string>();
  for (const declaration of style.toLowerCase().split(';')) {
    const [name, value] = declaration.split(':', 2);
    if (value) css.set(name!.trim(), value.replace('!important', '').trim());
  }
  return css;
}

/** Converts a CSS length to twips, or returns `undefined` if it is not a length. A percentage is taken of `whole`. */
export function twipsOf(length: string | undefined, whole: number): number | undefined {
  const [, amount, unit = ''] = /^(-?(?:\d{1,9}(?:\.\d*)?|\.\d+))([a-z%]*)$/.exec(length?.trim() ?? '') ?? [];
  const twipsPerUnit = unit === '%' ? whole / 100 : (PIXELS_PER_UNIT.get(unit) ?? NaN) * TWIPS_PER_PIXEL;
  const twips = Math.round(Number(amount) * twipsPerUnit);
  return Number.isNaN(twips) ? undefined : twips;
}

/** The width in twips that an element states in its style or its `width` attribute. */
export function widthOf(element: HtmlElement, whole: number): number | undefined {
  return [cssOf(element).get('width'), element.attributes.width]
    .map((length) => twipsOf(length, whole))
    .find((twips) => twips !== undefined && twips > 0);
}

function hslToRgb([hue = 0, saturation = 0, lightness = 0]: number[]): number[] {
  const light = lightness / 100;
  const reach = (saturation / 100) * Math.min(light, 1 - light);
  return [0, 8, 4].map((offset) => {
    const turn = (((offset + hue / 30) % 12) + 12) % 12;
    return 255 * (light - reach * Math.max(-1, Math.min(turn - 3, 9 - turn, 1)));
  });
}

/** A CSS colour as six hex digits. Word has no translucent colours, so those are blended with white. */
export function colorOf(value: string | undefined): string | undefined {
  // `color-parse` looks colour names up in a plain object, so a name such as "constructor" must not reach it.
  if (!value || value.length > 60 || value.toLowerCase() in Object.prototype) return undefined;
  const { space, values, alpha } = parseColor(value);
  const channels = space === 'hsl' ? hslToRgb(values) : space === 'rgb' ? values : [];
  if (channels.length !== 3 || !channels.every(Number.isFinite) || !(alpha > 0)) return undefined;
  const opacity = Math.min(alpha, 1);
  return channels
    .map((channel) => Math.round(Math.min(255, Math.max(0, channel)) * opacity + 255 * (1 - opacity)))
    .map((channel) => channel.toString(16).padStart(2, '0').toUpperCase())
    .join('');
}
