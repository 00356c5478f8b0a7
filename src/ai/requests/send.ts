import { defaultResolveAction } from '../../protocol/demo-resolver.js';
import { RteError, asRteError } from '../../protocol/errors.js';
import { toResponse } from '../../protocol/response.js';
import type { AiRequest, AiResponse, RequestFields, Resolver, ToolData } from '../../protocol/types.js';
import type { RequestContext } from './context.js';
import type { Watchers } from './server-client.js';

export interface Exchange<Result> extends Watchers {
  fields: RequestFields;
  /** Aborting stops the request, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  onDelta?: (text: string) => void;
  /** A resolver to use instead of the editor's. */
  resolver?: Resolver;
  /** Turns the response into the result. If it throws, the request counts as failed. */
  read: (response: AiResponse) => Result | Promise<Result>;
}

/** The longest delay that `setTimeout` can hold. */
const FOREVER = 2 ** 31 - 1;

export const stopped = () => new RteError('stopped', 'The request was stopped.');

type Sender = Pick<RequestContext, 'host' | 'backend'>;

async function askResolver(
  { host, backend }: Sender,
  request: AiRequest,
  watchers: Watchers,
): Promise<unknown> {
  const answers: unknown[] = [];
  const isAllowed = host.emit('ai-request', { request, respondWith: (reply) => answers.push(reply) });
  if (answers.length) return answers[0];
  if (!isAllowed) throw new RteError('request-cancelled', 'The page cancelled the request.');

  const { aiToolkitResolver, aiToolkitUrl } = host.element;
  if (aiToolkitResolver) return (aiToolkitResolver as Resolver)(request);
  if (!aiToolkitUrl) return defaultResolveAction(request);
  const { askServer } = await import('./server-client.js');
  return askServer(host.element, backend, request, watchers);
}

/** Sends one request. It rejects when it is stopped or times out, even if the resolver never settles. */
export async function send<Result>(sender: Sender, exchange: Exchange<Result>): Promise<Result> {
  const {
    host,
    backend: { model },
  } = sender;
  const { fields, onDelta, tools, read } = exchange;
  const { styleGuide } = host.element;
  const silence = new AbortController();
  const signal = AbortSignal.any([silence.signal, ...(exchange.signal ? [exchange.signal] : [])]);
  const aborted = new Promise<never>((_resolve, reject) => {
    signal.addEventListener('abort', () => reject(signal.reason as Error));
  });
  aborted.catch(() => {});

  const patience = Math.min(host.element.aiToolkitTimeout || FOREVER, FOREVER);
  let timer: ReturnType<typeof setTimeout> | undefined;
  let isOver = false;
  const wait = () => {
    clearTimeout(timer);
    const message = `There was no answer for ${patience / 1000} seconds. Try again.`;
    timer = setTimeout(() => silence.abort(new RteError('timeout', message)), patience);
  };
  const request: AiRequest = {
    ...(model && { model }),
    ...(styleGuide && { styleGuide }),
    ...fields,
    editor: host.element,
    signal,
    onDelta(text) {
      if (isOver || signal.aborted) return;
      wait();
      if (typeof text === 'string' && text) onDelta?.(text);
    },
    onToolData(toolData) {
      request.onDelta('');
      if (isOver || signal.aborted || typeof toolData?.toolName !== 'string') return;
      const complete = { ...toolData, attributes: toolData.attributes ?? fields.attributes ?? {} };
      tools?.onToolData(JSON.parse(JSON.stringify(complete)) as ToolData);
    },
  };

  let outcome: { response: AiResponse; result: Result };
  try {
    signal.throwIfAborted();
    wait();
    const answer = exchange.resolver ? exchange.resolver(request) : askResolver(sender, request, exchange);
    const response = toResponse(await Promise.race([answer, aborted]));
    // The response has arrived, so the timeout must not run while the response is read.
    isOver = true;
    clearTimeout(timer);
    outcome = { response, result: await Promise.race([read(response), aborted]) };
    signal.throwIfAborted();
  } catch (thrown) {
    const error = asRteError(
      signal.aborted ? signal.reason : thrown,
      'resolver-failed',
      'The request failed',
    );
    host.emit('ai-error', { request, error });
    throw error;
  } finally {
    isOver = true;
    clearTimeout(timer);
  }
  host.emit('ai-response', { request, response: outcome.response });
  return outcome.result;
}
