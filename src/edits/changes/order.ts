import { count, listOf } from '../../protocol/checks.js';
import { textElementsIn } from '../document/block-reader.js';
import { type Grid, rowGroupsOf, cellAround, placeInGrid } from '../document/grid.js';
import type { TreeElement } from '../document/tree.js';
import { type Kind, type Site, elementAt, ghostAt } from './kind.js';
import { openingOf, say } from './summary.js';

/**
 * An edit that reorders table rows. `rows` lists one span in each affected row, in the new order. Those rows
 * trade positions among themselves, and all other rows stay where they are.
 */
export interface Ordering {
  type: 'order';
  span: number;
  rows: number[];
}

/** The indexes of all the table's rows in their new order. Rows that share a merged cell move together. */
export function newOrderOf(grid: Grid, rows: number[]): number[] {
  const groups = rowGroupsOf(grid);
  const listed = [...new Set(rows.map((row) => groups.find((group) => group.includes(row))!))];
  const waiting = [...listed];
  return groups.flatMap((group) => (listed.includes(group) ? waiting.shift()! : group));
}

function resolve(elements: TreeElement[]): { grid: Grid; order: number[] } | undefined {
  const { grid } = placeInGrid(elements[0]!) ?? {};
  const rows = elements.map((element) => grid?.rows.indexOf(cellAround(element)?.parent ?? element) ?? -1);
  return grid && !rows.includes(-1) ? { grid, order: newOrderOf(grid, rows) } : undefined;
}

const elementsOf = ({ rows }: Ordering, site: Site) => rows.map((span) => elementAt(site, span));

export const order: Kind<Ordering> = {
  since: 2,
  fields: { rows: listOf(count) },
  isWithin: ({ rows }, lengths) => rows.length > 0 && rows.every((span) => span < lengths.length),
  renumber: (edit, indexOf) => ({ ...edit, rows: edit.rows.map(indexOf) }),
  fits: (edit, site) => !!resolve(elementsOf(edit, site)),
  isDone: (edit, site) => resolve(elementsOf(edit, site))!.order.every((row, at) => row === at),
  stage: () => 'move',
  apply(edit, site, writer) {
    const elements = elementsOf(edit, site);
    return () => {
      const { grid, order } = resolve(elements)!;
      order.forEach((row, offset) => {
        if (grid.rows[row]!.startOffset !== offset)
          writer.move(grid.rows[row]!, { parent: grid.table, offset });
      });
    };
  },
  describe: ({ rows }, spans) => ({
    summaries: [say('order', 'Reorder the rows')],
    notes: [rows.map((span) => openingOf(spans[span]!.runs)).join(' → ')],
  }),
  draw(edit, site) {
    const { grid, order = [] } = resolve(elementsOf(edit, site)) ?? {};
    return (grid?.rows ?? []).flatMap((element, row) => {
      const [to, [parent]] = [order.indexOf(row), textElementsIn(element, site.schema)];
      if (to === row || !parent) return [];
      return [
        ghostAt({ parent, offset: 0 }, 'label', [`${to < row ? '↑' : '↓'} ${to + 1 - grid!.headers.row}`]),
      ];
    });
  },
};
