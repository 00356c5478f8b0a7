import { untaggedText } from '../../edits/document/tags.js';
import type { AiResponse } from '../../protocol/types.js';
import { onAbort } from '../abort.js';
import { failureBody, toPublicError } from '../errors.js';
import type { Emit } from '../resolver.js';

/** A keep-alive comment is sent this often, because the page and most proxies give up after a minute of silence. */
export const KEEP_ALIVE_INTERVAL = 15_000;

export const EVENT_HEADERS = {
  'Content-Type': 'text/event-stream; charset=utf-8',
  // Compression middleware and nginx would otherwise hold the events back until the end.
  'Cache-Control': 'no-store, no-transform',
  'X-Accel-Buffering': 'no',
};

const encoder = new TextEncoder();

export const KEEP_ALIVE = encoder.encode(': keep-alive\n\n');

export const frameOf = (data: unknown, event?: string) =>
  encoder.encode(`${event ? `event: ${event}\n` : ''}data: ${JSON.stringify(data)}\n\n`);

type Answer = (signal: AbortSignal, emit: Emit) => Promise<AiResponse>;

/** The text to send as a single delta when the resolver has streamed nothing. */
function displayTextOf(
  { segments = [], result, message, operations }: AiResponse,
  mode: string,
): string | undefined {
  if (mode === 'chat') return message ?? result;
  return untaggedText(segments) || result || message || operations?.find(({ text }) => text)?.text;
}

/** Sends an answer as server-sent events: deltas, then `response` and `done`, or else one `error`. */
export function eventStream(request: Request, mode: string, answer: Answer): Response {
  const left = new AbortController();
  let isOpen = true;

  async function writeTo(stream: ReadableStreamDefaultController<Uint8Array>) {
    const write = (frame: Uint8Array) => isOpen && stream.enqueue(frame);
    const send = (data: unknown, event?: string) => write(frameOf(data, event));
    const keepAlive = setInterval(() => write(KEEP_ALIVE), KEEP_ALIVE_INTERVAL);
    // When the page disconnects, some frameworks abort the request and others cancel the response, so both are handled.
    const stopListening = onAbort(request.signal, () => left.abort());
    let hasStreamed = false;
    try {
      const response = await answer(left.signal, ({ event, data }) => {
        hasStreamed ||= event === 'delta';
        send(data, event === 'delta' ? undefined : event);
      });
      const unsent = !hasStreamed && displayTextOf(response, mode);
      if (unsent) send(unsent);
      send(response, 'response');
      send({}, 'done');
    } catch (thrown) {
      send(failureBody(toPublicError(thrown, 'internal-error', 'Sending the reply')), 'error');
    }
    clearInterval(keepAlive);
    stopListening();
    if (isOpen) stream.close();
    isOpen = false;
  }

  const body = new ReadableStream<Uint8Array>({
    start: (stream) => void writeTo(stream),
    cancel() {
      isOpen = false;
      left.abort();
    },
  });
  return new Response(body, { headers: EVENT_HEADERS });
}
