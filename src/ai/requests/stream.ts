import type { EventSourceMessage } from 'eventsource-parser';
import { RteError } from '../../protocol/errors.js';
import { eventsOf } from '../../protocol/event-stream.js';
import { errorIn } from '../../protocol/http.js';

export interface StreamListener {
  onDelta?(chunk: string, full: string): void;
  onResponse?(response: unknown): void;
  /** Called for each event that is not part of the reply itself. `name` is one of `SIDE_EVENTS`. */
  onEvent?(name: string, data: unknown): void;
  /** Called whenever bytes arrive, even a keep-alive comment. */
  onAlive?(): void;
}

const SIDE_EVENTS = ['tool', 'notice', 'approval', 'progress'];

function parse({ data, event }: EventSourceMessage): unknown {
  try {
    return JSON.parse(data);
  } catch {
    if (event === 'error') return { message: data };
    throw new RteError('server-error', 'The server sent an event that is not JSON. Try again.');
  }
}

/** Reads our server's event stream to its `done`. A stream that ends before that is an error. */
export async function readStream(response: Response, listener: StreamListener) {
  const outcome: { text: string; response?: unknown } = { text: '' };
  for await (const message of eventsOf(response.body ?? new Blob().stream(), listener.onAlive)) {
    const { event = 'message' } = message;
    if (event === 'done') return outcome;
    if (event === 'error') {
      const payload = parse(message);
      const stated = errorIn(typeof payload === 'string' ? { message: payload } : payload);
      throw (
        stated ?? new RteError('server-error', 'The server reported an error without a message. Try again.')
      );
    }
    if (event === 'response') {
      outcome.response = parse(message);
      listener.onResponse?.(outcome.response);
    } else if (event === 'message') {
      const chunk = parse(message);
      if (typeof chunk !== 'string') continue;
      outcome.text += chunk;
      listener.onDelta?.(chunk, outcome.text);
    } else if (SIDE_EVENTS.includes(event)) listener.onEvent?.(event, parse(message));
  }
  throw new RteError('incomplete-reply', 'The connection closed before the reply was finished. Try again.');
}
