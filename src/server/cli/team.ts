import { createHash, timingSafeEqual } from 'node:crypto';
import { join } from 'node:path';
import { RteError } from '../../protocol/errors.js';
import { httpDocuments } from '../companion/http-documents.js';
import { holderOfSigned } from '../companion/tokens.js';
import type { Documents } from '../documents/documents.js';
import { folderDocuments } from '../documents/folder.js';
import { TransientError } from '../errors.js';
import { regexFilter } from '../filters/regex-filter.js';
import type { AiServerOptions, Authorize } from '../options.js';
import type { Access, User } from '../review/access.js';
import { lmdbStore } from '../stores/lmdb.js';
import { redisStore } from '../stores/redis.js';
import { fileVault } from '../vaults/file.js';
import { redisVault } from '../vaults/redis.js';
import { type Settings, dataDirOf } from './settings.js';

/**
 * Opens the key vault. A wrong secret or a damaged file stops the server from starting. An unreachable Redis only
 * causes a warning, since it may come up later.
 */
async function openVault(settings: Settings) {
  const { secret, previousSecret, redisUrl: url } = settings;
  if (!secret) return undefined;
  const secrets = { secret, previousSecrets: previousSecret ? [previousSecret] : [] };
  if (!url) {
    const vault = fileVault({ ...secrets, path: join(dataDirOf(settings), 'vault.json') });
    return vault.open().then(() => vault);
  }
  const vault = redisVault({ ...secrets, url });
  await vault.open().catch(async (error: unknown) => {
    // While the secret is being rotated, Redis must be reachable. Otherwise the keys would not be re-encrypted, and
    // would be lost with the old secret.
    if (error instanceof TransientError && !previousSecret)
      return console.warn(`rte-ai-editor: ${error.message}`);
    await vault.close();
    throw error;
  });
  return vault;
}

const digest = (text: string) => createHash('sha256').update(text).digest();

const bearerOf = ({ headers }: Request) =>
  /^Bearer +(.+)$/i.exec(headers.get('authorization') ?? '')?.[1] ?? '';

/** Returns a function that finds the holder of the token in a request's `Authorization: Bearer TOKEN` header. */
function tokenHolders<Holder>(holders: [token: string, holder: Holder][]) {
  const known = holders.map(([token, holder]) => ({ holder, expected: digest(token) }));
  return (request: Request): Holder | undefined => {
    const presented = digest(bearerOf(request));
    return known.find(({ expected }) => timingSafeEqual(presented, expected))?.holder;
  };
}

function authorizeOf(settings: Settings): Authorize | undefined {
  const { token, tenants, users, jwtSecret, documents } = settings;
  type Holder = [string, Partial<User> & Pick<User, 'tenantId'>];
  const shared = Object.entries({ ...(token && { default: token }), ...tenants });
  const holders = [
    ...shared.map(([tenantId, token]): Holder => [token, { tenantId, anonymous: true }]),
    ...Object.entries(users).map(([userId, { token, tenant, name }]): Holder => [
      token,
      { tenantId: tenant, userId, name },
    ]),
  ];
  if (!holders.length && !jwtSecret) return undefined;
  const holderOf = tokenHolders(holders);
  return async (request, nodeRequest) => {
    const holder = holderOf(request);
    // A tenant's token is shared by many people, so the client's IP address serves as the user id.
    if (holder) return { userId: nodeRequest?.socket.remoteAddress ?? 'unknown', ...holder };
    const user = jwtSecret ? await holderOfSigned(bearerOf(request), jwtSecret) : undefined;
    // A folder of documents is divided among the tenants of the config file, and another would share theirs.
    return user && (!documents || tenantsOf(settings).includes(user.tenantId)) ? user : undefined;
  };
}

/**
 * Gives each of the config file's `users` their role. Anyone else has used a tenant's shared token, and gets the role
 * `decide`.
 */
function accessOf({ users }: Settings): Access | undefined {
  if (!Object.keys(users).length) return undefined;
  return ({ userId, key }) => {
    if (!Object.hasOwn(users, userId)) return 'decide';
    const { role, roles } = users[userId]!;
    return Object.hasOwn(roles, key) ? roles[key] : role;
  };
}

export function tenantsOf({ token, tenants, users }: Settings): string[] {
  const named = [...Object.keys(tenants), ...Object.values(users).map(({ tenant }) => tenant)];
  return [...new Set(token || !named.length ? ['default', ...named] : named)];
}

/** The tenant for whom a local command works: the one that `--tenant` names, or else the only one. */
export function tenantFor(settings: Settings, tenant: string | undefined): string {
  const tenants = tenantsOf(settings);
  const tenantId = tenant ?? (tenants.length === 1 ? tenants[0]! : 'default');
  if (!tenants.includes(tenantId))
    throw new RteError(
      'invalid-command',
      `Give --tenant one of those in the config file: ${tenants.join(', ')}.`,
    );
  return tenantId;
}

/**
 * The documents at `documentsUrl`, or in the `--documents` folder. With several tenants, each tenant gets only the subfolder that has its
 * name.
 */
export function documentsOf(settings: Settings): Documents | undefined {
  const [{ documents: folder }, tenants] = [settings, tenantsOf(settings)];
  if (settings.documentsUrl) return httpDocuments(settings.documentsUrl, settings.jwtSecret!);
  if (!folder) return undefined;
  if (tenants.length === 1) return folderDocuments(folder);
  // Names that differ only in case would share a folder on a case-insensitive file system.
  const isTaken = (name: string) =>
    tenants.some((other) => other !== name && other.toLowerCase() === name.toLowerCase());
  const unfit = tenants.find((name) => !/^[\p{L}\p{N}](?:[^/\\:]*[^/\\:. ])?$/u.test(name) || isTaken(name));
  if (unfit)
    throw new RteError(
      'invalid-config',
      `The tenant "${unfit}" cannot have a folder of its own name. Rename it.`,
    );
  return { ...folderDocuments(({ tenantId }) => join(folder, tenantId)), id: folder };
}

export const storeOf = (settings: Settings) =>
  settings.redisUrl ? redisStore({ url: settings.redisUrl }) : lmdbStore({ directory: dataDirOf(settings) });

/** The server options for working in a team: authorisation, roles, filters, documents, the store and the key vault. */
export async function teamOptions(settings: Settings): Promise<AiServerOptions> {
  const { adminToken, filters } = settings;
  const isAdmin = adminToken && tokenHolders([[adminToken, true]]);
  return {
    authorize: authorizeOf(settings),
    access: accessOf(settings),
    admin: isAdmin ? { authorize: (request) => isAdmin(request) } : undefined,
    filters: filters.length ? [regexFilter(filters)] : [],
    documents: documentsOf(settings),
    store: storeOf(settings),
    vault: await openVault(settings),
  };
}
