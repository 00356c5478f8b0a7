import type { Context } from 'hono';
import { z } from 'zod';
import { RteError } from '../../protocol/errors.js';
import { audit } from '../log.js';
import type { AdminAuthorize } from '../options.js';
import { infoOf } from '../resolver-info.js';
import { validate } from '../validate.js';
import { assertEndpointsAllowed } from '../vaults/endpoints.js';
import { vaultFailure } from '../vaults/key-lookup.js';
import { type KeySummary, type ManageableVault, checkEntry, keyIdFor, summaryOf } from '../vaults/vault.js';
import type { Env, RouteServices } from './services.js';
import { anId } from './guards.js';
import { NO_STORE, type Router } from './router.js';

const oneTenant = z.object({ tenantId: anId }, 'expected true, { tenantId } or null');

/**
 * The tenant whose keys a request is about, or `undefined` for all. An admin who is limited to the tenant `own` may not
 * name another.
 */
function tenantWithin(own: string | undefined, named: unknown): unknown {
  const wanted = typeof named === 'string' ? named.trim() : named;
  if (own === undefined || !wanted || wanted === own) return own ?? (wanted || undefined);
  throw new RteError('forbidden', "You may manage only your own tenant's keys.");
}

export function addKeyRoutes(
  router: Router,
  parts: RouteServices,
  authorize: AdminAuthorize,
  vault: ManageableVault,
): void {
  const { calls, resolver, allowedEndpoints, logger } = parts;
  const inVault = <Result>(work: () => Result) => (async () => await work())().catch(vaultFailure);

  /** The one tenant whose keys the caller may manage, or `undefined` for all. */
  async function admit(c: Context<Env>): Promise<string | undefined> {
    calls.assertOpen();
    const answer = await authorize(c.req.raw, c.env.incoming);
    if (!answer)
      throw new RteError('unauthorized', 'Only an admin may manage keys. Sign in, or check the token.');
    if (answer === true) return undefined;
    return validate(oneTenant, answer, 'internal-error', 'what "admin.authorize" returns').tenantId;
  }

  /**
   * Lists keys without their secrets. The result is filtered again here, because a custom vault may ignore the tenant
   * or return secrets.
   */
  async function list(tenantId?: string): Promise<KeySummary[]> {
    const entries = await inVault(() => vault.list(tenantId));
    return entries.filter((entry) => (tenantId ?? entry.tenantId) === entry.tenantId).map(summaryOf);
  }

  router.add('/ai/vault/keys', {
    async GET(c) {
      const tenantId = tenantWithin(await admit(c), c.req.query('tenant')) as string | undefined;
      const keys = await list(tenantId);
      const { provider: kind, keyProvider: provider = kind, isConfigured = true } = infoOf(resolver);
      const hasOwn = keys.some((key) => provider === 'custom' || key.provider === provider);
      const fallback = { provider, available: isConfigured, ...(tenantId && { inUse: !hasOwn }) };
      return c.json({ keys, fallback }, 200, NO_STORE);
    },
    async POST(c) {
      const own = await admit(c);
      const body = Object(await router.bodyOf(c)) as { tenantId?: unknown };
      const entry = checkEntry({ ...body, tenantId: tenantWithin(own, body.tenantId) });
      assertEndpointsAllowed(entry, allowedEndpoints);
      const { tenantId, provider } = entry;
      const keyId = await keyIdFor(entry, list);
      await inVault(() => vault.upsert({ ...entry, keyId }));
      audit(logger, 'AiKeyStored', { tenantId, provider, keyId });
      const stored = (await list(tenantId)).find((key) => key.keyId === keyId);
      return c.json(stored ?? summaryOf({ ...entry, keyId }), 200, NO_STORE);
    },
  });

  router.add('/ai/vault/keys/:keyId', {
    async DELETE(c) {
      // Deleting another tenant's key gives the same answer as deleting a missing key, so that its existence is not
      // revealed.
      const found = (await list(await admit(c))).find(({ keyId }) => keyId === c.req.param('keyId'));
      if (found) {
        const { keyId, tenantId, provider } = found;
        await inVault(() => vault.delete(keyId, tenantId));
        audit(logger, 'AiKeyDeleted', { tenantId, provider, keyId });
      }
      return c.json({ deleted: found !== undefined }, 200, NO_STORE);
    },
  });
}
