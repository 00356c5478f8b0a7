// What all readers of a model's text share: their interface, the request that they read against, and the
// display to which they stream.

import type { AiResponse, RequestFields, Segment } from '../../protocol/types.js';
import type { Described } from '../view-items.js';
import type { Token } from './scanner.js';

/** The fields of a request that are needed to read its reply. */
export type SentRequest = Described & Pick<RequestFields, 'mode' | 'source'>;

/** Reads one kind of reply token by token, and can show its words as they arrive. */
export interface Reader {
  read(token: Token): void;
  /** Returns the response once the model has finished. Throws if the reply cannot be used. */
  response(): AiResponse;
}

/**
 * Lists all that a reply may give a new text: the request's segments, and its empty table cells as segments
 * with no text.
 */
export function writableIn({ segments, tables = [] }: SentRequest): Segment[] {
  return [
    ...segments,
    ...tables.flatMap(({ emptyCells }) => emptyCells.map(({ id, ...cell }) => ({ id, text: '', cell }))),
  ];
}

/**
 * Collects the text that is shown while a reply streams, and sends it on as deltas. White space is held back
 * until a word follows, so the text never starts or ends with any.
 */
export class Display {
  text = '';
  /** The white space that is held back. */
  #gap = '';
  #isAtBreak = true;

  constructor(private readonly onDelta: (text: string) => void) {}

  write(text: string): void {
    const piece = (this.#isAtBreak ? text.trimStart() : text).replaceAll('\r', '');
    const words = piece.trimEnd();
    if (words) {
      const delta = this.#gap + words;
      this.#gap = '';
      this.#isAtBreak = false;
      this.text += delta;
      this.onDelta(delta);
    }
    this.#gap += piece.slice(words.length);
  }

  /** Starts a new paragraph. The break replaces any white space before and after it. */
  paragraph(): void {
    this.#gap = this.text && '\n\n';
    this.#isAtBreak = true;
  }

  /** Writes a space, unless white space is already waiting. */
  space(): void {
    if (!this.#gap) this.write(' ');
  }
}
