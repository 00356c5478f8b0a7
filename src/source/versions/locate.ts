// Finds the blocks of a loaded excerpt in the open document.

import { type TreeElement, type TreeNode, childElements, isElement } from '../../edits/document/tree.js';
import { oncePer } from '../../edits/once-per.js';

const textIn = (node: TreeNode): string =>
  isElement(node) ? Array.from(node.getChildren(), textIn).join('') : node.data;

/** Reads the loaded excerpts of one comparison, in which a block with the text `placeholder` stands for any blocks. */
export class Excerpts {
  readonly #textOf = oncePer<TreeElement, string>(textIn);

  constructor(readonly placeholder: string) {}

  hasPlaceholder(element: TreeElement): boolean {
    return this.#textOf(element).includes(this.placeholder);
  }

  isPlaceholder(element: TreeElement): boolean {
    return !isElement(element.getChildAtOffset(0)) && this.#textOf(element).startsWith(this.placeholder);
  }

  /** The placeholders inside an element, at any depth. */
  placeholdersIn(parent: TreeElement): TreeElement[] {
    return childElements(parent)
      .filter((child) => this.hasPlaceholder(child))
      .flatMap((child) => (this.isPlaceholder(child) ? child : this.placeholdersIn(child)));
  }

  /**
   * Pairs the outermost elements of an excerpt that hold no placeholder with the elements of the document that they
   * stand for. It fails if they are not there, or if they could be in more than one place and `anyPlace` is not set.
   */
  locate(
    excerpt: TreeElement,
    live: TreeElement,
    isSame: (loaded: TreeElement, live: TreeElement) => boolean,
    anyPlace = false,
  ): Map<TreeElement, TreeElement> | undefined {
    const children = childElements(live);
    const found = new Map<TreeElement, TreeElement>();
    const pairsOf = (
      loaded: TreeElement,
      other: TreeElement,
    ): Iterable<[TreeElement, TreeElement]> | undefined => {
      if (loaded.name !== other.name) return undefined;
      if (this.hasPlaceholder(loaded)) return this.locate(loaded, other, isSame, anyPlace);
      return isSame(loaded, other) ? [[loaded, other]] : undefined;
    };
    // The runs of elements between the placeholders. The first starts the parent's children, and the last ends them.
    const runs: TreeElement[][] = [[]];
    for (const child of childElements(excerpt)) {
      if (this.isPlaceholder(child)) runs.push([]);
      else runs.at(-1)!.push(child);
    }
    let [from, left] = [0, runs.flat().length];
    for (const [nth, run] of runs.entries()) {
      const latest = children.length - left;
      const starts: number[] = [];
      for (let at = nth === runs.length - 1 ? latest : from; at >= from && at <= (nth ? latest : 0); at++)
        if (at <= latest && run.every((loaded, step) => pairsOf(loaded, children[at + step]!)))
          starts.push(at);
      if (!starts.length || (run.length && starts.length > 1 && !anyPlace)) return undefined;
      run.forEach((loaded, step) => {
        for (const pair of pairsOf(loaded, children[starts[0]! + step]!)!) found.set(...pair);
      });
      [from, left] = [starts[0]! + run.length, left - run.length];
    }
    return found;
  }

  /**
   * Whether two elements have the same letters. What the editor shows can differ a little from what its value loads as,
   * as by a space that was just typed or by the empty cells that fill a short row.
   */
  readonly haveSameLetters = (loaded: TreeElement, live: TreeElement): boolean => {
    const letters = (element: TreeElement) => this.#textOf(element).replace(/\s+/g, '');
    // The offsets rule out most blocks without reading them.
    return Math.abs(loaded.maxOffset - live.maxOffset) < 10 && letters(loaded) === letters(live);
  };
}
