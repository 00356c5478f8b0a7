/** A union-find (disjoint-set) structure. Each item is in a set of its own until it is joined with another item. */
export class UnionFind<Item> {
  readonly #leaders = new Map<Item, Item>();

  /** Merges the sets of two items. Does nothing if `b` is undefined. */
  join(a: Item, b: Item | undefined): void {
    const [first, second] = [this.#leaderOf(a), this.#leaderOf(b ?? a)];
    if (first !== second) this.#leaders.set(second, first);
  }

  /** Groups `items` by set. Both the sets and the items within each set keep the order of `items`. */
  setsOf(items: Item[]): Item[][] {
    const sets = new Map<Item, Item[]>();
    for (const item of items) {
      const leader = this.#leaderOf(item);
      if (!sets.get(leader)?.push(item)) sets.set(leader, [item]);
    }
    return [...sets.values()];
  }

  /** Finds the item that represents an item's set, and shortens the path to it for next time. */
  #leaderOf(item: Item): Item {
    let leader = item;
    while (this.#leaders.has(leader)) leader = this.#leaders.get(leader)!;
    if (leader !== item) this.#leaders.set(item, leader);
    return leader;
  }
}
