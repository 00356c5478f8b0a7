import type { Run } from './block.js';
import type { Attributes } from './style.js';
import type { Point, TreeElement } from './tree.js';

/** All the ways in which a change can alter the tree. */
export interface TreeWriter {
  create(name: string, attributes?: Attributes): TreeElement;
  clone(element: TreeElement): TreeElement;
  /** The blocks that sanitised HTML stands for. */
  parse(html: string): TreeElement[];
  /** A newline in a run is a soft break. Formatting that the place does not allow is left out. */
  insert(content: (Run | TreeElement)[], at: Point): void;
  remove(parent: TreeElement, from: number, to: number): void;
  /** The point is meant as things stand before the move. */
  move(element: TreeElement, to: Point): void;
  /** Sets attributes on the text between two offsets, wherever they are allowed. `null` removes one. */
  format(parent: TreeElement, from: number, to: number, attributes: Attributes): void;
  /** What follows the point goes into a copy of its parent. */
  split(at: Point): void;
  /** Takes the content of the next element into this one. */
  merge(element: TreeElement): void;
  rename(element: TreeElement, name: string): void;
  /** `null` removes an attribute. */
  setAttributes(element: TreeElement, attributes: Attributes): void;
}

export function removeElement(writer: TreeWriter, { parent, startOffset }: TreeElement): void {
  writer.remove(parent!, startOffset, startOffset + 1);
}
