import { type TreeElement, ancestryOf, childElements, holdsText } from '../document/tree.js';
import { fingerprintOf } from './content.js';
import { type Link, linksIn } from './links.js';
import type { Original } from './original.js';

/** A container that may have changed, and what is left of its children. */
export interface Level {
  old: TreeElement;
  now: TreeElement;
  links: Link[];
}

/** The way from a block of the original to another of its elements. */
export interface Route {
  block: number;
  last?: true;
  up?: number;
  along?: number;
  down?: number[];
  name?: string;
}

/** What has become of each element of the original. */
export class Correspondence {
  readonly levels: Level[] = [];
  /** The outermost elements that are no longer in their place, and whether a join has swallowed them. */
  readonly #gone = new Map<TreeElement, boolean>();
  /** For each new element, the one that is the same and has only moved there. */
  readonly #arrivals = new Map<TreeElement, TreeElement>();
  readonly #moved = new Set<TreeElement>();
  /** No block stays that a route could start from, so no part of the difference can do without the others. */
  isAdrift = false;

  constructor(private readonly original: Original) {
    const added: TreeElement[] = [];
    this.#visit(original.root, original.liveOf(original.root), added);
    for (const element of added) this.#findMoved(element);
  }

  sourceOf(now: TreeElement): TreeElement | undefined {
    return this.#arrivals.get(now);
  }

  hasMoved(old: TreeElement): boolean {
    return this.#moved.has(old);
  }

  /** The element that was taken out of its place, and had this one in it. */
  goneAround(old: TreeElement): TreeElement | undefined {
    return this.#gone.size ? ancestryOf(old).find((element) => this.#gone.has(element)) : undefined;
  }

  /** It starts at a block that stays, or that goes with the element, so other parts of the difference leave it true. */
  routeTo(target: TreeElement): Route {
    const gone = this.goneAround(target);
    const route = this.#route(target, (block) => [undefined, gone].includes(this.goneAround(block)));
    if (route) return route;
    this.isAdrift = true;
    return this.#route(target, () => true)!;
  }

  /** Names the stretch around a point in which no text stays. Routes count their way through it. */
  gapAt(parent: TreeElement, offset: number): string {
    const stays = (element: TreeElement) => !!this.#blockIn(element, (block) => !this.goneAround(block));
    if (parent.parent && !stays(parent)) return this.gapAt(parent.parent, parent.startOffset);
    while (offset > 0 && !stays(parent.getChildAtOffset(offset - 1) as TreeElement)) offset--;
    return `gap ${parent.parent ? parent.getPath().join() : ''} ${offset}`;
  }

  #visit(old: TreeElement, now: TreeElement, added: TreeElement[]): void {
    const links = linksIn(old, now, this.original);
    this.levels.push({ old, now, links });
    const [olds, nows] = [childElements(old), childElements(now)];
    [...links, undefined].forEach((link, at) => {
      const last = links[at - 1];
      const isJoin = !!link && link.now === last?.now;
      for (let index = (last?.oldIndex ?? -1) + 1; index < (link?.oldIndex ?? olds.length); index++)
        this.#gone.set(olds[index]!, isJoin);
      added.push(...nows.slice((last?.nowIndex ?? -1) + 1, link?.nowIndex));
      if (link && !link.text && this.original.isTouched(link.now)) this.#visit(link.old, link.now, added);
    });
  }

  #findMoved(now: TreeElement): void {
    const old = this.original.copyOf(now);
    const gone = old && this.goneAround(old);
    const id = now.getAttribute('listItemId');
    // An item of several blocks is held together by an id that the moved block would not share after a reload.
    const isPart =
      !!id &&
      childElements(now.parent!).some((other) => other !== now && other.getAttribute('listItemId') === id);
    if (gone && !this.#gone.get(gone) && !isPart && fingerprintOf(old) === fingerprintOf(now)) {
      this.#arrivals.set(now, old);
      this.#moved.add(old);
    } else if (!holdsText(now, this.original.schema))
      for (const child of childElements(now)) this.#findMoved(child);
  }

  #blockIn(element: TreeElement, accepts: (block: TreeElement) => boolean): TreeElement | undefined {
    if (holdsText(element, this.original.schema)) return accepts(element) ? element : undefined;
    for (const child of childElements(element)) {
      const block = this.#blockIn(child, accepts);
      if (block) return block;
    }
    return undefined;
  }

  #route(target: TreeElement, accepts: (block: TreeElement) => boolean): Route | undefined {
    const down: number[] = [];
    for (let element = target; element.parent; element = element.parent) {
      const { parent, startOffset } = element;
      for (let step = 0; step < parent.maxOffset; step++) {
        // Itself, those before it from the nearest on, then those after it.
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
