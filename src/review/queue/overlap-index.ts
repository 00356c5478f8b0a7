import type { Location } from '../../edits/document/tracked-range.js';
import { type Entry, placedOf } from './entry.js';

function locationsOf(entry: Entry): Location[] {
  return placedOf(entry)?.holds.flatMap((hold) => hold.locateLoosely() ?? []) ?? [];
}

/** Entries by the block they are in, as the document stands when they are added. */
export class Neighbourhood {
  readonly #byBlock = new Map<object, { entry: Entry; from: number; to: number }[]>();

  constructor(entries: Entry[]) {
    for (const entry of entries) this.add(entry);
  }

  add(entry: Entry): void {
    for (const { key, from, to } of locationsOf(entry)) {
      if (!this.#byBlock.has(key)) this.#byBlock.set(key, []);
      this.#byBlock.get(key)!.push({ entry, from, to });
    }
  }

  /** Another entry that says the same of the same place. */
  twinOf(entry: Entry): Entry | undefined {
    const [first] = locationsOf(entry);
    const saysTheSame = ({ suggestion }: Entry) =>
      (['kind', 'original', 'text'] as const).every((field) => suggestion[field] === entry.suggestion[field]);
    return this.#byBlock
      .get(first?.key ?? entry)
      ?.find((other) => other.from === first!.from && other.to === first!.to && saysTheSame(other.entry))
      ?.entry;
  }

  /** The other entries that would change some of the same characters. Comments and new blocks change none. */
  rivalsOf(entry: Entry): Entry[] {
    const changesWords = ({ change }: Entry) => change.spans.some((span) => !span.loose);
    if (!changesWords(entry)) return [];
    return locationsOf(entry)
      .flatMap(
        ({ key, from, to }) =>
          this.#byBlock.get(key)?.filter((other) => other.from < to && from < other.to) ?? [],
      )
      .map((other) => other.entry)
      .filter((other) => other !== entry && changesWords(other));
  }
}
