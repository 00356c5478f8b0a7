// A provider that does as it is told, for what aimock cannot do: refuse, stall, or check parameters.
import { once } from 'node:events';
import { json } from 'node:stream/consumers';
import { openAiResolver } from '../../../src/server/index.ts';
import { listen, startServer } from './servers.mjs';

export const KEY = 'test-key-0123456789';

export const frame = (data) => `data: ${JSON.stringify(data)}\n\n`;
export const delta = (content) => frame({ choices: [{ index: 0, delta: { content } }] });
export const finish = (reason = 'stop') =>
  frame({
    choices: [{ index: 0, delta: {}, finish_reason: reason }],
    usage: { prompt_tokens: 11, completion_tokens: 7 },
  }) + 'data: [DONE]\n\n';

export const openStream = (response) => response.writeHead(200, { 'content-type': 'text/event-stream' });
export const streams =
  (...frames) =>
  (response) =>
    openStream(response).end(frames.join(''));
export const says = (text) => streams(delta(text), finish());
export const fails = (status, error, headers) => (response) =>
  response
    .writeHead(status, { 'content-type': 'application/json', ...headers })
    .end(JSON.stringify({ error }));

/** Answers each request with the next step, and repeats the last. A step gets `(response, body)`. */
export async function startProvider(t, ...steps) {
  const requests = [];
  const url = await listen(t, async (request, response) => {
    const closed = once(response, 'close');
    const body = request.method === 'POST' ? await json(request) : undefined;
    const step = steps[requests.length] ?? steps.at(-1);
    requests.push({ url: request.url, headers: request.headers, body, closed, at: Date.now() });
    step(response, body);
  });
  return { url, requests };
}

/** Our server in front of such a provider. */
export async function startWithProvider(t, steps, resolverOptions, serverOptions) {
  const { url, requests } = await startProvider(t, ...steps);
  const resolver = openAiResolver({ apiKey: KEY, baseUrl: url, model: 'm', ...resolverOptions });
  return { requests, ...(await startServer(t, { resolver, ...serverOptions })) };
}

export const PROOFREAD = {
  mode: 'proofread',
  source: 'Title\n\nRead teh guide & more.',
  segments: [
    { id: 's1', text: 'Title' },
    { id: 's2', text: 'Read teh <1>guide</1> &amp; more.' },
  ],
};
export const PROOFREAD_REPLY =
  '<segment id="s2">Read the <1>guide</1> &amp; more.</segment>\n<reason>Typo.</reason>';
export const PROOFREAD_SEGMENTS = [{ id: 's2', text: 'Read the <1>guide</1> &amp; more.', reason: 'Typo.' }];
