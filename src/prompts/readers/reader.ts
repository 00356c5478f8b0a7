import type { AiResponse, RequestFields } from '../../protocol/types.js';
import type { Token } from './scanner.js';

/** What a reply answers. */
export type Sent = Pick<RequestFields, 'mode' | 'source' | 'segments'>;

/** Reads one kind of reply, and shows its words on the way. */
export interface Reader {
  read(token: Token): void;
  /** For a reply that the model finished. Throws if it cannot be used. */
  response(): AiResponse;
}
