import { effectsOf, isWording } from '../../edits/changes/change.js';
import type { RangeLocation } from '../../edits/document/tracked-range.js';
import type { TreeElement } from '../../edits/document/tree.js';
import { type QueueEntry, liveChangeOf } from './entry.js';

/** The current location of one span of an entry. `span` is its index among the change's spans. */
interface LocatedSpan extends RangeLocation {
  entry: QueueEntry;
  span: number;
}

function locatedSpansOf(entry: QueueEntry): LocatedSpan[] {
  return (liveChangeOf(entry)?.ranges ?? []).flatMap((range, span) => {
    const location = range.locateLoosely();
    return location ? [{ ...location, entry, span }] : [];
  });
}

/**
 * Finds entries that cover the same text. It indexes their locations once, so it is valid only until the next
 * edit.
 */
export class OverlapIndex {
  readonly #byBlock = new Map<TreeElement, LocatedSpan[]>();

  constructor(entries: QueueEntry[]) {
    for (const located of entries.flatMap(locatedSpansOf)) {
      if (!this.#byBlock.has(located.element)) this.#byBlock.set(located.element, []);
      this.#byBlock.get(located.element)!.push(located);
    }
  }

  /** Finds an indexed entry that proposes the same thing at the same place as `entry`. */
  duplicateOf(entry: QueueEntry): QueueEntry | undefined {
    const [first] = this.#byBlock.size ? locatedSpansOf(entry) : [];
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
   * Finds the other entries that need some of the words which `entry` replaces, and so cannot be applied after
   * it. Loose and optional spans do not need their words, and an edit of formatting replaces none.
   */
  overlappedBy(entry: QueueEntry): QueueEntry[] {
    const spanAt = ({ entry: { change }, span }: LocatedSpan) => change.spans[span]!;
    const replaced = new Set(
      effectsOf(entry.change).flatMap(({ span, replaces, block }) => ((replaces ?? block) ? span : [])),
    );
    return locatedSpansOf(entry)
      .filter((located) => replaced.has(located.span) && !spanAt(located).loose)
      .flatMap(
        ({ element, from, to }) =>
          this.#byBlock.get(element)?.filter((other) => other.from < to && from < other.to) ?? [],
      )
      .filter((other) => other.entry !== entry && !spanAt(other).loose && !spanAt(other).optional)
      .map((other) => other.entry);
  }
}
