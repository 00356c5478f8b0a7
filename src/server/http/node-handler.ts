import type { IncomingMessage, ServerResponse } from 'node:http';
import { getRequestListener } from '@hono/node-server';
import type { Hono } from 'hono';
import type { Env } from './env.js';

export type NodeHandler = (request: IncomingMessage, response: ServerResponse, next?: () => void) => void;

/** What Express and its body parsers add, and `rawBody`, which the adapter reads in place of the stream. */
type HostRequest = IncomingMessage & { originalUrl?: string; body?: unknown; rawBody?: unknown };

function restoreParsedBody(request: HostRequest): void {
  if (!request.readableEnded || Buffer.isBuffer(request.rawBody)) return;
  const { body = '' } = request;
  request.rawBody = Buffer.isBuffer(body)
    ? body
    : Buffer.from(typeof body === 'string' ? body : JSON.stringify(body));
}

export function createNodeHandler(app: Hono<Env>): NodeHandler {
  // The host's `Request` and `Response` globals are not ours to replace.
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
    // Express cuts the mount path off `url`. The base path may be meant with it or without it.
    const url = [request.url, request.originalUrl].find(isOwn);
    if (!url && next) return next();
    // The page left while earlier middleware ran, so no later event would cancel the call.
    if (response.destroyed) return;
    request.url = url ?? request.url;
    restoreParsedBody(request);
    void listener(request, response);
  };
}
