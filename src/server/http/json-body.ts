import { isUtf8 } from 'node:buffer';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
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

/** By its first bytes, since a host's middleware may have unpacked the body and left the header. */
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

/** With `unpackedLimit`, the body may be gzipped. */
export async function readJsonBody(
  request: Request,
  limit: number,
  unpackedLimit?: number,
): Promise<unknown> {
  // A form on another site cannot send this type, and a script there must ask first.
  if (!/^application\/json\s*(?:;|$)/i.test(request.headers.get('content-type') ?? '')) {
    throw new RteError('invalid-content-type', 'Send the request with "Content-Type: application/json".');
  }
  const sent = await readBytes(request, limit);
  const bytes = unpackedLimit ? await unpacked(sent, unpackedLimit) : sent;
  if (!isUtf8(bytes)) throw new RteError('invalid-json', 'The request body is not in UTF-8.');
  try {
    return JSON.parse(bytes.toString().replace(/^\ufeff/, ''));
  } catch (thrown) {
    // The parser's own message quotes the body, which may hold a key.
    const place = / at position \d+/.exec(messageOf(thrown))?.[0] ?? '';
    throw new RteError('invalid-json', `The request body is not valid JSON${place}.`);
  }
}
