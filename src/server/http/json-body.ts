import { isUtf8 } from 'node:buffer';
import { RteError, messageOf } from '../../protocol/errors.js';

/** Stops once past the limit. The rest is not cancelled: that would close the connection before the answer is out. */
async function readUpTo(limit: number, body: ReadableStream<Uint8Array> | null): Promise<Buffer> {
  const reader = body?.getReader();
  const chunks: Uint8Array[] = [];
  for (let size = 0, chunk; size <= limit && (chunk = (await reader?.read())?.value); size += chunk.length) {
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

async function readBytes(request: Request, limit: number): Promise<Buffer> {
  const stated = Number(request.headers.get('content-length') ?? NaN);
  if (!(stated > limit)) {
    // HTTP holds a body to its stated length, and reading it in one go is faster.
    const reading =
      stated >= 0 ? request.arrayBuffer().then((all) => Buffer.from(all)) : readUpTo(limit, request.body);
    const bytes = await reading.catch((cause: unknown) => {
      throw new RteError('cancelled', 'The request body could not be read to its end.', { cause });
    });
    if (bytes.length <= limit) return bytes;
  }
  throw bodyTooLarge(limit);
}

export function bodyTooLarge(limit: number): RteError {
  return new RteError(
    'body-too-large',
    `The request is larger than the limit of ${limit.toLocaleString('en')} bytes. Select less text, or raise "limits.bodyBytes".`,
  );
}

export async function readJsonBody(request: Request, limit: number): Promise<unknown> {
  // A form on another site cannot send this type, and a script there must ask first.
  if (!/^application\/json\s*(?:;|$)/i.test(request.headers.get('content-type') ?? '')) {
    throw new RteError('invalid-content-type', 'Send the request with "Content-Type: application/json".');
  }
  const bytes = await readBytes(request, limit);
  if (!isUtf8(bytes)) throw new RteError('invalid-json', 'The request body is not in UTF-8.');
  try {
    return JSON.parse(bytes.toString().replace(/^\ufeff/, ''));
  } catch (thrown) {
    // The parser's own message quotes the body, which may hold a key.
    const place = / at position \d+/.exec(messageOf(thrown))?.[0] ?? '';
    throw new RteError('invalid-json', `The request body is not valid JSON${place}.`);
  }
}
