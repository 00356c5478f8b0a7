import type { Model, ModelElement, ModelPosition } from 'ckeditor5';
import { type DocumentOperation, onOperation } from '../operations.js';

/** Tracked characters that are still side by side. */
export interface Piece {
  owner: Piece[];
  /** Where it starts among its owner's characters. */
  index: number;
  length: number;
  parent: ModelElement;
  offset: number;
  /** The last block it was in. Differs from `parent` once the text is deleted. */
  home: ModelElement;
}

interface Point {
  parent: ModelElement;
  offset: number;
}

const pointOf = ({ parent, offset }: ModelPosition): Point => ({ parent: parent as ModelElement, offset });

/**
 * Follows single characters through the model's operations. CKEditor deletes by moving to a graveyard and undoes by
 * moving back, so text that returns is known to be the same text. A live range cannot tell that, and every live range
 * costs time on every keystroke, whereas here only the pieces in the edited block do.
 */
export class Tracker {
  readonly #byParent = new WeakMap<ModelElement, Set<Piece>>();

  constructor(private readonly model: Model) {
    onOperation(model, (operation) => this.#prepare(operation));
  }

  add(piece: Piece): Piece {
    const pieces = this.#byParent.get(piece.parent) ?? new Set();
    if (piece.length) this.#byParent.set(piece.parent, pieces.add(piece));
    return piece;
  }

  remove(piece: Piece): void {
    this.#byParent.get(piece.parent)?.delete(piece);
  }

  /** Positions are read before the operation, while they still mean what they say. */
  #prepare(operation: DocumentOperation): (() => void) | undefined {
    if ('nodes' in operation) {
      const [at, { howMany }] = [pointOf(operation.position), operation];
      return () => this.#put([], at, howMany);
    }
    if ('splitPosition' in operation) {
      const [from, at] = [pointOf(operation.splitPosition), pointOf(operation.insertionPosition)];
      const revived = operation.graveyardPosition && pointOf(operation.graveyardPosition);
      return () => {
        if (revived) this.#take(revived, 1);
        this.#put([], at, 1);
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
    this.#put(this.#take(from, length), isFurtherOn ? { ...to, offset: to.offset - length } : to, length);
  }

  #cut({ parent, offset }: Point): void {
    for (const piece of this.#byParent.get(parent) ?? []) {
      const kept = offset - piece.offset;
      if (kept <= 0 || kept >= piece.length) continue;
      const rest = this.add({ ...piece, index: piece.index + kept, length: piece.length - kept, offset });
      piece.length = kept;
      piece.owner.splice(piece.owner.indexOf(piece) + 1, 0, rest);
    }
  }

  /** Returns the pieces in the stretch, with offsets from its start. */
  #take({ parent, offset }: Point, length: number): Piece[] {
    this.#cut({ parent, offset });
    this.#cut({ parent, offset: offset + length });
    const taken: Piece[] = [];
    for (const piece of this.#byParent.get(parent) ?? []) {
      if (piece.offset >= offset + length) piece.offset -= length;
      else if (piece.offset >= offset) {
        piece.offset -= offset;
        this.remove(piece);
        taken.push(piece);
      }
    }
    return taken;
  }

  #put(pieces: Piece[], { parent, offset }: Point, length: number): void {
    this.#cut({ parent, offset });
    for (const piece of this.#byParent.get(parent) ?? []) if (piece.offset >= offset) piece.offset += length;
    for (const piece of pieces) {
      piece.parent = parent;
      piece.offset += offset;
      if (parent !== this.model.document.graveyard) piece.home = parent;
      this.add(piece);
    }
  }
}
