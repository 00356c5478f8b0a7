import { type Grid, type GridCell, gridOf } from './grid.js';
import { type ImageReference, altOf, imagesIn, referenceTo } from './images.js';
import type { BlockList } from './tracked-range.js';
import { type TreeElement, ancestryOf, comparePaths, rootOf } from './tree.js';

export interface Table extends Grid {
  /** From 1, in document order. */
  number: number;
  /** The blocks in each of its cells. */
  contents: Map<GridCell, number[]>;
}

export interface CellOfBlock {
  table: Table;
  cell: GridCell;
}

export interface Picture {
  /** It and all around it, the root last. */
  ancestry: TreeElement[];
  /** The block that it is in, or else the last before it, or -1. */
  after: number;
  reference: ImageReference;
  alt: string;
  isInline: boolean;
  /** The block that is its caption. */
  caption: number | undefined;
}

/** How the blocks stood when a request was made. The tree itself goes on changing while the reply is awaited. */
export interface Layout {
  /** For each block: its element and all around it, the root last. */
  ancestries: TreeElement[][];
  /** For each block: the list item that it belongs to. */
  items: unknown[];
  /** For each block: the nearest cell around it. */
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
