import { RteError } from '../../protocol/errors.js';
import { isEventStream } from '../../protocol/event-stream.js';
import { type Call, call, failureOf, readJson } from '../../protocol/http.js';
import { toResponse } from '../../protocol/response.js';
import type { AiRequest, ApprovalRequest, Progress, ToolData, ToolNotice } from '../../protocol/types.js';
import type { AiOptions } from '../host.js';
import type { Backend } from './backend.js';
import { fullBody, postCompact } from './compact-request.js';
import { type ServerInfo, routeUnder } from './server-info.js';
import { type StreamListener, readStream } from './stream.js';

export interface ToolListener {
  onToolData(toolData: ToolData): void;
  onNotice(notice: ToolNotice): void;
  onApproval(request: ApprovalRequest): Promise<boolean>;
}

/** Listeners for the events that the server sends besides the reply. */
export interface Watchers {
  tools?: ToolListener;
  onProgress?: (progress: Progress) => void;
}

/** What a server or proxy answers for a route that it does not have. */
const NO_SUCH_ROUTE = [404, 405, 501];
const NOT_UNDERSTOOD = [...NO_SUCH_ROUTE, 400, 403, 415];
/** Below this many characters, asking what the server can do costs more than it saves. */
const LONG_DOCUMENT = 16_000;
const STREAM_SUFFIX = /\/stream(?=[?#]|$)/;

/**
 * Posts to a streaming route. If the server has no such route, the request is repeated at the same URL without
 * `/stream`. Rejects if the server refuses.
 */
async function post(streamUrl: string, request: Omit<Call, 'accept'>): Promise<Response> {
  let answer = await call(streamUrl, { ...request, accept: 'text/event-stream' });
  if (NO_SUCH_ROUTE.includes(answer.status) && STREAM_SUFFIX.test(streamUrl)) {
    void answer.body?.cancel();
    answer = await call(streamUrl.replace(STREAM_SUFFIX, ''), { ...request, accept: 'application/json' });
  }
  if (!answer.ok) throw await failureOf(answer);
  return answer;
}

/**
 * Posts a gzipped body. If a proxy refuses gzip, which happens before any work is done, the body is sent again
 * uncompressed.
 */
async function postPacked(
  streamUrl: string,
  request: Omit<Call, 'accept'>,
  info: ServerInfo,
): Promise<Response> {
  const answer = await call(streamUrl, { ...request, accept: 'text/event-stream', gzip: true }).catch(
    (error: RteError) => {
      // A gateway's CORS rules may forbid the `Content-Encoding` header, which the browser reports as a network error.
      if (error.code !== 'network-error') throw error;
    },
  );
  if (answer?.ok) return answer;
  const failure = answer && (await failureOf(answer));
  const mayBeGzip = !answer || NOT_UNDERSTOOD.includes(answer.status);
  if (failure && (!mayBeGzip || failure.code === 'invalid-request')) throw failure;
  info.features = info.features.filter((name) => name !== 'gzip');
  return post(streamUrl, request);
}

export async function callServer(streamUrl: string, request: Omit<Call, 'accept'>, listener: StreamListener) {
  return readAnswer(await post(streamUrl, request), listener);
}

/** Reads a streamed or a plain response. The text of a plain response is reported as a single delta. */
async function readAnswer(answer: Response, listener: StreamListener) {
  if (isEventStream(answer)) return readStream(answer, listener);

  const response = toResponse(await readJson(answer));
  const text = response.result ?? response.message ?? '';
  const { toolData, notices } = response as { toolData?: unknown; notices?: unknown };
  for (const [name, list] of Object.entries({ tool: toolData, notice: notices })) {
    if (Array.isArray(list)) for (const data of list) listener.onEvent?.(name, data);
  }
  if (text) listener.onDelta?.(text, text);
  listener.onResponse?.(response);
  return { text, response };
}

/** The resolver behind `aiToolkitUrl`. */
export async function askServer(
  { aiToolkitUrl: url, aiToolkitHeaders: headers }: AiOptions,
  backend: Backend,
  request: AiRequest,
  { tools, onProgress }: Watchers,
): Promise<unknown> {
  const { signal, onDelta } = request;
  const approve = async (asked: ApprovalRequest) => {
    const body = { id: asked.id, approved: (await tools?.onApproval(asked)) ?? false };
    // A failure here is ignored: the server treats a missing approval as declined, and says so in its reply.
    await call(routeUnder(url, 'approval'), { body, headers, signal, accept: 'application/json' }).catch(
      () => {},
    );
  };
  const listener: StreamListener = {
    onDelta: (chunk) => onDelta(chunk),
    onAlive: () => onDelta(''),
    onEvent(name, data) {
      if (signal.aborted || typeof data !== 'object' || !data) return;
      const { code, message } = data as ToolNotice;
      if (name === 'tool') request.onToolData?.(data as ToolData);
      else if (name === 'approval') void approve(data as ApprovalRequest);
      else if (name === 'progress') onProgress?.(data as Progress);
      else tools?.onNotice({ code: String(code), message: String(message) });
    },
  };
  const isLong = request.documentText.length > LONG_DOCUMENT;
  const [file] = request.attachments ?? [];
  const info = isLong || file || request.loadPictures ? await backend.info() : undefined;
  if (file && info?.isOlder) {
    throw new RteError(
      'attachment-unsupported',
      `“${file.name}” cannot be sent: the server needs an update to take attachments.`,
    );
  }
  const route = routeUnder(url, 'stream');
  // Another backend may not expect a body of this size, so only a server that says that it takes pictures gets them.
  const pictures = info?.features.includes('pictures') ? await request.loadPictures?.() : undefined;
  const sent = pictures?.length ? { ...request, pictures } : request;
  const hasFiles = !!file || sent !== request;
  const target =
    hasFiles && info?.features.includes('attachments') ? route.replace(/\?|(?=#)|$/, '?attachments&') : route;
  const postBody = (body: object) =>
    !hasFiles && info?.features.includes('gzip')
      ? postPacked(target, { body, headers, signal }, info)
      : post(target, { body, headers, signal });
  const answer =
    isLong && info?.features.includes('compact') ? postCompact(sent, postBody) : postBody(fullBody(sent));
  const { text, response } = await readAnswer(await answer, listener);
  return response ?? text;
}
