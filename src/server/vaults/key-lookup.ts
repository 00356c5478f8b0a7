// Finds a tenant's API key in the vault for one request, and checks what the vault returns.

import { RteError } from '../../protocol/errors.js';
import { TransientError, isRteError } from '../errors.js';
import { type Logger, audit } from '../log.js';
import type { Caller } from '../resolver.js';
import { validate } from '../validate.js';
import { assertEndpointsAllowed } from './endpoints.js';
import { type FoundKey, type KeyQuery, type Vault, foundKey } from './vault.js';

export interface KeySources {
  vault?: Vault;
  allowedEndpoints: string[];
  logger: Logger;
}

/**
 * Rethrows a vault's failure with a generic message, because the message of a custom vault's exception may
 * contain a key.
 */
export function vaultFailure(cause: unknown): never {
  if (isRteError(cause)) throw cause;
  const message = "The key vault failed. Try again. The server's log says where.";
  throw Object.assign(new TransientError('vault-unavailable', message), { cause });
}

/**
 * Returns the tenant's key, or `undefined` if there is none. A failure of the vault is thrown, not treated as
 * a missing key, because the server's own key would then pay for a tenant who has one.
 */
async function ask(vault: Vault, query: KeyQuery): Promise<FoundKey | undefined> {
  const answer = await (async () => vault.getKey(query))().catch(vaultFailure);
  if (!answer) return undefined;
  const key = validate(foundKey, answer, 'vault-damaged', 'what the vault returns');
  const { tenantId = query.tenantId, provider = query.provider } = key;
  if (tenantId !== query.tenantId) {
    throw new RteError('vault-damaged', "The vault answered with another tenant's key, which was not used.");
  }
  // A key for another provider is ignored, so that it is never sent to the wrong vendor. An entry with an
  // endpoint but no key is valid, for a server that needs none.
  return provider === query.provider && (key.apiKey || key.baseUrl || key.azureEndpoint) ? key : undefined;
}

/**
 * Returns a function that finds the caller's key for a provider. Within one request, the vault is asked only
 * once for each provider.
 */
export function keyLookup(sources: KeySources, caller: Caller, about: Pick<KeyQuery, 'request' | 'mode'>) {
  const { vault, allowedEndpoints, logger } = sources;
  const asked = new Map<string, Promise<FoundKey | undefined>>();

  async function lookUp(provider: string) {
    if (!vault) return undefined;
    const key = await ask(vault, { ...about, tenantId: caller.tenantId, provider });
    const fields = { ...caller, provider, mode: about.mode };
    if (key) audit(logger, 'AiKeyVaultHit', { ...fields, keyId: key.keyId });
    else audit(logger, 'AiKeyVaultMiss', fields);
    // The endpoint is checked at each use. `allowedEndpoints` may have changed since the key was stored, and
    // keys can be stored without the admin routes.
    if (key) assertEndpointsAllowed(key, allowedEndpoints);
    return key;
  }

  return (name: string): Promise<FoundKey | undefined> => {
    const provider = name.toLowerCase();
    if (!asked.has(provider)) asked.set(provider, lookUp(provider));
    return asked.get(provider)!;
  };
}
