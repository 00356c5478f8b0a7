import type { IncomingMessage, ServerResponse } from 'node:http';
import { getRequestListener } from '@hono/node-server';
import type { Hono } from 'hono';
import type { Env } from './services.js';

export type NodeHandler = (request: IncomingMessage, response: ServerResponse, next?: () => void) => void;

/**
 * A request with the fields that Express and its body parsers add. Hono's Node adapter reads `rawBody`, if present, in
 * place of the stream.
 */
type HostRequest = IncomingMessage & { originalUrl?: string; body?: unknown; rawBody?: unknown };

/** If a body parser has already consumed the request's stream, this gives the body back to the adapter as `rawBody`. */
function restoreParsedBody(request: HostRequest): void {
  if (!request.readableEnded || Buffer.isBuffer(request.rawBody)) return;
  const { body = '' } = request;
  request.rawBody = Buffer.isBuffer(body)
    ? body
    : Buffer.from(typeof body === 'string' ? body : JSON.stringify(body));
}

export function createNodeHandler(app: Hono<Env>): NodeHandler {
  // By default the adapter replaces the global `Request` and `Response`, which a library must not do to its host.
  const listener = getRequestListener(
    (request, { incoming }) => app.fetch(request, { incoming: incoming as IncomingMessage }),
    { overrideGlobalObjects: false },
  );
  const paths = new Set(app.routes.map(({ path }) => path));
  const isOwn = (url = '') => {
    const path = url.split('?')[0]!;
    return paths.has(path) || paths.has(path.replace(/[^/]+$/, ':keyId'));
  };

  return (request: HostRequest, response, next) => {
    // Express removes the mount path from `url`. `basePath` may or may not include the mount path, so both URLs are
    // tried.
    const url = [request.url, request.originalUrl].find(isOwn);
    if (!url && next) return next();
    // If the client disconnected during earlier middleware, no event would ever cancel the call, so it is not started.
    if (response.destroyed) return;
    request.url = url ?? request.url;
    restoreParsedBody(request);
    void listener(request, response);
  };
}
