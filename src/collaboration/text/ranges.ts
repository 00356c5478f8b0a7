/** A set of whole numbers for each name, kept as ranges. */
export class RangeSet {
  readonly #ranges = new Map<string | number, [from: number, to: number][]>();

  add(name: string | number, from: number, length: number): void {
    const ranges = this.#ranges.get(name) ?? this.#ranges.set(name, []).get(name)!;
    const last = ranges.at(-1);
    if (last?.[1] === from) last[1] += length;
    else ranges.push([from, from + length]);
  }

  /** Cuts a range into its parts inside and outside the set. Their offsets count from the start of that range. */
  divide(name: string | number, from: number, length: number): { from: number; to: number; isIn: boolean }[] {
    const touched = (this.#ranges.get(name) ?? []).filter(
      ([start, end]) => start < from + length && from < end,
    );
    const parts = [];
    let at = 0;
    for (const [start, end] of touched.sort((a, b) => a[0] - b[0])) {
      const [first, last] = [Math.max(at, start - from), Math.min(length, end - from)];
      if (first > at) parts.push({ from: at, to: first, isIn: false });
      if (last > first) parts.push({ from: first, to: last, isIn: true });
      at = Math.max(at, last);
    }
    return at < length ? [...parts, { from: at, to: length, isIn: false }] : parts;
  }
}
