import { type EventSourceMessage, createParser } from 'eventsource-parser';

export function isEventStream(response: Response): boolean {
  return /^text\/event-stream/i.test(response.headers.get('content-type') ?? '');
}

/**
 * Reads the server-sent events in a response body. `onAlive` is called whenever bytes arrive, even a keep-alive
 * comment.
 */
export async function* eventsOf(
  body: ReadableStream<Uint8Array>,
  onAlive?: () => void,
): AsyncGenerator<EventSourceMessage> {
  const events: EventSourceMessage[] = [];
  const parser = createParser({ onEvent: (event) => events.push(event) });
  const [reader, decoder] = [body.getReader(), new TextDecoder()];
  try {
    for (let last = '', isOpen = true; isOpen;) {
      // A broken connection is treated as the end of the stream. The caller notices that the final event is missing.
      const { value } = await reader.read().catch(() => ({ value: undefined }));
      isOpen = value !== undefined;
      if (value) onAlive?.();
      // The parser holds back a final CR, which might be half of a CRLF, so an LF is added when the stream ends there.
      const text = value ? decoder.decode(value, { stream: true }) : last.endsWith('\r') ? '\n' : '';
      last = text || last;
      parser.feed(text);
      yield* events.splice(0);
    }
  } finally {
    reader.cancel().catch(() => {});
  }
}
