import { type Call, type HeadersOption, call, failureOf, readJson } from '../../protocol/http.js';
import { toResponse } from '../../protocol/response.js';
import type { AiRequest, ApprovalRequest, ToolData, ToolNotice } from '../../protocol/types.js';
import { type StreamListener, isEventStream, readStream } from './stream.js';

export interface ToolListener {
  onToolData(toolData: ToolData): void;
  onNotice(notice: ToolNotice): void;
  onApproval(request: ApprovalRequest): Promise<boolean>;
}

/** What a server or proxy answers for a route that it does not have. */
const NO_SUCH_ROUTE = [404, 405, 501];
const STREAM_SUFFIX = /\/stream(?=[?#]|$)/;

export function routeUnder(url: string, name: string): string {
  return url.replace(/\/?(?=[?#]|$)/, `/${name}`);
}

/** Calls a streaming route, or the plain one beside it where there is none. A plain answer counts as one delta. */
export async function callServer(streamUrl: string, request: Omit<Call, 'accept'>, listener: StreamListener) {
  let answer = await call(streamUrl, { ...request, accept: 'text/event-stream' });
  if (NO_SUCH_ROUTE.includes(answer.status) && STREAM_SUFFIX.test(streamUrl)) {
    void answer.body?.cancel();
    answer = await call(streamUrl.replace(STREAM_SUFFIX, ''), { ...request, accept: 'application/json' });
  }
  if (!answer.ok) throw await failureOf(answer);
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
  url: string,
  headers: HeadersOption | null,
  request: AiRequest,
  tools?: ToolListener,
): Promise<unknown> {
  const { signal, onDelta } = request;
  // The snapshot's texts only repeat other fields, and they would travel with every part of a long document.
  const { hasSelection, rangeHTML } = request.snapshot;
  const body = { ...request, snapshot: { hasSelection, rangeHTML }, editor: undefined, signal: undefined };
  const approve = async (asked: ApprovalRequest) => {
    const body = { id: asked.id, approved: (await tools?.onApproval(asked)) ?? false };
    // An answer that does not arrive counts as no, and the server then says so.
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
      else tools?.onNotice({ code: String(code), message: String(message) });
    },
  };
  const { text, response } = await callServer(routeUnder(url, 'stream'), { body, headers, signal }, listener);
  return response ?? text;
}
