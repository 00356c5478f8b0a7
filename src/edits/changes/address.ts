import { count, fields, listOf, oneOf, optional, text } from '../../protocol/checks.js';
import { hashOf } from '../document/hash.js';
import { type ImageReference, findImage, isImageReference } from '../document/images.js';
import { attributesOfWrapper } from '../document/markup.js';
import { type TreeElement, type TreeNode, ancestryOf, isElement } from '../document/tree.js';
import type { Address } from './content.js';
import { type Site, elementAt } from './kind.js';

// Stored edits can track only text, so they refer to any other element relative to one of their spans. This
// file resolves the two kinds of reference: `Address` and `ElementName`.

export const isAddress = fields({
  span: count,
  last: optional(oneOf(true)),
  up: optional(count),
  along: optional(Number.isSafeInteger),
  down: optional(listOf(count)),
  name: optional(text),
});

/**
 * Follows an address in the open document. Returns undefined if it leads nowhere, or to an element with the
 * wrong name.
 */
export function elementAtAddress(address: Address, { ranges }: Site): TreeElement | undefined {
  const { span, last, up = 0, along = 0, down = [], name } = address;
  const block = ranges[span]?.locateLoosely(last ? 'last' : 'first')?.element;
  const start = block && ancestryOf(block)[up];
  const childOf = (parent: TreeNode | null | undefined, offset: number) =>
    isElement(parent) && offset >= 0 && offset < parent.maxOffset ? parent.getChildAtOffset(offset) : null;
  const found = down.reduce(childOf, start && childOf(start.parent, start.startOffset + along));
  return isElement(found) && (name ?? found.name) === found.name ? found : undefined;
}

/**
 * Refers to an element relative to a span. It is the span's block, or the `image` found from that block, or the
 * ancestor `up` levels above either.
 */
export interface ElementName {
  span: number;
  image?: ImageReference;
  up?: number;
  /** The `signOf` the ancestor. If the wrapper is gone, `up` leads to another element, which this gives away. */
  sign?: string;
}

/** A hash of an element's name and classes. */
export function signOf(element: TreeElement): string {
  const classes = attributesOfWrapper(element).class;
  return hashOf(`${element.name} ${classes ?? ''}`);
}

export const isElementName = fields({
  span: count,
  image: optional(isImageReference),
  up: optional(count),
  sign: optional(text),
});

/** Resolves an `ElementName`. If the span's block has been split, `end` says which part to start from. */
export function findElement(
  { span, image, up = 0, sign }: ElementName,
  site: Site,
  end?: 'first' | 'last',
): TreeElement | undefined {
  const block = elementAt(site, span, image ? 'first' : end);
  const start = image ? findImage(image, block) : block;
  const element = start && ancestryOf(start)[up];
  return element?.parent && (!sign || sign === signOf(element)) ? element : undefined;
}
