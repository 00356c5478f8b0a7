import type { ModelElement } from 'ckeditor5';
import type { Stretch } from '../../edits/compare/original.js';
import type { BlockReader } from '../../edits/document/block-reader.js';
import type { RangeLocation, TrackedRange } from '../../edits/document/tracked-range.js';
import type { Piece, Tracker } from './tracker.js';
import { asTree } from './tree.js';

function isInDocument(element: ModelElement): boolean {
  const { root } = element;
  return root.is('rootElement') && root.rootName !== '$graveyard';
}

/** A tracked range in CKEditor's model. */
export class ModelTrackedRange implements TrackedRange {
  /** In order, and never empty: a range of no characters has one empty piece, which remembers its block. */
  readonly #pieces: Piece[] = [];

  constructor(
    private readonly tracker: Tracker,
    private readonly reader: BlockReader,
    pieces: Omit<Piece, 'owner'>[],
  ) {
    for (const piece of pieces) this.#pieces.push(tracker.add({ ...piece, owner: this.#pieces }));
  }

  slice(from: number, to: number): ModelTrackedRange {
    const pieces = this.#pieces.flatMap((piece) => {
      const [start, end] = [Math.max(from, piece.index), Math.min(to, piece.index + piece.length)];
      const offset = piece.offset + start - piece.index;
      return start < end ? [{ ...piece, index: start - from, length: end - start, offset }] : [];
    });
    return new ModelTrackedRange(
      this.tracker,
      this.reader,
      pieces.length ? pieces : [{ ...this.#pieces[0]!, length: 0 }],
    );
  }

  locate(): RangeLocation | undefined {
    const [{ parent, offset }, last] = [this.#pieces[0]!, this.#pieces.at(-1)!];
    const isUnbroken = this.#pieces.every(
      (piece) => piece.parent === parent && piece.offset === offset + piece.index,
    );
    return isUnbroken && isInDocument(parent)
      ? this.#at(parent, offset, last.offset + last.length)
      : undefined;
  }

  locateLoosely(end: 'first' | 'last' = 'first'): RangeLocation | undefined {
    const pieces = end === 'first' ? this.#pieces : this.#pieces.toReversed();
    const alive = pieces.filter((piece) => piece.length && isInDocument(piece.parent));
    const parent = alive[0]?.parent ?? pieces.find((piece) => isInDocument(piece.home))?.home;
    if (!parent) return undefined;
    const offsets = alive.flatMap((piece) =>
      piece.parent === parent ? [piece.offset, piece.offset + piece.length] : [],
    );
    return offsets.length
      ? this.#at(parent, Math.min(...offsets), Math.max(...offsets))
      : this.#at(parent, 0, 0);
  }

  /** Those of its characters that are still in the document. */
  stretches(): Stretch[] {
    return this.#pieces
      .filter(({ length, parent }) => length && isInDocument(parent))
      .map(({ index, length, parent, offset }) => ({
        from: index,
        length,
        element: asTree(parent),
        at: offset,
      }));
  }

  isIn(elements: ReadonlySet<ModelElement>): boolean {
    return this.#pieces.some((piece) => elements.has(piece.home));
  }

  release(): void {
    for (const piece of this.#pieces) this.tracker.remove(piece);
  }

  #at(parent: ModelElement, from: number, to: number): RangeLocation {
    const element = asTree(parent);
    return { element, from, to, block: this.reader.read(element) };
  }
}
