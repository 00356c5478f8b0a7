import { count, fields, optional } from '../../protocol/checks.js';
import { type ImageReference, findImage, isImageReference } from '../document/images.js';
import { type TreeElement, ancestryOf } from '../document/tree.js';
import { type Site, elementAt } from './kind.js';

/**
 * Refers to an element relative to a span. It is the span's block, or the `image` found from that block, or the
 * ancestor `up` levels above either.
 */
export interface ElementName {
  span: number;
  image?: ImageReference;
  up?: number;
}

export const isElementName = fields({ span: count, image: optional(isImageReference), up: optional(count) });

/** Resolves an `ElementName`. If the span's block has been split, `end` says which part to start from. */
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
