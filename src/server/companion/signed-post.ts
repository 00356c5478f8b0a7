import { createHmac, randomUUID } from 'node:crypto';

const TIMEOUT = 15_000;

export const newMessageId = () => `msg_${randomUUID()}`;

/**
 * Posts JSON to the backend, signed as Standard Webhooks are. A redirect is not followed, because the signature would
 * go with it to an address that nobody has configured.
 */
export function signedPost(
  url: string,
  secret: string,
  body: string,
  id = newMessageId(),
): Promise<Response> {
  const timestamp = String(Math.floor(Date.now() / 1000));
  const signature = createHmac('sha256', secret).update(`${id}.${timestamp}.${body}`).digest('base64');
  const headers = {
    'content-type': 'application/json',
    'webhook-id': id,
    'webhook-timestamp': timestamp,
    'webhook-signature': `v1,${signature}`,
  };
  return fetch(url, {
    method: 'POST',
    headers,
    body,
    redirect: 'manual',
    signal: AbortSignal.timeout(TIMEOUT),
  });
}
