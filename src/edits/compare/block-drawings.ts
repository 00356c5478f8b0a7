import { drawnPoint } from '../changes/insertion-point.js';
import { type Drawing, ghostAt, highlightOver } from '../changes/kind.js';
import { summaryOfRemoval } from '../changes/take.js';
import { isBlank, textOf } from '../document/block.js';
import { runsIn } from '../document/block-reader.js';
import { type Point, type Schema, type TreeElement, childElements, holdsText } from '../document/tree.js';
import type { Correspondence } from './correspondence.js';
import { shownText, typedDrawing } from './text-edits.js';

// The drawings that show whole elements as added or removed in suggest mode.

/** Draws a pilcrow (¶) at the end of a block, to show that the paragraph break there is only proposed. */
export const pilcrowIn = (block: TreeElement): Drawing =>
  ghostAt({ parent: block, offset: block.maxOffset }, 'added', ['¶']);

/**
 * The drawings for an element that the user added or moved here: its text is highlighted as typed, or as
 * changed if it moved.
 */
export function drawingsOfAdded(now: TreeElement, correspondence: Correspondence, schema: Schema): Drawing[] {
  const hasMoved = !!correspondence.sourceOf(now);
  if (holdsText(now, schema)) {
    const whole = { parent: now, from: 0, to: now.maxOffset };
    if (!now.maxOffset) return [pilcrowIn(now)];
    return hasMoved ? [{ ...whole, look: 'changed' }] : typedDrawing(whole);
  }
  const isObject = !now.childCount || now.name === 'imageBlock';
  if (hasMoved || isObject) return [highlightOver(now, hasMoved ? 'changed' : 'typed')];
  return childElements(now).flatMap((child) => drawingsOfAdded(child, correspondence, schema));
}

/**
 * The text blocks that are deleted together with an element of the original. Blocks that were moved out of it
 * are left out.
 */
export function deletedBlocksIn(
  old: TreeElement,
  correspondence: Correspondence,
  schema: Schema,
): TreeElement[] {
  if (correspondence.hasMoved(old)) return [];
  return holdsText(old, schema)
    ? [old]
    : childElements(old).flatMap((child) => deletedBlocksIn(child, correspondence, schema));
}

/** Draws a deleted element of the original as a struck-out ghost, at the point where it was. */
export function drawingsOfRemoved(
  old: TreeElement,
  point: Point,
  correspondence: Correspondence,
  schema: Schema,
): Drawing[] {
  const textsIn = (element: TreeElement) =>
    deletedBlocksIn(element, correspondence, schema).map((block) => shownText(textOf(runsIn(block))));
  const gone = (drawing: Drawing) => [{ ...drawing, traits: ['gone'] }];
  const cellText = (cell: TreeElement) => textsIn(cell).join(' ');
  if (old.name === 'tableRow') return gone(ghostAt(point, 'row', childElements(old).map(cellText)));
  const words = textsIn(old).filter((text) => !isBlank(text));
  if (old.name === 'tableCell') return gone(ghostAt(point, 'cell', [cellText(old)]));
  const isEmptied =
    old.childCount > 0 && !deletedBlocksIn(old, correspondence, schema).length && old.name !== 'imageBlock';
  if (!schema.allowsChild(point.parent, 'paragraph') || isEmptied) return [];
  const lines = words.length ? words : holdsText(old, schema) ? ['¶'] : [summaryOfRemoval(old.name)];
  return gone(ghostAt(drawnPoint(point, point.offset ? 'after' : 'before', schema), 'blocks', lines));
}
