import { RteError } from '../../protocol/errors.js';
import { type Documents, documentChanged, noSuchDocument } from '../documents/documents.js';
import { TransientError } from '../errors.js';
import type { Caller } from '../resolver.js';
import { signedPost } from './signed-post.js';

type Loaded = Awaited<ReturnType<Documents['load']>>;

/**
 * The documents of a backend that answers over HTTP. Each call is a signed POST, so the backend checks it as it does a
 * webhook, and no user's own token opens this address. The shape of its answers is checked by `Library`.
 */
export function httpDocuments(url: string, secret: string): Documents {
  async function call(
    type: string,
    caller: Caller,
    fields?: object,
  ): Promise<{ status: number; answer?: unknown }> {
    const unavailable = (why: string, cause?: unknown) =>
      Object.assign(
        new TransientError('document-unavailable', `The backend that keeps the documents ${why}.`),
        { cause },
      );
    const [response, text] = await signedPost(url, secret, JSON.stringify({ type, ...caller, ...fields }))
      .then(async (answered) => [answered, await answered.text()] as const)
      .catch((cause: unknown) => Promise.reject(unavailable('does not answer', cause)));
    const { ok, status } = response;
    const isExpected = (status === 404 && type !== 'list') || (status === 409 && type === 'save');
    if (!ok && !isExpected) throw unavailable(`answered "${type}" with ${status}`);
    try {
      return { status, answer: ok && text.trim() ? JSON.parse(text) : undefined };
    } catch {
      throw new RteError(
        'document-unavailable',
        `The backend that keeps the documents did not answer "${type}" with JSON.`,
      );
    }
  }

  return {
    id: url,
    list: async (caller) => (await call('list', caller)).answer as Awaited<ReturnType<Documents['list']>>,
    load: async (caller, key) => (await call('load', caller, { key })).answer as Loaded,
    async save(caller, key, change) {
      const { status, answer } = await call('save', caller, { key, ...change });
      if (status === 404) throw noSuchDocument(key);
      if (status === 409) throw documentChanged();
      return answer as { version: string } | undefined;
    },
  };
}
