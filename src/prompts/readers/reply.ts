import { afterReasoning, afterUnopenedReasoning } from '../../replies/clean-text.js';
import { incompleteReply } from '../../protocol/response.js';
import type { AiResponse } from '../../protocol/types.js';
import type { Prompt } from '../build-prompt.js';
import { ChatReader } from './chat-reader.js';
import { ContinuationReader } from './continuation-reader.js';
import { Display } from './display.js';
import { EditReader } from './edit-reader.js';
import { InstructedReader } from './instructed-reader.js';
import { ProseReader } from './prose-reader.js';
import type { Reader, Sent } from './reader.js';
import { ReasoningFilter } from './reasoning.js';
import { Scanner } from './scanner.js';

/** Turns a model's text into deltas for people to watch and, at its end, into a response. */
export class Reply {
  readonly #scanner = new Scanner();
  #reasoning: ReasoningFilter;
  readonly #display: Display;
  readonly #reader: Reader;
  #instead: Reply | undefined;
  /** What the model wrote before each pause, and since. */
  readonly #rounds = [''];

  constructor(
    private readonly request: Sent,
    private readonly form: Pick<Prompt, 'output' | 'withStructure' | 'startsInReasoning'>,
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

  get hasReasoned(): boolean {
    return this.#reasoning.hasSeenReasoning || this.startedInReasoning;
  }

  get startedInReasoning(): boolean {
    return this.#rounds.some((text) => afterUnopenedReasoning(text, this.request.source) !== undefined);
  }

  /** The whole text is another than what was pushed, so only this counts. */
  startOver(text: string): void {
    this.#instead = new Reply(this.request, this.form, () => {});
    this.#instead.push(text);
  }

  push(piece: string): void {
    this.#rounds[this.#rounds.length - 1] += piece;
    this.#scan(this.#reasoning.push(piece));
  }

  /** The model stops to call tools, and what it says next is a new paragraph that may open with reasoning. */
  pause(): void {
    this.#flush(this.#reasoning.end() ?? '');
    this.#reasoning = new ReasoningFilter(this.request.source, this.form.startsInReasoning);
    this.#rounds.push('');
    this.#display.paragraph();
  }

  /** An unfinished reply gives its words as `message` only, so that not even a careless client applies them. */
  finish(finishReason: string): AiResponse {
    // Only its end shows that such a reply began with reasoning, and by then the readers have taken that in.
    if (!this.#instead && !this.form.startsInReasoning && this.startedInReasoning)
      this.startOver(
        this.#rounds.map((text) => afterReasoning(text, this.request.source) ?? '').join('\n\n'),
      );
    if (this.#instead) return this.#instead.finish(finishReason);
    if (finishReason !== 'stop') return { message: this.#display.text, finishReason };
    const rest = this.#reasoning.end();
    if (rest === undefined) throw incompleteReply('it stopped while reasoning');
    this.#flush(rest);
    return { ...this.#reader.response(), finishReason };
  }

  #flush(rest: string): void {
    this.#scan(rest);
    for (const token of this.#scanner.end()) this.#reader.read(token);
  }

  #scan(text: string): void {
    for (const token of this.#scanner.push(text)) this.#reader.read(token);
  }
}
