import {
  afterOpenedReasoning,
  afterReasoning,
  mayCloseReasoning,
  mayOpenReasoning,
} from '../../replies/text/reasoning.js';

/** Removes the reasoning that some models start with, such as a `<think>` block, from a reply while it streams. */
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
    const waitsForEnd = this.#isInside || (this.isAwaited && !this.hasSeenReasoning);
    if (waitsForEnd && !mayCloseReasoning(text, piece.length)) return '';
    const answer = this.#answerIn(text);
    if (this.isAwaited && answer === text) return '';
    this.#isInside = answer === undefined;
    this.hasSeenReasoning = answer !== text;
    if (answer === undefined || mayOpenReasoning(answer)) return '';
    this.#held = undefined;
    return answer;
  }

  /**
   * Returns the text that is still held back when the reply ends, or `undefined` if the reasoning was never
   * closed.
   */
  end(): string | undefined {
    return this.#answerIn(this.#held ?? '');
  }

  #answerIn(text: string): string | undefined {
    return (this.isAwaited ? afterReasoning : afterOpenedReasoning)(text, this.source);
  }
}
