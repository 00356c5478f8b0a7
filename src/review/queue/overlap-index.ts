import type { RangeLocation } from '../../edits/document/tracked-range.js';
import { type QueueEntry, liveChangeOf } from './entry.js';

function locationsOf(entry: QueueEntry): RangeLocation[] {
  return liveChangeOf(entry)?.ranges.flatMap((range) => range.locateLoosely() ?? []) ?? [];
}

/** Entries by the block they are in, as the document stands when they are added. */
export class OverlapIndex {
  readonly #byBlock = new Map<object, { entry: QueueEntry; from: number; to: number }[]>();

  constructor(entries: QueueEntry[]) {
    for (const entry of entries) this.add(entry);
  }

  add(entry: QueueEntry): void {
    for (const { element, from, to } of locationsOf(entry)) {
      if (!this.#byBlock.has(element)) this.#byBlock.set(element, []);
      this.#byBlock.get(element)!.push({ entry, from, to });
    }
  }

  /** Another entry that says the same of the same place. */
  twinOf(entry: QueueEntry): QueueEntry | undefined {
    const [first] = locationsOf(entry);
    const saysTheSame = ({ suggestion }: QueueEntry) =>
      (['kind', 'original', 'text'] as const).every((field) => suggestion[field] === entry.suggestion[field]);
    return this.#byBlock
      .get(first?.element ?? entry)
      ?.find((other) => other.from === first!.from && other.to === first!.to && saysTheSame(other.entry))
      ?.entry;
  }

  /** The other entries that would change some of the same characters. Comments and new blocks change none. */
  rivalsOf(entry: QueueEntry): QueueEntry[] {
    const changesWords = ({ change }: QueueEntry) => change.spans.some((span) => !span.loose);
    if (!changesWords(entry)) return [];
    return locationsOf(entry)
      .flatMap(
        ({ element, from, to }) =>
          this.#byBlock.get(element)?.filter((other) => other.from < to && from < other.to) ?? [],
      )
      .map((other) => other.entry)
      .filter((other) => other !== entry && changesWords(other));
  }
}
