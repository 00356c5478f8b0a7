import { hashOf } from '../../../edits/document/hash.js';

/** How many of the values that were given out are remembered. */
const MOST_VALUES = 20_000;

/**
 * Decides which of the values that a page writes are edits of the shared document. A framework writes back what it was
 * given, often late, and a page that fetches its content writes its initial value late. Either would undo other
 * people's work.
 */
export class PageValues {
  readonly #known = new Set<string>();
  #awaitsInitial: boolean;

  /** `leftOver` is what another document left in the editor, which is not this one's own initial value. */
  constructor(
    private initial: string,
    leftOver: string | undefined,
  ) {
    this.#awaitsInitial = !initial || initial === leftOver;
    if (initial) this.gaveOut(initial);
  }

  gaveOut(value: string): void {
    if (this.#known.add(hashOf(value)).size > MOST_VALUES)
      this.#known.delete(this.#known.keys().next().value!);
  }

  /** Notes a value that the page has written before the shared document arrived. */
  setInitial(value: string): void {
    [this.initial, this.#awaitsInitial] = [value, !value];
    if (value) this.gaveOut(value);
  }

  /** Whether writing `value` changes the shared document, whose value is `current`. */
  isEdit(value: string, current: string): boolean {
    if (this.#known.has(hashOf(value))) return false;
    if (!this.#awaitsInitial) return true;
    const isUnedited = current === this.initial;
    this.setInitial(value);
    return isUnedited;
  }
}
