import type { AiResponse, RequestFields, Segment } from '../../protocol/types.js';
import type { Token } from './scanner.js';

/** What a reply answers. */
export type Sent = Pick<RequestFields, 'mode' | 'source' | 'segments' | 'images' | 'tables'>;

/** Reads one kind of reply, and shows its words on the way. */
export interface Reader {
  read(token: Token): void;
  /** For a reply that the model finished. Throws if it cannot be used. */
  response(): AiResponse;
}

/** The segments, and the empty cells that a reply may fill as if they were segments. */
export function writableIn({ segments, tables = [] }: Sent): Segment[] {
  return [
    ...segments,
    ...tables.flatMap(({ emptyCells }) => emptyCells.map(({ id, ...cell }) => ({ id, text: '', cell }))),
  ];
}
