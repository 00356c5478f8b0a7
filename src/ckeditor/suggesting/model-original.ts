import type { Model, ModelElement } from 'ckeditor5';
import type { Original, SurvivingText } from '../../edits/compare/original.js';
import type { BlockRange, Run } from '../../edits/document/block.js';
import { type BlockList, type Capture, release } from '../../edits/document/tracked-range.js';
import { type Schema, type TreeElement, childElements } from '../../edits/document/tree.js';
import type { ModelReader } from '../document/reader.js';
import type { ModelTrackedRange } from '../document/tracked-range.js';
import { asTree } from '../model-tree.js';
import { copyOfRoot } from '../internals/model.js';

/**
 * A copy of CKEditor's model from when the sandbox was opened, with the mapping between the copy and the live
 * model.
 */
export class ModelOriginal implements Original {
  readonly schema: Schema;
  readonly root: TreeElement;
  readonly list: BlockList;
  /** One tracked range for each block of the copy, which follows that block's characters in the live model. */
  readonly ranges: ModelTrackedRange[];
  readonly #live = new Map<TreeElement, TreeElement>();
  readonly #copies = new Map<TreeElement, TreeElement>();
  readonly #indexes: Map<TreeElement, number>;
  readonly #touched = new WeakSet<object>();

  constructor(
    model: Model,
    private readonly reader: ModelReader,
  ) {
    const root = model.document.getRoot()!;
    const { blocks, elements, ranges } = reader.captureShown();
    [this.schema, this.root, this.ranges] = [reader.schema, asTree(copyOfRoot(root)), ranges];
    this.#pair(this.root, asTree(root));
    this.list = { blocks, elements: elements.map((element) => this.#copies.get(element)!) };
    this.#indexes = new Map(this.list.elements.map((element, block) => [element, block]));
  }

  liveOf(copy: TreeElement): TreeElement {
    return this.#live.get(copy)!;
  }

  copyOf(live: TreeElement): TreeElement | undefined {
    return this.#copies.get(live);
  }

  indexOf(block: TreeElement): number {
    return this.#indexes.get(block) ?? -1;
  }

  isTouched(live: TreeElement): boolean {
    return this.#touched.has(live);
  }

  /** Records that an operation changed a live element, which also marks all its ancestors as touched. */
  touch(element: ModelElement): void {
    for (const ancestor of element.getAncestors({ includeSelf: true })) this.#touched.add(ancestor);
  }

  runsOf(live: TreeElement): Run[] {
    return this.reader.runsOf(live);
  }

  survivingTextOf(block: number): SurvivingText[] {
    return this.ranges[block]!.survivingText();
  }

  /**
   * Captures the original document, with the editor's selection mapped onto it. Selected text that was typed is
   * left out.
   */
  capture(): Capture {
    const shown = this.reader.captureShown();
    release(shown);
    const selected = new Map(shown.selection.map((range) => [shown.elements[range.block]!, range]));
    const places = new Map(shown.elements.map((element, at) => [element, at]));
    let caret = 0;
    const selection = this.list.elements.flatMap((copy, block): BlockRange[] => {
      const surviving = this.survivingTextOf(block);
      if ((places.get(surviving[0]?.element ?? this.liveOf(copy)) ?? Infinity) <= shown.caret) caret = block;
      const offsets = surviving.flatMap(({ from, length, element, at }) => {
        const range = selected.get(element);
        const [start, end] = [Math.max(at, range?.from ?? Infinity), Math.min(at + length, range?.to ?? 0)];
        return start < end ? [from + start - at, from + end - at] : [];
      });
      return offsets.length ? [{ block, from: offsets[0]!, to: offsets.at(-1)! }] : [];
    });
    const ranges = this.ranges.map((range) => range.slice(0, Infinity));
    return { ...this.list, ranges, selection, caret, object: shown.object && this.copyOf(shown.object) };
  }

  /** Records which live element each element of the copy was made from, for a whole subtree. */
  #pair(copy: TreeElement, live: TreeElement): void {
    this.#live.set(copy, live);
    this.#copies.set(live, copy);
    const children = childElements(live);
    childElements(copy).forEach((child, at) => this.#pair(child, children[at]!));
  }
}
