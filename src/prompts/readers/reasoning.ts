import { afterOpenedReasoning, afterReasoning } from '../../replies/text/clean-text.js';

/** Matches the start of a reply that could still turn out to be a tag such as `<think>`. */
const MAY_OPEN_REASONING = /^\s*(?:<[a-z]{0,9})?$/i;

/** Removes the `<think>` block that some models start with from a reply while it streams. */
export class ReasoningFilter {
  /**
   * The text that is held back because it may be reasoning. This is `undefined` once the answer has begun.
   */
  #held: string | undefined = '';
  #isInside = false;
  hasSeenReasoning = false;

  /**
   * `source` is the writer's text. `isAwaited` says that the model may reason without an opening tag, so all
   * text is held back until `</think>` or the end of the reply.
   */
  constructor(
    private readonly source: string,
    private readonly isAwaited = false,
  ) {}

  /**
   * Takes the next piece of the model's text, and returns the text that is now known to belong to the answer.
   */
  push(piece: string): string {
    if (this.#held === undefined) return piece;
    const text = (this.#held += piece);
    if (this.#isInside ? !piece.includes('>') : MAY_OPEN_REASONING.test(text)) return '';
    if (this.isAwaited && !text.slice(-piece.length - 8).includes('</think>')) return '';
    const answer = (this.isAwaited ? afterReasoning : afterOpenedReasoning)(text, this.source);
    if (this.isAwaited && answer === text) return '';
    this.#isInside = answer === undefined;
    this.hasSeenReasoning = answer !== text;
    if (answer !== undefined) this.#held = undefined;
    return answer ?? '';
  }

  /**
   * Returns the text that is still held back when the reply ends, or `undefined` if the reasoning was never
   * closed.
   */
  end(): string | undefined {
    if (this.#isInside) return undefined;
    return this.isAwaited ? afterReasoning(this.#held ?? '', this.source) : (this.#held ?? '');
  }
}
