import { afterReasoning, afterUnopenedReasoning } from '../../replies/text/reasoning.js';
import { incompleteReply } from '../../protocol/response.js';
import type { AiResponse } from '../../protocol/types.js';
import type { Prompt } from '../build-prompt.js';
import { ChatReader, InstructedReader } from './chat-reader.js';
import { ContinuationReader } from './continuation-reader.js';
import { Display, type Reader, type SentRequest } from './reader.js';
import { EditReader } from './edit-reader.js';
import { ProseReader } from './prose-reader.js';
import { ReasoningFilter } from './reasoning.js';
import { Scanner, type Token, attributesOfTag } from './scanner.js';

/**
 * Reads a model's text as it streams. The text passes through the reasoning filter and the scanner to the
 * reader for its kind of output. That gives deltas to show meanwhile, and a response at the end.
 */
export class Reply {
  readonly #scanner = new Scanner();
  #reasoning: ReasoningFilter;
  readonly #display: Display;
  readonly #reader: Reader;
  /** After `startOver`, the reply that has read the corrected text and gives the response. */
  #replacement: Reply | undefined;
  /** The model's raw text, with one entry for each round between tool calls. */
  readonly #rounds = [''];
  readonly #htmlWanted: string[] = [];

  constructor(
    private readonly request: SentRequest,
    private readonly form: Pick<Prompt, 'output' | 'withStructure' | 'seen' | 'startsInReasoning'>,
    onDelta: (text: string) => void,
  ) {
    const { output, withStructure } = form;
    this.#reasoning = new ReasoningFilter(request.source, form.startsInReasoning);
    this.#display = new Display(onDelta);
    if (output === 'edit')
      this.#reader = new (withStructure ? InstructedReader : EditReader)(request, this.#display);
    else if (output === 'message') this.#reader = new ChatReader(request, this.#display, withStructure);
    else if (output === 'continuation') this.#reader = new ContinuationReader(request.source);
    else this.#reader = new ProseReader(output, this.#display);
  }

  /** The lists of ids whose HTML the model has asked for. */
  get htmlWanted(): string[] {
    return this.#replacement?.htmlWanted ?? this.#htmlWanted;
  }

  get hasReasoned(): boolean {
    return this.#reasoning.hasSeenReasoning || this.startedInReasoning;
  }

  /**
   * Whether the model wrote a `</think>` with no opening tag, which means that the text before it was
   * reasoning.
   */
  get startedInReasoning(): boolean {
    return this.#rounds.some((text) => afterUnopenedReasoning(text, this.request.source) !== undefined);
  }

  /** Discards what was pushed so far, and reads `text` as the whole reply. No deltas are sent for it. */
  startOver(text: string): void {
    this.#replacement = new Reply(this.request, this.form, () => {});
    this.#replacement.push(text);
  }

  push(piece: string): void {
    this.#rounds[this.#rounds.length - 1] += piece;
    this.#scan(this.#reasoning.push(piece));
  }

  /**
   * Call this when the model stops to call tools. Its next text starts a new paragraph, and may begin with
   * reasoning again.
   */
  pause(): void {
    this.#flush(this.#reasoning.end() ?? '');
    this.#reasoning = new ReasoningFilter(this.request.source, this.form.startsInReasoning);
    this.#rounds.push('');
    this.#display.paragraph();
  }

  /**
   * Returns the response. If the model did not finish normally, its words are returned only as `message`, so
   * that even a client that ignores `finishReason` cannot apply half a reply.
   */
  finish(finishReason: string): AiResponse {
    // Reasoning with no opening tag is recognised only at its end, when the reader has already taken it as
    // the answer. The reply is then read again without it.
    if (!this.#replacement && !this.form.startsInReasoning && this.startedInReasoning)
      this.startOver(
        this.#rounds.map((text) => afterReasoning(text, this.request.source) ?? '').join('\n\n'),
      );
    if (this.#replacement) return this.#replacement.finish(finishReason);
    if (finishReason !== 'stop') return { message: this.#display.text, finishReason };
    const rest = this.#reasoning.end();
    if (rest === undefined) throw incompleteReply('it stopped while reasoning');
    this.#flush(rest);
    return { ...this.#reader.response(), finishReason };
  }

  #flush(rest: string): void {
    this.#scan(rest);
    for (const token of this.#scanner.end()) this.#read(token);
  }

  #scan(text: string): void {
    for (const token of this.#scanner.push(text)) this.#read(token);
  }

  #read(token: Token): void {
    const isAsking = this.form.seen && 'name' in token && token.name === 'read-html';
    if (!isAsking || this.request.source.includes(token.raw)) return this.#reader.read(token);
    const { segments, segment, id } = attributesOfTag(token);
    if (token.type !== 'close') this.#htmlWanted.push(segments ?? segment ?? id ?? '');
  }
}
