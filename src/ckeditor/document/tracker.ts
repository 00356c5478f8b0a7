import type { Model, ModelElement, ModelPosition } from 'ckeditor5';
import { type DocumentOperation, onOperation } from '../operations.js';

/**
 * A part of a tracked range whose characters are still adjacent. An edit in the middle of a chunk splits it in
 * two.
 */
export interface Chunk {
  /** The list of all chunks of the same range, which includes this one. */
  siblings: Chunk[];
  /** The offset of the chunk's first character within the range. */
  index: number;
  length: number;
  /** The element that holds the characters now, at `offset`. For deleted text this is CKEditor's graveyard. */
  parent: ModelElement;
  offset: number;
  /** The last block that held the characters. It differs from `parent` only after they have been deleted. */
  lastBlock: ModelElement;
}

interface Point {
  parent: ModelElement;
  offset: number;
}

const pointOf = ({ parent, offset }: ModelPosition): Point => ({ parent: parent as ModelElement, offset });

/**
 * Follows individual characters through the model's operations. CKEditor deletes text by moving it to a
 * graveyard root, and undoes that by moving it back, so restored text is recognised as the same text.
 * CKEditor's own live ranges cannot do that. They also all cost time on every keystroke, whereas here only the
 * chunks in the edited block do.
 */
export class Tracker {
  readonly #byParent = new WeakMap<ModelElement, Set<Chunk>>();

  constructor(private readonly model: Model) {
    onOperation(model, (operation) => this.#prepare(operation));
  }

  add(chunk: Chunk): Chunk {
    const chunks = this.#byParent.get(chunk.parent) ?? new Set();
    if (chunk.length) this.#byParent.set(chunk.parent, chunks.add(chunk));
    return chunk;
  }

  remove(chunk: Chunk): void {
    this.#byParent.get(chunk.parent)?.delete(chunk);
  }

  /**
   * Returns the function that updates the chunks once an operation has run. The operation's positions are
   * resolved now, because they refer to the model as it is before the operation.
   */
  #prepare(operation: DocumentOperation): (() => void) | undefined {
    // The four kinds of operation that move offsets are handled in this order: insert, split, move and merge.
    if ('nodes' in operation) {
      const [at, { howMany }] = [pointOf(operation.position), operation];
      return () => this.#insertAt([], at, howMany);
    }
    if ('splitPosition' in operation) {
      const [from, at] = [pointOf(operation.splitPosition), pointOf(operation.insertionPosition)];
      const revived = operation.graveyardPosition && pointOf(operation.graveyardPosition);
      return () => {
        if (revived) this.#removeAt(revived, 1);
        this.#insertAt([], at, 1);
        const parent = at.parent.getChildAtOffset(at.offset) as ModelElement;
        this.#move(from, parent.maxOffset, { parent, offset: 0 });
      };
    }
    if (!('sourcePosition' in operation)) return undefined;
    const [from, to, { howMany }] = [
      pointOf(operation.sourcePosition),
      pointOf(operation.targetPosition),
      operation,
    ];
    if (!('graveyardPosition' in operation)) return () => this.#move(from, howMany, to);
    const [emptied, grave] = [pointOf(operation.deletionPosition), pointOf(operation.graveyardPosition)];
    return () => {
      this.#move(from, howMany, to);
      this.#move(emptied, 1, grave);
    };
  }

  #move(from: Point, length: number, to: Point): void {
    const isFurtherOn = from.parent === to.parent && to.offset > from.offset;
    this.#insertAt(
      this.#removeAt(from, length),
      isFurtherOn ? { ...to, offset: to.offset - length } : to,
      length,
    );
  }

  /** Splits every chunk that extends across a point into two chunks. */
  #splitAt({ parent, offset }: Point): void {
    for (const chunk of this.#byParent.get(parent) ?? []) {
      const kept = offset - chunk.offset;
      if (kept <= 0 || kept >= chunk.length) continue;
      const rest = this.add({ ...chunk, index: chunk.index + kept, length: chunk.length - kept, offset });
      chunk.length = kept;
      chunk.siblings.splice(chunk.siblings.indexOf(chunk) + 1, 0, rest);
    }
  }

  /**
   * Records that `length` offsets were removed at a point. Returns the chunks in them, with offsets relative to
   * the point.
   */
  #removeAt({ parent, offset }: Point, length: number): Chunk[] {
    this.#splitAt({ parent, offset });
    this.#splitAt({ parent, offset: offset + length });
    const taken: Chunk[] = [];
    for (const chunk of this.#byParent.get(parent) ?? []) {
      if (chunk.offset >= offset + length) chunk.offset -= length;
      else if (chunk.offset >= offset) {
        chunk.offset -= offset;
        this.remove(chunk);
        taken.push(chunk);
      }
    }
    return taken;
  }

  /** Records that `length` offsets were inserted at a point, and places the given chunks there, if any. */
  #insertAt(chunks: Chunk[], { parent, offset }: Point, length: number): void {
    this.#splitAt({ parent, offset });
    for (const chunk of this.#byParent.get(parent) ?? []) if (chunk.offset >= offset) chunk.offset += length;
    for (const chunk of chunks) {
      chunk.parent = parent;
      chunk.offset += offset;
      if (parent !== this.model.document.graveyard) chunk.lastBlock = parent;
      this.add(chunk);
    }
  }
}
