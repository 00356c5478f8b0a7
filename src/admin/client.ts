import { RteError } from '../protocol/errors.js';
import type { AdminClient, AdminClientOptions, KeyList, KeySummary } from './types.js';

const TIMEOUT = 60_000;

interface Failure {
  error?: { code?: unknown; message?: unknown };
}

function failureOf(status: number, answer: Failure | undefined): RteError {
  const { code, message } = answer?.error ?? {};
  if (typeof code === 'string' && typeof message === 'string') return new RteError(code, message);
  return new RteError(
    'admin-failed',
    `The server did not answer as the key routes do (${status}). Check "baseUrl", and that the server has "admin" set.`,
  );
}

/** Manages tenants' keys through a server's admin routes, from a page or from Node. */
export function createAdminClient(options: AdminClientOptions): AdminClient {
  if (typeof options?.baseUrl !== 'string') {
    throw new RteError('invalid-option', 'createAdminClient needs "baseUrl", such as "/api".');
  }
  const { baseUrl, headers, fetch: send } = options;
  // `baseUrl` may already end in `/ai` or `/ai/vault/keys`.
  const keysUrl = `${baseUrl.replace(/(?:\/ai(?:\/vault\/keys)?)?\/*$/, '')}/ai/vault/keys`;

  /**
   * Calls an admin route. The answer must have the property `field`, which tells it from a 200 response of a
   * sign-in page or a catch-all route.
   */
  async function call<Answer>(method: string, path: string, field: keyof Answer, body?: object) {
    const extraHeaders = typeof headers === 'function' ? await headers() : headers;
    const response = await (send ?? fetch)(keysUrl + path, {
      method,
      headers: { ...extraHeaders, ...(body && { 'Content-Type': 'application/json' }) },
      body: body && JSON.stringify(body),
      // Redirects are not followed, because that could send the API key to another host.
      redirect: 'manual',
      signal: AbortSignal.timeout(TIMEOUT),
    }).catch((cause: unknown) => {
      throw new RteError('admin-unreachable', 'The server could not be reached. Try again.', { cause });
    });
    const answer = (await response.json().catch(() => undefined)) as (Answer & Failure) | undefined;
    if (response.ok && answer?.[field] !== undefined) return answer;
    throw failureOf(response.status, answer);
  }

  return {
    upsert: (entry) => call<KeySummary>('POST', '', 'keyId', entry),
    list: (tenant) => call<KeyList>('GET', tenant ? `?tenant=${encodeURIComponent(tenant)}` : '', 'keys'),
    delete: async (keyId) =>
      (await call<{ deleted: boolean }>('DELETE', `/${encodeURIComponent(keyId)}`, 'deleted')).deleted,
  };
}
