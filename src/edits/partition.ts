/** Sorts things into sets. Each is alone until it is joined with another. */
export class Partition<Item> {
  readonly #leaders = new Map<Item, Item>();

  join(a: Item, b: Item | undefined): void {
    const [first, second] = [this.#leaderOf(a), this.#leaderOf(b ?? a)];
    if (first !== second) this.#leaders.set(second, first);
  }

  /** The sets, and the items in each, are in the order of `items`. */
  setsOf(items: Item[]): Item[][] {
    const sets = new Map<Item, Item[]>();
    for (const item of items) {
      const leader = this.#leaderOf(item);
      if (!sets.get(leader)?.push(item)) sets.set(leader, [item]);
    }
    return [...sets.values()];
  }

  #leaderOf(item: Item): Item {
    let leader = item;
    while (this.#leaders.has(leader)) leader = this.#leaders.get(leader)!;
    if (leader !== item) this.#leaders.set(item, leader);
    return leader;
  }
}
