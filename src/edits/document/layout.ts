import { type Grid, type GridCell, gridOf } from './grid.js';
import { type ImageReference, altOf, imagesIn, referenceTo } from './images.js';
import type { BlockList } from './tracked-range.js';
import { type TreeElement, ancestryOf, comparePaths, rootOf } from './tree.js';

export interface Table extends Grid {
  /** The table's number in document order, counting from 1. */
  number: number;
  /** The indexes of the blocks in each cell. */
  contents: Map<GridCell, number[]>;
}

export interface CellOfBlock {
  table: Table;
  cell: GridCell;
}

/** An image, with its position among the blocks. */
export interface Picture {
  /** The image element and its ancestors, ending with the root. */
  ancestry: TreeElement[];
  /**
   * The index of the block that contains the image, or else of the last block before it, or -1 if there is
   * none.
   */
  after: number;
  reference: ImageReference;
  alt: string;
  isInline: boolean;
  /** The index of the block that is the image's caption. */
  caption: number | undefined;
}

/**
 * A snapshot of the structure around the blocks, taken when a request is made. A reply is interpreted against
 * this snapshot, because the user may edit the tree while waiting.
 */
export interface Layout {
  /** For each block, its element and that element's ancestors, ending with the root. */
  ancestries: TreeElement[][];
  /** For each block, the id of its list item, if it is in one. */
  items: unknown[];
  /** For each block, the innermost table cell that contains it, if any. */
  cells: (CellOfBlock | undefined)[];
  tables: Table[];
  pictures: Picture[];
}

function picturesOf(elements: TreeElement[]): Picture[] {
  const images = elements[0] ? imagesIn(rootOf(elements[0])) : [];
  let after = -1;
  return images.map((image) => {
    const path = image.getPath();
    while (elements[after + 1] && comparePaths(elements[after + 1]!.getPath(), path) < 0) after++;
    return {
      ancestry: ancestryOf(image),
      after,
      reference: referenceTo(image, elements[Math.max(0, after)]!, images),
      alt: altOf(image),
      isInline: image.name === 'imageInline',
      caption: elements[after + 1]?.parent === image ? after + 1 : undefined,
    };
  });
}

export function layoutOf({ elements }: BlockList): Layout {
  const ancestries = elements.map(ancestryOf);
  const tables: Table[] = [];
  const known = new Map<TreeElement, CellOfBlock>();
  const cells = ancestries.map((ancestry, block) => {
    const around = ancestry.filter(({ name }) => name === 'tableCell');
    for (const element of around.toReversed()) {
      if (!known.has(element)) {
        const table: Table = {
          ...gridOf(element.parent!.parent!),
          number: tables.length + 1,
          contents: new Map(),
        };
        tables.push(table);
        for (const cell of table.cells) {
          known.set(cell.element, { table, cell });
          table.contents.set(cell, []);
        }
      }
      const { table, cell } = known.get(element)!;
      table.contents.get(cell)!.push(block);
    }
    return known.get(around[0]!);
  });
  const items = elements.map((element) => element.getAttribute('listItemId'));
  return { ancestries, items, cells, tables, pictures: picturesOf(elements) };
}
