import { incompleteReply } from '../../protocol/response.js';
import type { AiResponse, RequestFields } from '../../protocol/types.js';
import type { Prompt } from '../prompts/build-prompt.js';
import { Display } from './display.js';
import { EditReader } from './edit-reader.js';
import { ProseReader } from './prose-reader.js';
import type { Reader } from './reader.js';
import { ReasoningFilter } from './reasoning.js';
import { Scanner } from './scanner.js';

/** Turns a model's text into deltas for people to watch and, at its end, into a response. */
export class Reply {
  readonly #scanner = new Scanner();
  readonly #reasoning: ReasoningFilter;
  readonly #display: Display;
  readonly #reader: Reader;

  constructor(
    request: Pick<RequestFields, 'source' | 'segments'>,
    output: Prompt['output'],
    onDelta: (text: string) => void,
  ) {
    this.#reasoning = new ReasoningFilter(request.source);
    this.#display = new Display(onDelta);
    this.#reader =
      output === 'edit' ? new EditReader(request, this.#display) : new ProseReader(output, this.#display);
  }

  get hasReasoned(): boolean {
    return this.#reasoning.hasSeenReasoning;
  }

  push(piece: string): void {
    this.#scan(this.#reasoning.push(piece));
  }

  /** An unfinished reply gives its words as `message` only, so that not even a careless client applies them. */
  finish(finishReason: string): AiResponse {
    if (finishReason !== 'stop') return { message: this.#display.text, finishReason };
    const rest = this.#reasoning.end();
    if (rest === undefined) throw incompleteReply('it stopped while reasoning');
    this.#scan(rest);
    for (const token of this.#scanner.end()) this.#reader.read(token);
    return { ...this.#reader.response(), finishReason };
  }

  #scan(text: string): void {
    for (const token of this.#scanner.push(text)) this.#reader.read(token);
  }
}
