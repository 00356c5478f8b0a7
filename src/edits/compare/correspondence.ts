import { type TreeElement, ancestryOf, childElements, holdsText } from '../document/tree.js';
import { fingerprintOf } from './content.js';
import { type Match, matchesIn, matchesOfMoved } from './matches.js';
import type { Original } from './original.js';

/** A container of the original (the root, a quote, a table row and so on) paired with its edited version. */
export interface ContainerPair {
  old: TreeElement;
  now: TreeElement;
  /** The children, or parts of their text, that are still in place. */
  matches: Match[];
  /** Set if the matches are those of one block that has moved, and the containers' other children do not count. */
  isMove?: true;
}

/**
 * The path to an element from a text block of the original. It is an `Address` that has a block index in place
 * of a span.
 */
export interface Route {
  block: number;
  last?: true;
  up?: number;
  along?: number;
  down?: number[];
  name?: string;
}

/**
 * Whether an element is one block of a list item with several blocks. It does not count as moved then: only `listItemId`
 * keeps it in its item, and that id is different after a reload.
 */
function sharesItem(element: TreeElement): boolean {
  const id = element.getAttribute('listItemId');
  const isOther = (other: TreeElement) => other !== element && other.getAttribute('listItemId') === id;
  return !!id && childElements(element.parent!).some(isOther);
}

/** Works out what has become of each element of the original: whether it stayed, moved or was deleted. */
export class Correspondence {
  /** The containers that have to be compared: the root, and every touched container that is still in place. */
  readonly containers: ContainerPair[] = [];
  /**
   * The outermost original elements that have left their place. The value is true if the element was deleted as
   * part of joining the blocks on either side of it.
   */
  readonly #gone = new Map<TreeElement, boolean>();
  /** Maps each element that has moved to its counterpart in the original. */
  readonly #sources = new Map<TreeElement, TreeElement>();
  readonly #moved = new Set<TreeElement>();
  /**
   * Set if some route had to start from a block that another edit removes, because no block stays. The edits
   * then depend on each other, and must all form one change.
   */
  isInseparable = false;

  constructor(private readonly original: Original) {
    const added: TreeElement[] = [];
    this.#visit(original.root, original.liveOf(original.root), added);
    for (const element of added) this.#findMoved(element);
  }

  /** The original of an element that has only moved to its new place, or undefined for any other element. */
  sourceOf(now: TreeElement): TreeElement | undefined {
    return this.#sources.get(now);
  }

  hasMoved(old: TreeElement): boolean {
    return this.#moved.has(old);
  }

  /** The outermost element that has left its place and that is, or contains, this original element. */
  removedAncestorOf(old: TreeElement): TreeElement | undefined {
    return this.#gone.size ? ancestryOf(old).find((element) => this.#gone.has(element)) : undefined;
  }

  /**
   * Finds a route to an original element. It starts from a block that stays, or that leaves together with the
   * element, so that the route is still valid after other suggestions have been accepted.
   */
  routeTo(target: TreeElement): Route {
    const gone = this.removedAncestorOf(target);
    const route = this.#route(target, (block) => [undefined, gone].includes(this.removedAncestorOf(block)));
    if (route) return route;
    this.isInseparable = true;
    return this.#route(target, () => true)!;
  }

  /**
   * Returns a group key for the gap around a point, which reaches back to the nearest element with text that
   * stays. Routes count siblings across such a gap, so the edits within one gap must be accepted together.
   */
  gapKeyAt(parent: TreeElement, offset: number): string {
    const stays = (element: TreeElement) =>
      !!this.#blockIn(element, (block) => !this.removedAncestorOf(block));
    if (parent.parent && !stays(parent)) return this.gapKeyAt(parent.parent, parent.startOffset);
    while (offset > 0 && !stays(parent.getChildAtOffset(offset - 1) as TreeElement)) offset--;
    return `gap ${parent.parent ? parent.getPath().join() : ''} ${offset}`;
  }

  /**
   * Matches the children of a container, and recurses into touched ones. Unmatched new children are collected
   * in `added`.
   */
  #visit(old: TreeElement, now: TreeElement, added: TreeElement[]): void {
    const matches = matchesIn(old, now, this.original);
    this.containers.push({ old, now, matches });
    const [oldChildren, newChildren] = [childElements(old), childElements(now)];
    [...matches, undefined].forEach((match, at) => {
      const last = matches[at - 1];
      const isJoin = !!match && match.now === last?.now;
      for (let index = (last?.oldIndex ?? -1) + 1; index < (match?.oldIndex ?? oldChildren.length); index++)
        this.#gone.set(oldChildren[index]!, isJoin);
      added.push(...newChildren.slice((last?.nowIndex ?? -1) + 1, match?.nowIndex));
      if (match && !match.text && this.original.isTouched(match.now))
        this.#visit(match.old, match.now, added);
    });
  }

  /**
   * Records a seemingly new element, or else its descendants, as moved if it is an unchanged element of the
   * original.
   */
  #findMoved(now: TreeElement): void {
    const old = this.original.copyOf(now);
    const gone = old && this.removedAncestorOf(old);
    const isEdited = this.original.isByContent && this.original.isTouched(now);
    if (
      gone &&
      !this.#gone.get(gone) &&
      ![old, now].some(sharesItem) &&
      (isEdited || fingerprintOf(old) === fingerprintOf(now))
    ) {
      this.#sources.set(now, old);
      this.#moved.add(old);
      if (isEdited)
        this.containers.push({
          old: old.parent!,
          now: now.parent!,
          matches: matchesOfMoved(old, now, this.original),
          isMove: true,
        });
    } else if (!holdsText(now, this.original.schema))
      for (const child of childElements(now)) this.#findMoved(child);
  }

  /** The first text block at or inside an element that `accepts` allows. */
  #blockIn(element: TreeElement, accepts: (block: TreeElement) => boolean): TreeElement | undefined {
    if (holdsText(element, this.original.schema)) return accepts(element) ? element : undefined;
    for (const child of childElements(element)) {
      const block = this.#blockIn(child, accepts);
      if (block) return block;
    }
    return undefined;
  }

  /**
   * Finds the nearest acceptable block, searching among the target's siblings and then its ancestors', and
   * describes the way from there.
   */
  #route(target: TreeElement, accepts: (block: TreeElement) => boolean): Route | undefined {
    const down: number[] = [];
    for (let element = target; element.parent; element = element.parent) {
      const { parent, startOffset } = element;
      for (let step = 0; step < parent.maxOffset; step++) {
        // The search tries the element itself, then its earlier siblings from the nearest, then its later
        // siblings.
        const offset = step <= startOffset ? startOffset - step : step;
        const sibling = parent.getChildAtOffset(offset) as TreeElement;
        const block = this.#blockIn(sibling, accepts);
        if (!block) continue;
        const [up, along] = [ancestryOf(block).indexOf(sibling), startOffset - offset];
        return {
          block: this.original.indexOf(block),
          ...(along > 0 && { last: true }),
          ...(up && { up }),
          ...(along && { along }),
          ...(down.length && { down }),
          ...(block !== target && { name: target.name }),
        };
      }
      down.unshift(startOffset);
    }
    return undefined;
  }
}
