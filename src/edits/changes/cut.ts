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
import type { TreeElement } from '../document/tree.js';
import { type TreeWriter, removeElement } from '../document/tree-writer.js';
import { setHeaders, setSpan } from './add-lines.js';
import { type Kind, type Site, elementAt, ghostAt, highlightOver } from './kind.js';
import { say } from './summary.js';
import { findElement } from './element-name.js';

/**
 * Takes out the row, the column or the table that the span is in, or an image. Other edits of its change take out
 * the words there, so that people see them go.
 */
export interface Cut {
  type: 'cut';
  span: number;
  part: Axis | 'table' | 'image';
  image?: ImageReference;
  /** How many images go with it. */
  images: number;
}

const SUMMARIES = {
  row: say('removeRow', 'Remove a row'),
  column: say('removeColumn', 'Remove a column'),
  table: say('removeTable', 'Remove the table'),
  image: say('removeImage', 'Remove the image'),
};

function doomedBy({ span, part, image }: Cut, site: Site): TreeElement[] | undefined {
  const start = findElement({ span, image }, site);
  if (part === 'image') return start && isImage(start) ? [start] : undefined;
  const { grid, cell } = (start && placeInGrid(start)) ?? {};
  if (!grid || !cell) return undefined;
  return part === 'table' || grid.size[part] === 1
    ? [grid.table]
    : ownCellsOf(grid, part, cell[part]).map(({ element }) => element);
}

function cutLine(writer: TreeWriter, grid: Grid, axis: Axis, index: number): void {
  if (grid.size[axis] === 1) return removeElement(writer, grid.table);
  // From the right, so that the offsets of those still to come stay true.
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
  fields: {
    part: oneOf('row', 'column', 'table', 'image'),
    image: optional(isImageReference),
    images: count,
  },
  /** Only while it holds nothing but what the change shows as going. */
  fits(edit, site) {
    const doomed = doomedBy(edit, site);
    const struck = site.ranges.flatMap((range, span) => (!site.spans[span]!.loose && range.locate()) || []);
    const isStruck = (element: TreeElement) => {
      const { from = 0, to = 0 } = struck.find((location) => location.element === element) ?? {};
      const text = textOf(runsIn(element));
      return isBlank(text.slice(0, from) + text.slice(to));
    };
    return (
      !!doomed &&
      doomed.flatMap(imagesIn).length <= edit.images &&
      doomed.every((element) => [...textElementsIn(element, site.schema)].every(isStruck))
    );
  },
  stage: () => 'last',
  apply(edit, site, writer) {
    const { part } = edit;
    const [first] = doomedBy(edit, site)!;
    if (part === 'image' || part === 'table') return () => first!.parent && removeElement(writer, first!);
    const { grid, cell } = placeInGrid(elementAt(site, edit.span))!;
    const [row, fellows] = [grid.rows[cell.row]!, grid.cells.filter(({ column }) => column === cell.column)];
    return () => {
      // Other edits of the change may have shifted it by now.
      const now = gridOf(grid.table);
      const inColumn = now.cells.find(({ element }) => fellows.some((fellow) => fellow.element === element));
      const index = part === 'row' ? now.rows.indexOf(row) : (inColumn?.column ?? -1);
      if (index >= 0 && grid.table.parent) cutLine(writer, now, part, index);
    };
  },
  describe: ({ part }) => ({ summaries: [SUMMARIES[part]] }),
  draw(edit, site) {
    return (doomedBy(edit, site) ?? []).flatMap((element) => [
      ...(isImage(element) ? [element] : imagesIn(element)).map((image) => highlightOver(image, 'removed')),
      ...[...textElementsIn(element, site.schema)].map((parent) => ghostAt({ parent, offset: 0 }, 'cut', [])),
    ]);
  },
};
