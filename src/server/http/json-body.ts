import { isUtf8 } from 'node:buffer';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { RteError, messageOf } from '../../protocol/errors.js';

/**
 * Reads a body until it ends or exceeds the limit. The unread part of the stream is not cancelled, because that would
 * close the connection before the error is sent.
 */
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
    // A body cannot be longer than its Content-Length, so with that header it is read in one call, which is faster.
    const reading =
      stated >= 0 ? request.arrayBuffer().then((all) => Buffer.from(all)) : readUpTo(limit, request.body);
    const bytes = await reading.catch((cause: unknown) => {
      throw new RteError('cancelled', 'The request body could not be read to its end.', { cause });
    });
    if (bytes.length <= limit) return bytes;
  }
  throw bodyTooLarge(limit);
}

/**
 * Decompresses a gzipped body. Gzip is detected by its first bytes, because a host's middleware may have decompressed
 * the body and left the header.
 */
async function unpacked(bytes: Buffer, limit: number): Promise<Buffer> {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  return promisify(gunzip)(bytes, { maxOutputLength: limit }).catch(({ code }: NodeJS.ErrnoException) => {
    if (code === 'ERR_BUFFER_TOO_LARGE') throw bodyTooLarge(limit, 'unpackedBytes');
    throw new RteError('invalid-json', 'The request body is damaged gzip.');
  });
}

export function bodyTooLarge(limit: number, option = 'bodyBytes'): RteError {
  return new RteError(
    'body-too-large',
    `The request is larger than the limit of ${limit.toLocaleString('en')} bytes. Select less text, or raise "limits.${option}".`,
  );
}

/** Reads a JSON body of at most `limit` bytes. A gzipped body is accepted only if `unpackedLimit` is given. */
export async function readJsonBody(
  request: Request,
  limit: number,
  unpackedLimit?: number,
): Promise<unknown> {
  // Requiring JSON prevents cross-site request forgery: a form cannot send this type, and a script needs a CORS
  // preflight.
  if (!/^application\/json\s*(?:;|$)/i.test(request.headers.get('content-type') ?? '')) {
    throw new RteError('invalid-content-type', 'Send the request with "Content-Type: application/json".');
  }
  const sent = await readBytes(request, limit);
  const bytes = unpackedLimit ? await unpacked(sent, unpackedLimit) : sent;
  if (!isUtf8(bytes)) throw new RteError('invalid-json', 'The request body is not in UTF-8.');
  try {
    return JSON.parse(bytes.toString().replace(/^\ufeff/, ''));
  } catch (thrown) {
    // Only the position is reported, because the parser's message quotes the body, which may contain a key.
    const place = / at position \d+/.exec(messageOf(thrown))?.[0] ?? '';
    throw new RteError('invalid-json', `The request body is not valid JSON${place}.`);
  }
}
