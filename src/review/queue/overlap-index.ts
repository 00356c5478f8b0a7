import { effectsOf, isWording } from '../../edits/changes/change.js';
import type { RangeLocation } from '../../edits/document/tracked-range.js';
import type { TreeElement } from '../../edits/document/tree.js';
import { type QueueEntry, liveChangeOf } from './entry.js';

interface Stretch extends RangeLocation {
  entry: QueueEntry;
  span: number;
}

function stretchesOf(entry: QueueEntry): Stretch[] {
  return (liveChangeOf(entry)?.ranges ?? []).flatMap((range, span) => {
    const location = range.locateLoosely();
    return location ? [{ ...location, entry, span }] : [];
  });
}

/** Entries by the block they are in, as the document stands when they are added. */
export class OverlapIndex {
  readonly #byBlock = new Map<TreeElement, Stretch[]>();

  constructor(entries: QueueEntry[]) {
    for (const stretch of entries.flatMap(stretchesOf)) {
      if (!this.#byBlock.has(stretch.element)) this.#byBlock.set(stretch.element, []);
      this.#byBlock.get(stretch.element)!.push(stretch);
    }
  }

  /** Another entry that says the same of the same place. */
  twinOf(entry: QueueEntry): QueueEntry | undefined {
    const [first] = this.#byBlock.size ? stretchesOf(entry) : [];
    const saysTheSame = ({ suggestion, change }: QueueEntry) =>
      (['kind', 'original', 'text', 'summary'] as const).every(
        (field) => suggestion[field] === entry.suggestion[field],
      ) &&
      (isWording(change) || JSON.stringify(change.edits) === JSON.stringify(entry.change.edits));
    const near = first && this.#byBlock.get(first.element);
    return near?.find(
      (other) => other.from === first!.from && other.to === first!.to && saysTheSame(other.entry),
    )?.entry;
  }

  /**
   * The other entries that need some of the words that this one replaces. A loose span needs none, an optional one
   * can go without, and formatting leaves the words as they are.
   */
  rivalsOf(entry: QueueEntry): QueueEntry[] {
    const spanAt = ({ entry: { change }, span }: Stretch) => change.spans[span]!;
    const replaced = new Set(
      effectsOf(entry.change).flatMap(({ span, replaces, block }) => ((replaces ?? block) ? span : [])),
    );
    return stretchesOf(entry)
      .filter((own) => replaced.has(own.span) && !spanAt(own).loose)
      .flatMap(
        ({ element, from, to }) =>
          this.#byBlock.get(element)?.filter((other) => other.from < to && from < other.to) ?? [],
      )
      .filter((other) => other.entry !== entry && !spanAt(other).loose && !spanAt(other).optional)
      .map((other) => other.entry);
  }
}
