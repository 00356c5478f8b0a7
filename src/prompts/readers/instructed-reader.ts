import type { AiResponse } from '../../protocol/types.js';
import { ChatReader } from './chat-reader.js';
import { Display } from './display.js';
import { EditReader } from './edit-reader.js';
import type { Reader, Sent } from './reader.js';
import type { Token } from './scanner.js';

/** Reads the reply to an instruction: a new version of the text, which may come with the edits that a chat has. */
export class InstructedReader implements Reader {
  readonly #text: EditReader;
  readonly #edits: ChatReader;

  constructor(sent: Sent, display: Display) {
    this.#text = new EditReader(sent, display, true);
    this.#edits = new ChatReader(sent, new Display(() => {}), true);
  }

  read(token: Token): void {
    this.#edits.read(token);
    if (!this.#edits.hasOtherEdits || this.#edits.isAtSegment) this.#text.read(token);
  }

  response(): AiResponse {
    return this.#edits.hasOtherEdits ? { segments: [], ...this.#edits.edits() } : this.#text.response();
  }
}
