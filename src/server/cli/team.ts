import { join } from 'node:path';
import { TransientError } from '../errors.js';
import { regexFilter } from '../filters/regex-filter.js';
import type { AiServerOptions } from '../options.js';
import { lmdbStore } from '../stores/lmdb.js';
import { redisStore } from '../stores/redis.js';
import { fileVault } from '../vaults/file.js';
import { redisVault } from '../vaults/redis.js';
import type { Settings } from './settings.js';
import { tokenAuthorizer } from './token.js';

/** A wrong secret or a damaged file stops the start. Redis may well come up later, so that only warns. */
async function openVault({ secret, previousSecret, redisUrl: url, dataDir }: Settings) {
  if (!secret) return undefined;
  const secrets = { secret, previousSecrets: previousSecret ? [previousSecret] : [] };
  if (!url) {
    const vault = fileVault({ ...secrets, path: join(dataDir, 'vault.json') });
    return vault.open().then(() => vault);
  }
  const vault = redisVault({ ...secrets, url });
  await vault.open().catch(async (error: unknown) => {
    // A rotation that was skipped unnoticed would lose every key once the old secret is thrown away.
    if (error instanceof TransientError && !previousSecret)
      return console.warn(`rte-ai-editor: ${error.message}`);
    await vault.close();
    throw error;
  });
  return vault;
}

/** The options that say who may call, with whose key, and where reviews are kept. */
export async function teamOptions(settings: Settings): Promise<AiServerOptions> {
  const { token, tenants, adminToken, redisUrl, dataDir, filters } = settings;
  const tokens = { ...(token && { default: token }), ...tenants };
  const isAdmin = adminToken && tokenAuthorizer({ admin: adminToken });
  return {
    authorize: Object.keys(tokens).length ? tokenAuthorizer(tokens) : undefined,
    admin: isAdmin ? { authorize: (request) => isAdmin(request) !== null } : undefined,
    filters: filters.length ? [regexFilter(filters)] : [],
    store: redisUrl ? redisStore({ url: redisUrl }) : lmdbStore({ directory: dataDir }),
    vault: await openVault(settings),
  };
}
