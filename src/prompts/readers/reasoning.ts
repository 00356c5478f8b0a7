import { afterOpenedReasoning, afterReasoning } from '../../replies/clean-text.js';

const MAY_OPEN_REASONING = /^\s*(?:<[a-z]{0,9})?$/i;

/** Drops the `<think>` block that some models start with, as it arrives. */
export class ReasoningFilter {
  /** `undefined` once the answer has begun. */
  #held: string | undefined = '';
  #isInside = false;
  hasSeenReasoning = false;

  /** `isAwaited`: it may come with no opening tag, so all is held back until it has ended. */
  constructor(
    private readonly source: string,
    private readonly isAwaited = false,
  ) {}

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

  /** What was still held back, or `undefined` if the reasoning never ended. */
  end(): string | undefined {
    if (this.#isInside) return undefined;
    return this.isAwaited ? afterReasoning(this.#held ?? '', this.source) : (this.#held ?? '');
  }
}
