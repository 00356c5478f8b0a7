import { RteError, messageOf } from '../../protocol/errors.js';

function tooLarge(limit: number): RteError {
  return new RteError(
    'body-too-large',
    `The request is larger than the limit of ${limit.toLocaleString('en')} bytes. Select less text, or raise "limits.bodyBytes".`,
  );
}

async function readBytes(request: Request, limit: number): Promise<Buffer> {
  if (Number(request.headers.get('content-length')) > limit) throw tooLarge(limit);
  const reader = request.body?.getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;
  while (reader) {
    const { done, value } = await reader.read().catch(() => {
      throw new RteError('cancelled', 'The request broke off before its body had arrived.');
    });
    if (done) break;
    size += value.length;
    // The rest is left unread, not cancelled: that would close the connection before the answer is out.
    if (size > limit) throw tooLarge(limit);
    chunks.push(value);
  }
  return Buffer.concat(chunks);
}

export async function readJsonBody(request: Request, limit: number): Promise<unknown> {
  // A form on another site cannot send this type, and a script there must ask first.
  if (!/^application\/json\s*(?:;|$)/i.test(request.headers.get('content-type') ?? '')) {
    throw new RteError('invalid-content-type', 'Send the request with "Content-Type: application/json".');
  }
  const bytes = await readBytes(request, limit);
  try {
    return JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes));
  } catch (thrown) {
    throw new RteError('invalid-json', `The request body is not valid JSON in UTF-8: ${messageOf(thrown)}.`);
  }
}
