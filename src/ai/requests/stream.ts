import { type EventSourceMessage, createParser } from 'eventsource-parser';
import { RteError } from '../../protocol/errors.js';
import { errorIn } from '../../protocol/http.js';

export interface StreamListener {
  onDelta?(chunk: string, full: string): void;
  onResponse?(response: unknown): void;
  /** One of `SIDE_EVENTS`. */
  onEvent?(name: string, data: unknown): void;
  /** Bytes arrived, if only a comment that keeps the connection open. */
  onAlive?(): void;
}

const SIDE_EVENTS = ['tool', 'notice', 'approval', 'progress'];

export function isEventStream(response: Response): boolean {
  return /^text\/event-stream/i.test(response.headers.get('content-type') ?? '');
}

function parse({ data, event }: EventSourceMessage): unknown {
  try {
    return JSON.parse(data);
  } catch {
    if (event === 'error') return { message: data };
    throw new RteError('server-error', 'The server sent an event that is not JSON. Try again.');
  }
}

async function* eventsOf(
  body: ReadableStream<Uint8Array>,
  onAlive?: () => void,
): AsyncGenerator<EventSourceMessage> {
  const events: EventSourceMessage[] = [];
  const parser = createParser({ onEvent: (event) => events.push(event) });
  const [reader, decoder] = [body.getReader(), new TextDecoder()];
  try {
    for (let last = '', isOpen = true; isOpen;) {
      // A broken connection is an early end like any other.
      const { value } = await reader.read().catch(() => ({ value: undefined }));
      isOpen = value !== undefined;
      if (value) onAlive?.();
      // The parser holds back a final CR, which might be half of a CRLF.
      const text = value ? decoder.decode(value, { stream: true }) : last.endsWith('\r') ? '\n' : '';
      last = text || last;
      parser.feed(text);
      yield* events.splice(0);
    }
  } finally {
    reader.cancel().catch(() => {});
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
