import { once } from 'node:events';
import { createServer } from 'node:http';
import { createParser } from 'eventsource-parser';
import '../../support/light-dom.mjs';
import { createAiServer } from '../../../src/server/index.ts';

/** Listens on loopback until the test ends, and returns the origin. */
export async function listen(t, handler, upgradeHandler) {
  const server = createServer(handler);
  if (upgradeHandler) server.on('upgrade', upgradeHandler);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

export function jsonRequest(body, { headers, ...init } = {}) {
  return {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    body: typeof body === 'string' ? body : JSON.stringify(body),
    ...init,
  };
}

export function clientOf(base) {
  return {
    base,
    post: (body, init) => fetch(`${base}/ai`, jsonRequest(body, init)),
    stream: (body, init) => fetch(`${base}/ai/stream`, jsonRequest(body, init)),
    send: (path, body, init) => fetch(base + path, jsonRequest(body, init)),
    health: (headers) => fetch(`${base}/health`, { headers }),
  };
}

/** Our server in `node:http`, with a client for it and what it has logged. */
export async function startServer(t, options) {
  const log = [];
  const record = (level) => (fields, message) => log.push({ level, message, ...fields });
  const logger = { info: record('info'), warn: record('warn'), error: record('error') };
  const ai = createAiServer({ logger, ...options });
  t.after(() => ai.close({ grace: 0 }));
  return { ai, log, ...clientOf(`${await listen(t, ai.nodeHandler, ai.upgradeHandler)}/api`) };
}

/** Yields `{ event, data }` as each arrives. An unnamed event is a `delta`. */
export async function* eventsOf(response) {
  const arrived = [];
  const parser = createParser({
    onEvent: ({ event = 'delta', data }) => arrived.push({ event, data: JSON.parse(data) }),
  });
  for await (const text of response.body.pipeThrough(new TextDecoderStream())) {
    parser.feed(text);
    yield* arrived.splice(0);
  }
}

export async function readEvents(events) {
  const all = [];
  for await (const event of events instanceof Response ? eventsOf(events) : events) all.push(event);
  const dataOf = (name) => all.filter(({ event }) => event === name).map(({ data }) => data);
  return {
    names: all.map(({ event }) => event),
    text: dataOf('delta').join(''),
    response: dataOf('response')[0],
    error: dataOf('error')[0]?.error,
  };
}

/** The data of a stream's events, by name. */
export async function eventData(response) {
  const data = {
    delta: [],
    tool: [],
    notice: [],
    progress: [],
    approval: [],
    response: [],
    done: [],
    error: [],
  };
  for await (const event of response instanceof Response ? eventsOf(response) : response) {
    data[event.event].push(event.data);
  }
  return data;
}

/** Admits whoever the `x-user` header names, as `TENANT/USER`. */
export function byHeader(request) {
  const [tenantId, userId] = request.headers.get('x-user')?.split('/') ?? [];
  return tenantId ? { tenantId, userId: userId ?? 'someone' } : null;
}
export const as = (user) => ({ headers: { 'x-user': user } });

export async function failureOf(pending) {
  const response = await pending;
  return { status: response.status, ...(await response.json()).error };
}

export function deferred() {
  const parts = {};
  parts.promise = new Promise((resolve) => (parts.resolve = resolve));
  return parts;
}
