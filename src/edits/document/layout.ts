import { type Block, OBJECT, isBlank, readable } from './block.js';
import { type Grid, type GridCell, gridOf } from './grid.js';
import { type ImageReference, altOf, imagesIn, isImage, objectsNamed, referenceTo } from './images.js';
import { LIST_SEPARATOR } from './list-separator.js';
import type { BlockList } from './tracked-range.js';
import { type TreeElement, ancestryOf, childElements, rootOf } from './tree.js';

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

/** An image or another object, with its position among the blocks. */
export interface Picture {
  /** An `embed` is a text block that holds only frames, players or the like, and `empty` one that holds nothing. */
  kind: 'image' | 'rule' | 'widget' | 'embed' | 'empty';
  /** The image element and its ancestors, ending with the root. */
  ancestry: TreeElement[];
  /**
   * The index of the block that contains the image, or else of the last block before it, or -1 if there is
   * none.
   */
  after: number;
  /** An object that is a text block itself needs none. */
  reference?: ImageReference;
  alt: string;
  /** Whether it is in the text block `after`, or is that block. */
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

/** The kind of object that a text block is if it has no words. A cell or a caption is not one, and nor is an image. */
function kindOfWordless(element: TreeElement, { text, kind }: Block): Picture['kind'] | undefined {
  const isFixed = kind === 'label' || element.parent!.name === 'tableCell';
  if (isFixed || !isBlank(readable(text)) || imagesIn(element).length) return undefined;
  return text.includes(OBJECT) ? 'embed' : 'empty';
}

function kindOfObject(element: TreeElement): Picture['kind'] | undefined {
  if (isImage(element)) return 'image';
  if (element.childCount || element.name === LIST_SEPARATOR) return undefined;
  return element.name === 'horizontalLine' ? 'rule' : 'widget';
}

function picturesOf({ elements, blocks }: BlockList): Picture[] {
  if (!elements[0]) return [];
  const root = rootOf(elements[0]);
  const [images, othersNamed] = [imagesIn(root), new Map<string, TreeElement[]>()];
  const likeOf = (element: TreeElement, { name } = element) =>
    isImage(element)
      ? images
      : (othersNamed.get(name) ?? othersNamed.set(name, objectsNamed(root, name)).get(name)!);
  const pictures: Picture[] = [];
  let after = -1;
  const add = (element: TreeElement, kind: Picture['kind'], isInline: boolean) =>
    pictures.push({
      kind,
      ancestry: ancestryOf(element),
      after,
      ...((kind === 'image' || !isInline) && {
        reference: referenceTo(element, elements[Math.max(0, after)]!, likeOf(element)),
      }),
      alt: altOf(element),
      isInline,
      caption: elements[after + 1]?.parent === element ? after + 1 : undefined,
    });
  const visit = (element: TreeElement): void => {
    const isText = element === elements[after + 1];
    const kind = isText ? kindOfWordless(element, blocks[++after]!) : kindOfObject(element);
    if (kind) add(element, kind, isText);
    if (!isText) childElements(element).forEach(visit);
    else for (const image of imagesIn(element)) add(image, 'image', true);
  };
  childElements(root).forEach(visit);
  return pictures;
}

/** Without `isWhole`, the list has only some of the document's blocks, and the layout has no pictures. */
export function layoutOf(list: BlockList, isWhole = true): Layout {
  const { elements } = list;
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
  return { ancestries, items, cells, tables, pictures: isWhole ? picturesOf(list) : [] };
}
