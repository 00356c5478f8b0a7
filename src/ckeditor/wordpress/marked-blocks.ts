// Finds WordPress's blocks in the model, by the attributes with which `source/wordpress` marks their elements.

import type { GHSViewAttributes, ModelElement, ModelPosition } from 'ckeditor5';
import { delimiterOf } from '../../source/wordpress/grammar.js';
import { BLOCK, SLOT, WRAPPER, decode } from '../../source/wordpress/marks.js';

/** An attribute of an element's own tag, and not of the list item that it is in. */
export function attributeOf(element: ModelElement, name: string): string | undefined {
  for (const [key, held] of element.getAttributes()) {
    const value =
      /^html(?!Li|[UO]l).+Attributes$/.test(key) && (held as GHSViewAttributes).attributes?.[name];
    if (typeof value === 'string') return value;
  }
  return undefined;
}

/** The name of the kept block that an element stands for, such as `group`. */
export function keptNameOf(element: ModelElement): string | undefined {
  const opener = attributeOf(element, BLOCK);
  return opener && delimiterOf(decode(opener))?.name;
}

/** The elements around a position, from the inside out. */
export const elementsAround = (position: ModelPosition) =>
  position
    .getAncestors()
    .filter((each) => each.is('element'))
    .reverse();

/**
 * The kept block in whose own markup a position lies. Its inner blocks are not part of that markup. Verse, shortcodes
 * and Custom HTML do not count, since WordPress takes any markup in them.
 */
export function keptBlockAt(position: ModelPosition): ModelElement | undefined {
  let child: ModelElement | undefined;
  for (const element of elementsAround(position)) {
    if (attributeOf(element, WRAPPER) !== undefined) break;
    if (attributeOf(element, SLOT) !== undefined && !isLabel(child)) break;
    if (attributeOf(element, BLOCK)) return element.name === 'htmlPre' ? undefined : element;
    child = element;
  }
  return undefined;
}

/** Whether an element belongs to the block around it, even if it stands among inner blocks. */
export const isLabel = (element?: ModelElement) => /^html(?:Summary|Figcaption)$/.test(element?.name ?? '');

/** The blocks that hold only one kind of block, with that kind. */
export const ROWS = new Map(Object.entries({ buttons: 'button', columns: 'column', gallery: 'image' }));

export const isRow = (element: ModelElement) => ROWS.has(keptNameOf(element) ?? '');
