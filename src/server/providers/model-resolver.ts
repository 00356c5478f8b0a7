import { RteError } from '../../protocol/errors.js';
import type { AiResponse, Resolver } from '../../protocol/types.js';
import { toRequestFields } from '../request-fields.js';
import { withInfo } from '../resolver-info.js';
import { CHECKED, METER, type MeteredRequest } from '../server-request.js';
import { type ModelAccess, type Vendor, createAccesses } from './model-access.js';
import { answer } from './answer.js';
import { ModelCalls } from './model-calls.js';
import { type ResolverSettings, assertKey } from './options.js';
import { statusError, unreachable } from './provider-errors.js';

const isConfigured = ({ settings, connection }: ModelAccess) =>
  Boolean(settings.apiKey) || !connection.needsKey;

function assertConfigured(access: ModelAccess): void {
  if (isConfigured(access)) return;
  throw new RteError('ai-not-configured', 'AI is not set up: there is no API key for its provider.');
}

/**
 * Builds the resolver that all built-in providers share. It finds the tenant's key, builds the prompt, calls
 * the model and reads the reply.
 */
export function modelResolver<Settings extends ResolverSettings>(
  vendor: Vendor<Settings>,
  serverSettings: Settings,
): Resolver {
  assertKey(serverSettings);
  const accessFor = createAccesses(vendor, serverSettings);
  const fallback = accessFor();

  /**
   * Every field of the request is optional, because scripts call a resolver directly with only the fields
   * that they need.
   */
  async function resolve(request: Partial<MeteredRequest>): Promise<AiResponse> {
    request[METER]?.claim();
    const key = await request.getKey?.(vendor.keyProvider);
    const access = accessFor(key);
    assertConfigured(access);
    const calls = new ModelCalls(access, request, key);
    // The server's validation is reused only if the server called this very resolver. A host's resolver that
    // wraps it may have changed any field.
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
    const send = serverSettings.fetch ?? fetch;
    const { status, body } = await send(url, { headers, signal, redirect: 'manual' }).catch((thrown) => {
      throw unreachable(thrown);
    });
    await body?.cancel();
    // Only 401 and 5xx fail the probe. With any other status the provider has answered, and may simply have no list of
    // models or not let this key read it.
    if (status === 401 || status >= 500)
      throw statusError({ status }, serverSettings.apiKey, fallback.connection);
  }

  const { provider, model } = fallback.connection;
  const { keyProvider } = vendor;
  return withInfo(resolve, { provider, model, probe, keyProvider, isConfigured: isConfigured(fallback) });
}
