import type { TreeElement } from '../document/tree.js';
import type { Link } from './links.js';

export const idOf = (element: TreeElement) => element.getAttribute('listItemId') as string | undefined;

/** Which blocks of one container form a list item. Their ids say so, but mean nothing outside this editor. */
export class ListItems {
  /** For an item as it is now, a block of the original whose id can stand for it. */
  readonly #keepers = new Map<string, TreeElement>();
  readonly #oldIds = new Set<string>();

  constructor(links: Link[]) {
    const heads = links.filter(
      ({ old, now }, at) =>
        old !== links[at - 1]?.old && now !== links[at - 1]?.now && idOf(old) && idOf(now),
    );
    const unchanged = heads.filter(({ old, now }) => idOf(old) === idOf(now));
    for (const { old, now } of [...unchanged, ...heads]) {
      if (this.#keepers.has(idOf(now)!) || this.#oldIds.has(idOf(old)!)) continue;
      this.#keepers.set(idOf(now)!, old);
      this.#oldIds.add(idOf(old)!);
    }
  }

  /** The block of the original whose item it is in, or else an id that no such block has. */
  itemOf(now: TreeElement): TreeElement | string | undefined {
    const id = idOf(now);
    return id && (this.#keepers.get(id) ?? (this.#oldIds.has(id) ? `${id}n` : id));
  }

  /** Whether it needs no other id than the one it had. */
  stays(old: TreeElement, now: TreeElement): boolean {
    const item = this.itemOf(now);
    return typeof item === 'object' ? idOf(item) === idOf(old) : !item && !idOf(old);
  }
}
