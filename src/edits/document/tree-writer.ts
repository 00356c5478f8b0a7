import type { Run } from './block.js';
import type { Attributes } from './style.js';
import type { Point, TreeElement } from './tree.js';

/**
 * The primitive operations with which edits modify the tree. CKEditor and the headless document each implement
 * them.
 */
export interface TreeWriter {
  create(name: string, attributes?: Attributes): TreeElement;
  clone(element: TreeElement): TreeElement;
  /** Parses sanitised HTML into new block-level elements. */
  parse(html: string): TreeElement[];
  /**
   * Inserts text and elements. A newline becomes a soft break, and formatting that the schema forbids there is
   * dropped.
   */
  insert(content: (Run | TreeElement)[], at: Point): void;
  remove(parent: TreeElement, from: number, to: number): void;
  /** Moves an element. `to` is a position in the tree as it is before the move. */
  move(element: TreeElement, to: Point): void;
  /**
   * Sets attributes on the text between two offsets, wherever the schema allows them. A value of `null` removes
   * one.
   */
  format(parent: TreeElement, from: number, to: number, attributes: Attributes): void;
  /** Splits the point's parent in two. The content after the point moves into a new copy of the parent. */
  split(at: Point): void;
  /** Moves the content of the element's next sibling to the end of the element, and removes that sibling. */
  merge(element: TreeElement): void;
  rename(element: TreeElement, name: string): void;
  /** Sets attributes on an element. A value of `null` removes one. */
  setAttributes(element: TreeElement, attributes: Attributes): void;
}

export function removeElement(writer: TreeWriter, { parent, startOffset }: TreeElement): void {
  writer.remove(parent!, startOffset, startOffset + 1);
}
