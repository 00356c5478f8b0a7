import type { ModelElement } from 'ckeditor5';
import type { SurvivingText } from '../../edits/compare/original.js';
import type { BlockReader } from '../../edits/document/block-reader.js';
import type { RangeLocation, TrackedRange } from '../../edits/document/tracked-range.js';
import type { Chunk, Tracker } from './tracker.js';
import { asTree } from '../model-tree.js';

function isInDocument(element: ModelElement): boolean {
  const { root } = element;
  return root.is('rootElement') && root.rootName !== '$graveyard';
}

/**
 * A `TrackedRange` in CKEditor's model. It consists of chunks, which the `Tracker` splits and moves as the text
 * is edited.
 */
export class ModelTrackedRange implements TrackedRange {
  /**
   * The range's chunks in their original order. An empty range has one chunk of length 0, which remembers its
   * block.
   */
  readonly #chunks: Chunk[] = [];

  constructor(
    private readonly tracker: Tracker,
    private readonly reader: BlockReader,
    chunks: Omit<Chunk, 'siblings'>[],
  ) {
    for (const chunk of chunks) this.#chunks.push(tracker.add({ ...chunk, siblings: this.#chunks }));
  }

  slice(from: number, to: number): ModelTrackedRange {
    const chunks = this.#chunks.flatMap((chunk) => {
      const [start, end] = [Math.max(from, chunk.index), Math.min(to, chunk.index + chunk.length)];
      const offset = chunk.offset + start - chunk.index;
      return start < end ? [{ ...chunk, index: start - from, length: end - start, offset }] : [];
    });
    return new ModelTrackedRange(
      this.tracker,
      this.reader,
      chunks.length ? chunks : [{ ...this.#chunks[0]!, length: 0 }],
    );
  }

  locate(): RangeLocation | undefined {
    const [{ parent, offset }, last] = [this.#chunks[0]!, this.#chunks.at(-1)!];
    const isUnbroken = this.#chunks.every(
      (chunk) => chunk.parent === parent && chunk.offset === offset + chunk.index,
    );
    return isUnbroken && isInDocument(parent)
      ? this.#at(parent, offset, last.offset + last.length)
      : undefined;
  }

  locateLoosely(end: 'first' | 'last' = 'first'): RangeLocation | undefined {
    const chunks = end === 'first' ? this.#chunks : this.#chunks.toReversed();
    const alive = chunks.filter((chunk) => chunk.length && isInDocument(chunk.parent));
    const parent = alive[0]?.parent ?? chunks.find((chunk) => isInDocument(chunk.lastBlock))?.lastBlock;
    if (!parent) return undefined;
    const offsets = alive.flatMap((chunk) =>
      chunk.parent === parent ? [chunk.offset, chunk.offset + chunk.length] : [],
    );
    return offsets.length
      ? this.#at(parent, Math.min(...offsets), Math.max(...offsets))
      : this.#at(parent, 0, 0);
  }

  /** The parts of the range that are still in the document, with their current positions. */
  survivingText(): SurvivingText[] {
    return this.#chunks
      .filter(({ length, parent }) => length && isInDocument(parent))
      .map(({ index, length, parent, offset }) => ({
        from: index,
        length,
        element: asTree(parent),
        at: offset,
      }));
  }

  /** Whether any of the range's text is in one of these blocks, or was deleted from one. */
  isIn(elements: ReadonlySet<ModelElement>): boolean {
    return this.#chunks.some((chunk) => elements.has(chunk.lastBlock));
  }

  release(): void {
    for (const chunk of this.#chunks) this.tracker.remove(chunk);
  }

  #at(parent: ModelElement, from: number, to: number): RangeLocation {
    const element = asTree(parent);
    return { element, from, to, block: this.reader.read(element) };
  }
}
