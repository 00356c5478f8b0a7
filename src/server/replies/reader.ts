import type { AiResponse } from '../../protocol/types.js';
import type { Token } from './scanner.js';

/** Reads one kind of reply, and shows its words on the way. */
export interface Reader {
  read(token: Token): void;
  /** For a reply that the model finished. Throws if it cannot be used. */
  response(): AiResponse;
}
