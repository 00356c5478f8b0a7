import { type RteError, asRteError, invalidArgument } from '../../protocol/errors.js';
import { toResponse } from '../../protocol/response.js';
import type { AiResponse } from '../../protocol/types.js';
import type { AiOptions } from '../host.js';
import { stopped } from './send.js';

export interface StreamOptions {
  /** The URL of a streaming route. By default it is the one under `aiToolkitUrl`. */
  url?: string;
  /** Sent as JSON. */
  body?: unknown;
  onDelta?(chunk: string, full: string): void;
  onResponse?(response: AiResponse): void;
  onDone?(full: string): void;
  /** Not called for `abort()`. */
  onError?(error: RteError): void;
}

export interface StreamHandle {
  abort(): void;
  /** The full text. It rejects on failure, and with the code `stopped` on `abort()`. */
  promise: Promise<string>;
}

export function streamRequest(element: AiOptions, options: StreamOptions): StreamHandle {
  const { url, body, onDelta, onResponse, onDone, onError } = options ?? {};
  if (!url && !element.aiToolkitUrl)
    throw invalidArgument('streamRequest() needs a "url", or "aiToolkitUrl" set.');
  const controller = new AbortController();
  const { signal } = controller;

  const run = async () => {
    const [{ callServer }, { routeUnder }] = await Promise.all([
      import('./server-client.js'),
      import('./server-info.js'),
    ]);
    const { text } = await callServer(
      url || routeUnder(element.aiToolkitUrl, 'stream'),
      { body: body ?? {}, headers: element.aiToolkitHeaders, signal },
      {
        onDelta: (chunk, full) => signal.aborted || onDelta?.(chunk, full),
        onResponse: (reply) => signal.aborted || onResponse?.(toResponse(reply)),
      },
    );
    signal.throwIfAborted();
    return text;
  };
  const promise = run().then(
    (full) => (onDone?.(full), full),
    (thrown) => {
      const error = asRteError(
        signal.aborted ? signal.reason : thrown,
        'resolver-failed',
        'The request failed',
      );
      if (!signal.aborted) onError?.(error);
      throw error;
    },
  );
  // A caller that uses the callbacks need not also catch the promise.
  promise.catch(() => {});
  return { abort: () => controller.abort(stopped()), promise };
}
