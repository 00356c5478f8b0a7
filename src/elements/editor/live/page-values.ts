import { type Delta, applyDelta, quickDeltaOf } from '../../../history/delta.js';
import { warn } from '../../../protocol/errors.js';

/** How many of the values that were given out are remembered, and how many characters they may differ by in all. */
const [MOST_VALUES, MOST_CHARACTERS] = [2000, 10_000_000];

const sizeOf = (delta: Delta) => (delta[1] as string).length;

/**
 * Decides which of the values that a page writes are edits of the shared document. A framework writes back what it was
 * given, often late, and a page that fetches its content writes its initial value late. Either would undo other
 * people's work.
 */
export class PageValues {
  /** The last value that was given out, and for each earlier one how it differs from the next, oldest first. */
  #latest: string | undefined;
  readonly #earlier: Delta[] = [];
  #size = 0;
  #awaitsInitial: boolean;

  constructor(private initial: string) {
    this.#awaitsInitial = !initial;
  }

  gaveOut(value: string, isRemote: boolean): void {
    this.#awaitsInitial &&= isRemote;
    if (this.#latest !== undefined) {
      // The clone keeps a slice from holding on to the whole value that it was cut from.
      this.#earlier.push(structuredClone(quickDeltaOf(value, this.#latest)));
      this.#size += sizeOf(this.#earlier.at(-1)!);
    }
    while (this.#earlier.length > MOST_VALUES || this.#size > MOST_CHARACTERS)
      this.#size -= sizeOf(this.#earlier.shift()!);
    this.#latest = value;
  }

  /** Notes a value that the page has written before the shared document arrived. */
  setInitial(value: string): void {
    [this.initial, this.#awaitsInitial] = [value, !value];
  }

  /** Whether writing `value` changes the shared document, whose value is `current`. A form's reset never does. */
  isEdit(value: string, current: string, isDefault: boolean): boolean {
    if (value === current || (value && value === this.initial) || this.#wasGivenOut(value)) return false;
    if (!this.#awaitsInitial || !value) return !isDefault;
    this.setInitial(value);
    if (current)
      warn(
        'value-ignored',
        'The first "value" came after the shared document, which wins over an initial value.',
      );
    return !current;
  }

  #wasGivenOut(value: string): boolean {
    let known = this.#latest;
    for (const delta of this.#earlier.toReversed()) {
      if (known === value) break;
      known = applyDelta(known!, delta);
    }
    return known === value;
  }
}
