import type { TreeElement } from '../document/tree.js';
import type { Match } from './matches.js';

export const idOf = (element: TreeElement) => element.getAttribute('listItemId') as string | undefined;

/**
 * Works out which original list item each edited block belongs to, in one container. Blocks of one item share a
 * `listItemId`, but those ids change with every load, so a stored edit must refer to an item through one of its
 * blocks.
 */
export class ListItems {
  /** Maps the id of each current list item to an original block that represents the item. */
  readonly #representatives = new Map<string, TreeElement>();
  readonly #oldIds = new Set<string>();

  constructor(matches: Match[]) {
    const heads = matches.filter(
      ({ old, now }, at) =>
        old !== matches[at - 1]?.old && now !== matches[at - 1]?.now && idOf(old) && idOf(now),
    );
    const unchanged = heads.filter(({ old, now }) => idOf(old) === idOf(now));
    for (const { old, now } of [...unchanged, ...heads]) {
      if (this.#representatives.has(idOf(now)!) || this.#oldIds.has(idOf(old)!)) continue;
      this.#representatives.set(idOf(now)!, old);
      this.#oldIds.add(idOf(old)!);
    }
  }

  /**
   * The original block that represents this block's list item. For a new item, an id that no such block has
   * instead.
   */
  itemOf(now: TreeElement): TreeElement | string | undefined {
    const id = idOf(now);
    return id && (this.#representatives.get(id) ?? (this.#oldIds.has(id) ? `${id}n` : id));
  }

  /** Whether a block is still in its original list item, or is in no list either before or after. */
  stays(old: TreeElement, now: TreeElement): boolean {
    const item = this.itemOf(now);
    return typeof item === 'object' ? idOf(item) === idOf(old) : !item && !idOf(old);
  }
}
