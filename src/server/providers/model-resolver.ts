import { RteError } from '../../protocol/errors.js';
import type { AiResponse, Resolver } from '../../protocol/types.js';
import { toRequestFields } from '../request-fields.js';
import { withInfo } from '../resolver-info.js';
import { CHECKED, METER, type MeteredRequest } from '../server-request.js';
import { type Access, type Vendor, createAccesses } from './access.js';
import { answer } from './answer.js';
import { ModelCalls } from './model-calls.js';
import { type ResolverSettings, assertKey } from './options.js';
import { statusError, unreachable } from './provider-errors.js';

const isConfigured = ({ settings, connection }: Access) => Boolean(settings.apiKey) || !connection.needsKey;

function assertConfigured(access: Access): void {
  if (isConfigured(access)) return;
  throw new RteError('ai-not-configured', 'AI is not set up: there is no API key for its provider.');
}

/** The resolver for any provider: find the key, prompt, call, read the reply. */
export function modelResolver<Settings extends ResolverSettings>(
  vendor: Vendor<Settings>,
  own: Settings,
): Resolver {
  assertKey(own);
  const accessFor = createAccesses(vendor, own);
  const fallback = accessFor();

  /** Scripts call it too, with only the fields they need. */
  async function resolve(request: Partial<MeteredRequest>): Promise<AiResponse> {
    request[METER]?.claim();
    const key = await request.getKey?.(vendor.keyProvider);
    const access = accessFor(key);
    assertConfigured(access);
    const calls = new ModelCalls(access, request, key);
    // A host's resolver in between may have changed any field.
    const checked = request[CHECKED];
    const response = await answer(
      calls,
      checked?.resolver === resolve ? checked.fields : toRequestFields(request),
    );
    return { ...response, ...(Object.keys(calls.usage).length > 0 && { usage: calls.usage }) };
  }

  async function probe(signal: AbortSignal): Promise<void> {
    assertConfigured(fallback);
    const { url, headers } = fallback.connection.probe;
    const send = own.fetch ?? fetch;
    const { status, body } = await send(url, { headers, signal, redirect: 'manual' }).catch((thrown) => {
      throw unreachable(thrown);
    });
    await body?.cancel();
    // A server without a list of models, or a key that may not read it, has answered all the same.
    if (status === 401 || status >= 500) throw statusError({ status }, own.apiKey, fallback.connection);
  }

  const { provider, model } = fallback.connection;
  const { keyProvider } = vendor;
  return withInfo(resolve, { provider, model, probe, keyProvider, isConfigured: isConfigured(fallback) });
}
