import { count, fields, optional } from '../../protocol/checks.js';
import { type ImageReference, findImage, isImageReference } from '../document/images.js';
import { type TreeElement, ancestryOf } from '../document/tree.js';
import { type Site, elementAt } from './kind.js';

/** An element, named by a span: its block, or the image that is found from there, or something so many levels `up`. */
export interface ElementName {
  span: number;
  image?: ImageReference;
  up?: number;
}

export const isElementName = fields({ span: count, image: optional(isImageReference), up: optional(count) });

export function findElement(
  { span, image, up = 0 }: ElementName,
  site: Site,
  end?: 'first' | 'last',
): TreeElement | undefined {
  const block = elementAt(site, span, image ? 'first' : end);
  const start = image ? findImage(image, block) : block;
  const element = start && ancestryOf(start)[up];
  return element?.parent ? element : undefined;
}
