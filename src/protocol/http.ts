import { RteError, messageOf } from './errors.js';

export type HeadersOption =
  | Record<string, string>
  | (() => Record<string, string> | Promise<Record<string, string>>);

export interface Call {
  body: unknown;
  headers: HeadersOption | null;
  signal: AbortSignal;
  accept: string;
  /** Compresses the body. Set this only if the server has said that it accepts gzip. */
  gzip?: boolean;
}

const gzipped = (text: string) =>
  new Response(new Blob([text]).stream().pipeThrough(new CompressionStream('gzip'))).arrayBuffer();

export function connectionLost(thrown: unknown): RteError {
  const message = `The server could not be reached (${messageOf(thrown)}). Check the connection and try again.`;
  return new RteError('network-error', message, { cause: thrown });
}

/** Sends `body` as JSON in a POST request, or makes a GET request if there is no body. */
export async function call(
  url: string,
  { body, headers: option, signal, accept, gzip }: Call,
): Promise<Response> {
  const headers = new Headers((typeof option === 'function' ? await option() : option) ?? {});
  if (body !== undefined) headers.set('content-type', 'application/json');
  headers.set('accept', accept);
  if (gzip) headers.set('content-encoding', 'gzip');
  const json = gzip ? await gzipped(JSON.stringify(body)) : JSON.stringify(body);
  try {
    return await fetch(url, { method: body === undefined ? 'GET' : 'POST', headers, body: json, signal });
  } catch (thrown) {
    if (signal.reason instanceof RteError) throw signal.reason;
    throw connectionLost(thrown);
  }
}

/** Reads an error from a server's JSON, which is either `{ error: { code, message } }` or just `{ code, message }`. */
export function errorIn(payload: unknown): RteError | undefined {
  const outer = payload as { error?: unknown } | null | undefined;
  const { code, message } = (outer?.error ?? outer ?? {}) as { code?: unknown; message?: unknown };
  if (typeof message !== 'string' || !message) return undefined;
  return new RteError(typeof code === 'string' ? code : 'server-error', message);
}

export async function failureOf(response: Response): Promise<RteError> {
  const stated = errorIn(await response.json().catch(() => undefined));
  const path = URL.canParse(response.url) ? new URL(response.url).pathname : 'the request';
  return (
    stated ??
    new RteError('server-error', `The server answered ${path} with status ${response.status}. Try again.`)
  );
}

export async function readJson(response: Response): Promise<unknown> {
  try {
    return await response.json();
  } catch (thrown) {
    if (!(thrown instanceof SyntaxError)) throw connectionLost(thrown);
    throw new RteError(
      'server-error',
      'The server’s answer is not JSON. Check that the URL is that of the AI route.',
    );
  }
}
