import { count, oneOf, optional } from '../../protocol/checks.js';
import { isBlank, textOf } from '../document/block.js';
import { runsIn, textElementsIn } from '../document/block-reader.js';
import {
  type Axis,
  type Grid,
  gridOf,
  lineOf,
  offsetInRow,
  ownCellsOf,
  placeInGrid,
} from '../document/grid.js';
import { type ImageReference, imagesIn, isImage, isImageReference } from '../document/images.js';
import { removeBlock } from '../document/list-separator.js';
import type { TreeElement } from '../document/tree.js';
import { type TreeWriter, removeElement } from '../document/tree-writer.js';
import { setHeaders, setSpan } from './add-lines.js';
import { type Kind, type Site, elementAt, ghostAt, highlightOver } from './kind.js';
import { OBJECTS_SINCE, isBesideObject } from './insertion-point.js';
import { say } from './summary.js';
import { summaryOfRemoval } from './take.js';
import { findElement } from './address.js';

/**
 * An edit that removes an image or another object, or the row, column or table that contains the span. The text in it is deleted
 * by other edits of the same change, so that the preview shows that text as struck out.
 */
export interface Cut {
  type: 'cut';
  span: number;
  part: Axis | 'table' | 'image';
  image?: ImageReference;
  /** With an image: the wrapper this many levels above it is removed. */
  up?: number;
  /** How many images the removed part held when the edit was made. The edit no longer fits if it holds more. */
  images: number;
}

const SUMMARIES = {
  row: say('removeRow', 'Remove a row'),
  column: say('removeColumn', 'Remove a column'),
  table: say('removeTable', 'Remove the table'),
  image: say('removeImage', 'Remove the image'),
};

/**
 * The elements that the edit removes, or undefined if its target is not found. Removing the only row or column
 * removes the table.
 */
function elementsRemovedBy({ span, part, image, up }: Cut, site: Site): TreeElement[] | undefined {
  const start = findElement({ span, image, up }, site);
  if (part === 'image')
    return start && (isImage(start) || isBesideObject({ span, image, up })) ? [start] : undefined;
  const { grid, cell } = (start && placeInGrid(start)) ?? {};
  if (!grid || !cell) return undefined;
  return part === 'table' || grid.size[part] === 1
    ? [grid.table]
    : ownCellsOf(grid, part, cell[part]).map(({ element }) => element);
}

/** Removes one row or column. A merged cell that extends beyond it shrinks instead of being removed. */
function cutLine(writer: TreeWriter, grid: Grid, axis: Axis, index: number): void {
  if (grid.size[axis] === 1) return removeBlock(writer, grid.table);
  // Cells are handled from last to first, so that the offsets of those still to come stay valid.
  for (const cell of new Set(lineOf(grid, axis, index).toReversed())) {
    if (!cell) continue;
    if (cell.size[axis] > 1) setSpan(writer, cell, axis, cell.size[axis] - 1);
    else if (axis === 'column') removeElement(writer, cell.element);
    if (axis === 'row' && cell.size.row > 1 && cell.row === index)
      writer.move(cell.element, {
        parent: grid.rows[index + 1]!,
        offset: offsetInRow(grid, index + 1, cell.column),
      });
  }
  if (axis === 'row') removeElement(writer, grid.rows[index]!);
  if (index < grid.headers[axis]) setHeaders(writer, grid, axis, grid.headers[axis] - 1);
}

export const cut: Kind<Cut> = {
  since: 2,
  laterVersionOf: (edit) => (isBesideObject(edit) ? OBJECTS_SINCE : undefined),
  fields: {
    part: oneOf('row', 'column', 'table', 'image'),
    image: optional(isImageReference),
    up: optional(count),
    images: count,
  },
  /**
   * The edit fits only while the part holds nothing but what the preview shows as removed, so that no later
   * work is lost.
   */
  fits(edit, site) {
    const removed = elementsRemovedBy(edit, site);
    const struck = site.ranges.flatMap((range, span) => (!site.spans[span]!.loose && range.locate()) || []);
    const isStruck = (element: TreeElement) => {
      const { from = 0, to = 0 } = struck.find((location) => location.element === element) ?? {};
      const text = textOf(runsIn(element));
      return isBlank(text.slice(0, from) + text.slice(to));
    };
    return (
      !!removed &&
      removed.flatMap(imagesIn).length <= edit.images &&
      removed.every((element) => [...textElementsIn(element, site.schema)].every(isStruck))
    );
  },
  stage: () => 'last',
  apply(edit, site, writer) {
    const { part } = edit;
    const [first] = elementsRemovedBy(edit, site)!;
    if (part === 'image' || part === 'table') return () => first!.parent && removeBlock(writer, first!);
    const { grid, cell } = placeInGrid(elementAt(site, edit.span))!;
    const [row, columnCells] = [
      grid.rows[cell.row]!,
      grid.cells.filter(({ column }) => column === cell.column),
    ];
    return () => {
      // The index is looked up again, because earlier edits of the same change may have added or removed lines.
      const now = gridOf(grid.table);
      const inColumn = now.cells.find(({ element }) =>
        columnCells.some((other) => other.element === element),
      );
      const index = part === 'row' ? now.rows.indexOf(row) : (inColumn?.column ?? -1);
      if (index >= 0 && grid.table.parent) cutLine(writer, now, part, index);
    };
  },
  describe: ({ part, image, up }) => ({
    summaries: [
      up ? summaryOfRemoval('htmlDiv') : image?.name ? summaryOfRemoval(image.name) : SUMMARIES[part],
    ],
  }),
  draw(edit, site) {
    return (elementsRemovedBy(edit, site) ?? []).flatMap((element) => [
      ...(edit.part === 'image' ? [element] : imagesIn(element)).map((image) =>
        highlightOver(image, 'removed'),
      ),
      ...[...textElementsIn(element, site.schema)].map((parent) => ghostAt({ parent, offset: 0 }, 'cut', [])),
    ]);
  },
};
