import { createHash } from 'node:crypto';
import { z } from 'zod';
import { RteError, messageOf } from '../../protocol/errors.js';
import { TransientError } from '../errors.js';
import { optionalPeer } from '../optional-peer.js';
import { httpUrl, validate } from '../validate.js';
import { damagedVault } from './seal.js';
import { type ManagedVault, type StoredEntry, slotOf, vaultOn } from './shelf.js';

export interface AzureKeyVaultOptions {
  /** The vault's URL, such as `https://NAME.vault.azure.net`. */
  vaultUrl: string;
  /** A `TokenCredential`. Default: the `DefaultAzureCredential` of `@azure/identity`. */
  credential?: object;
  /** The prefix of every secret's name. Default: `rte-ai-`. */
  prefix?: string;
  /** For how many milliseconds a key that was read from Azure is cached. Default: 60,000. */
  cacheTime?: number;
  /** Options that are passed to the Azure SDK's `SecretClient`. */
  clientOptions?: object;
}

const VERSION = 1;
const DEADLINE = 30_000;
const MOST_CACHED = 10_000;

const anObject = z.custom<object>((value) => Object(value) === value, 'expected an object');
const schema = z.strictObject({
  vaultUrl: httpUrl,
  credential: anObject.optional(),
  prefix: z
    .string()
    .regex(/^[a-z][a-z\d-]{0,40}$/, 'expected small letters, digits and -')
    .default('rte-ai-'),
  cacheTime: z.int().min(0).default(60_000),
  clientOptions: anObject.optional(),
});
const stored = z.object({
  version: z.literal(VERSION),
  /** The entry is `null` after the key has been deleted. */
  entry: z
    .looseObject({
      tenantId: z.string(),
      provider: z.string(),
      apiKey: z.string(),
      keyId: z.string(),
      updatedAt: z.string(),
    })
    .nullable(),
});

async function connect({ vaultUrl, credential, clientOptions }: z.output<typeof schema>) {
  const { SecretClient } = await optionalPeer('@azure/keyvault-secrets', import('@azure/keyvault-secrets'));
  credential ??= new (
    await optionalPeer('@azure/identity', import('@azure/identity'))
  ).DefaultAzureCredential();
  return new SecretClient(
    vaultUrl,
    credential as ConstructorParameters<typeof SecretClient>[1],
    clientOptions,
  );
}

type Client = Awaited<ReturnType<typeof connect>>;
const statusOf = (thrown: unknown) => (thrown as { statusCode?: number }).statusCode;
const isDisabled = (thrown: unknown) =>
  statusOf(thrown) === 403 && /disabled secret/i.test(messageOf(thrown));

type Tags = Partial<Pick<StoredEntry, 'tenantId' | 'provider' | 'keyId' | 'updatedAt'>>;

/** Returns a vault that keeps keys as secrets in Azure Key Vault, one for each tenant and provider. */
export function azureKeyVault(options: AzureKeyVaultOptions): ManagedVault {
  const settings = validate(schema, options, 'invalid-option', 'the options of azureKeyVault');
  const { prefix, cacheTime } = settings;
  // The slot is hashed, because Azure's secret names ignore case and allow few characters. Two tenants could
  // otherwise end up with the same name.
  const nameOf = (slot: string) => prefix + createHash('sha256').update(slot).digest('hex');
  const isOurs = (name: string) => name.startsWith(prefix) && /^[\da-f]{64}$/.test(name.slice(prefix.length));
  const cache = new Map<string, { until: number; entry: Promise<StoredEntry | undefined> }>();
  let connecting: Promise<Client> | undefined;

  async function use<Result>(work: (client: Client, limit: { abortSignal: AbortSignal }) => Promise<Result>) {
    try {
      return await work(await (connecting ??= connect(settings)), {
        abortSignal: AbortSignal.timeout(DEADLINE),
      });
    } catch (thrown) {
      if (thrown instanceof RteError) throw thrown;
      // The SDK's error contains the request, and so the API key. Only its status or name is passed on.
      const label = statusOf(thrown) ?? (thrown as Error).name;
      throw new TransientError(
        'vault-unavailable',
        `Azure Key Vault failed (${label}). Check its URL and access.`,
      );
    }
  }

  const read = (name: string, whose?: Tags) =>
    use(async (client, limit) => {
      let entry;
      try {
        entry = stored.parse(JSON.parse((await client.getSecret(name, limit)).value ?? '')).entry;
      } catch (thrown) {
        if (statusOf(thrown) === 404) return undefined;
        if (isDisabled(thrown)) return disabledEntry(name, { ...(await listed()).get(name), ...whose });
        if (!(thrown instanceof SyntaxError || thrown instanceof z.ZodError)) throw thrown;
      }
      if (entry === null || (entry && nameOf(slotOf(entry)) === name)) return entry ?? undefined;
      throw damagedVault(`The secret ${name} is damaged, or was copied from another tenant`);
    });

  /** Lists the secrets that this vault has created, with the tags of each, by name. */
  const listed = () =>
    use(async (client, limit) => {
      const found = new Map<string, Tags>();
      for await (const { name, tags, updatedOn } of client.listPropertiesOfSecrets(limit))
        if (isOurs(name)) found.set(name, { ...tags, updatedAt: updatedOn?.toISOString() });
      return found;
    });

  /**
   * Describes a disabled secret, whose value cannot be read, from its tags. If it has no tags, it can be
   * described only when the caller supplies its tenant and provider.
   */
  function disabledEntry(name: string, tags: Tags): StoredEntry | undefined {
    const { tenantId = '', provider = '', keyId = name, updatedAt } = tags;
    const entry = { tenantId, provider, keyId, updatedAt, apiKey: '', isDisabled: true } as const;
    return nameOf(slotOf(entry)) === name ? entry : undefined;
  }

  function get(slot: string) {
    const cached = cache.get(slot);
    if (cached && Date.now() < cached.until) return cached.entry;
    if (cache.size >= MOST_CACHED) cache.clear();
    const [tenantId, provider] = JSON.parse(slot) as string[];
    const entry = read(nameOf(slot), { tenantId, provider });
    cache.set(slot, { until: Date.now() + cacheTime, entry });
    entry.catch(() => cache.delete(slot));
    return entry;
  }

  async function all() {
    const entries = [];
    for (const name of (await listed()).keys()) entries.push(await read(name));
    return entries.filter((entry) => entry !== undefined);
  }

  const put = (slot: string, entry?: StoredEntry) =>
    use(async (client, limit) => {
      const name = nameOf(slot);
      const tags = entry && { tenantId: entry.tenantId, provider: entry.provider, keyId: entry.keyId };
      const set = () =>
        client.setSecret(name, JSON.stringify({ version: VERSION, entry: entry ?? null }), {
          ...limit,
          tags,
        });
      // Azure answers 409 while a soft-deleted secret has this name, so that secret is recovered and then
      // overwritten. It was emptied before it was deleted, so recovering it brings no old key back.
      await set().catch(async (thrown: unknown) => {
        if (statusOf(thrown) !== 409) throw thrown;
        await (await client.beginRecoverDeletedSecret(name, limit)).pollUntilDone(limit);
        await set();
      });
      if (!entry) await (await client.beginDeleteSecret(name, limit)).pollUntilDone(limit);
    }).finally(() => cache.delete(slot));

  return vaultOn({ get, all, put });
}
