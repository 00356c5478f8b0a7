import { toResponse } from '../../protocol/response.js';
import type { AiRequest } from '../../protocol/types.js';
import type { HeadersOption } from '../host.js';
import { type Call, failureOf, post, readJson } from './http.js';
import { type StreamListener, isEventStream, readStream } from './stream.js';

/** What a server or proxy answers for a route that it does not have. */
const NO_SUCH_ROUTE = [404, 405, 501];
const STREAM_SUFFIX = /\/stream(?=[?#]|$)/;

export function streamUrlOf(url: string): string {
  return url.replace(/\/?(?=[?#]|$)/, '/stream');
}

/** Calls a streaming route, or the plain one beside it where there is none. A plain answer counts as one delta. */
export async function callServer(streamUrl: string, call: Omit<Call, 'accept'>, listener: StreamListener) {
  let answer = await post(streamUrl, { ...call, accept: 'text/event-stream' });
  if (NO_SUCH_ROUTE.includes(answer.status) && STREAM_SUFFIX.test(streamUrl)) {
    void answer.body?.cancel();
    answer = await post(streamUrl.replace(STREAM_SUFFIX, ''), { ...call, accept: 'application/json' });
  }
  if (!answer.ok) throw await failureOf(answer);
  if (isEventStream(answer)) return readStream(answer, listener);

  const response = toResponse(await readJson(answer));
  const text = response.result ?? response.message ?? '';
  if (text) listener.onDelta?.(text, text);
  listener.onResponse?.(response);
  return { text, response };
}

/** The resolver behind `aiToolkitUrl`. */
export async function askServer(
  url: string,
  headers: HeadersOption | null,
  request: AiRequest,
): Promise<unknown> {
  const { signal, onDelta } = request;
  // The snapshot's texts only repeat other fields, and they would travel with every part of a long document.
  const { hasSelection, rangeHTML } = request.snapshot;
  const body = { ...request, snapshot: { hasSelection, rangeHTML }, editor: undefined, signal: undefined };
  const listener = { onDelta: (chunk: string) => onDelta(chunk), onAlive: () => onDelta('') };
  const { text, response } = await callServer(streamUrlOf(url), { body, headers, signal }, listener);
  return response ?? text;
}
