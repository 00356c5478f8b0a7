// The interface of a vault, which holds each tenant's API keys, and the validation of its entries.

import { z } from 'zod';
import { RteError } from '../../protocol/errors.js';
import { httpUrl, secret, validate } from '../validate.js';

export const KEY_PROVIDERS = ['openai', 'anthropic', 'azure'] as const;
export type KeyProvider = (typeof KEY_PROVIDERS)[number];

export interface VaultEntry {
  tenantId: string;
  /** `openai`, `anthropic` or `azure`, in any letter case. */
  provider: string;
  apiKey: string;
  keyId?: string;
  model?: string;
  baseUrl?: string;
  azureEndpoint?: string;
  azureDeploymentName?: string;
  azureApiVersion?: string;
}

/** A vault entry without its API key. */
export type KeySummary = Omit<VaultEntry, 'apiKey'> & {
  keyId: string;
  updatedAt?: string;
  /** The key's secret has been disabled in Azure Key Vault, so the key cannot be read or used. */
  isDisabled?: boolean;
};

export interface KeyQuery {
  /** The HTTP request that needs the key. Its body has already been read. */
  request?: Request;
  tenantId: string;
  provider: string;
  mode?: string;
}

type Awaitable<Value> = Value | Promise<Value>;
export type FoundKey = Omit<VaultEntry, 'tenantId' | 'provider'> & Partial<VaultEntry>;

export interface Vault {
  getKey(query: KeyQuery): Awaitable<FoundKey | null | undefined>;
  upsert?(entry: VaultEntry & { keyId: string }): Awaitable<unknown>;
  list?(tenantId?: string): Awaitable<KeySummary[]>;
  delete?(keyId: string, tenantId?: string): Awaitable<unknown>;
  close?(): Awaitable<void>;
}

/**
 * Makes a field optional, and treats `null` and blank strings as absent, because forms send an empty string
 * for a field that was not filled in.
 */
const optional = <Schema extends z.ZodType>(schema: Schema) =>
  z
    .preprocess(
      (value) => (value === null || (typeof value === 'string' && !value.trim()) ? undefined : value),
      schema.optional(),
    )
    .optional();
/** A name that is safe to put into a URL, such as a key's id or an Azure deployment. */
const name = z
  .string()
  .trim()
  .regex(/^\w[\w.:@-]{0,127}$/, 'expected up to 128 letters, digits or any of _ . : @ -');
const endpoint = httpUrl
  .max(1000)
  // Listings show the URL, so its query must not be able to hold a secret.
  .refine(
    (url) => /^(?:\?api-version=[\w.-]*)?$/.test(URL.parse(url)?.search ?? ''),
    'may have no query but api-version',
  );

export const keyProvider = z.string().trim().toLowerCase().pipe(z.enum(KEY_PROVIDERS));

const choices = {
  model: optional(z.string().trim().max(200).regex(/^[^.]/, 'must not start with a dot')),
  baseUrl: optional(endpoint),
  azureEndpoint: optional(endpoint),
  azureDeploymentName: optional(name),
  azureApiVersion: optional(name),
};

/** The schema for what `getKey` returns. It is lenient, because the vault may be the host's own. */
export const foundKey = z.object({
  ...choices,
  tenantId: z.coerce.string().optional(),
  provider: keyProvider.optional(),
  apiKey: secret.default(''),
  keyId: optional(z.coerce.string()),
});

/**
 * The schema for an entry to store. Unknown fields are rejected, because a misspelt `baseUrl` would be
 * ignored and the key sent to the wrong host.
 */
const entry = z.strictObject({
  ...choices,
  tenantId: z.string().trim().min(1).max(200),
  provider: keyProvider,
  apiKey: secret.min(1, 'must not be empty').max(4096),
  keyId: optional(name),
});

export const checkEntry = (value: unknown) => validate(entry, value, 'invalid-request', 'the key entry');

/**
 * Returns the fields of an entry that may be shown. They are picked by name, so that nothing else that a
 * vault returns can leak.
 */
export function summaryOf(entry: KeySummary): KeySummary {
  const { keyId, tenantId, provider, model, baseUrl, updatedAt, isDisabled } = entry;
  const { azureEndpoint, azureDeploymentName, azureApiVersion } = entry;
  const shown = {
    model,
    baseUrl,
    azureEndpoint,
    azureDeploymentName,
    azureApiVersion,
    updatedAt,
    isDisabled,
  };
  const filledIn = Object.entries(shown).filter(([, value]) => value != null);
  return { keyId, tenantId, provider: provider.toLowerCase(), ...Object.fromEntries(filledIn) };
}

/**
 * Returns the id to store an entry under: the one that it states, that of the key it replaces, or a new one.
 * Throws if another key has the stated id.
 */
export async function keyIdFor(
  { tenantId, provider, keyId }: VaultEntry,
  list: (tenantId?: string) => Awaitable<KeySummary[]>,
): Promise<string> {
  const isSamePlace = (other: KeySummary) =>
    other.tenantId === tenantId && other.provider.toLowerCase() === provider;
  const existingId = (await list(tenantId)).find(isSamePlace)?.keyId;
  if (!keyId || keyId === existingId) return existingId ?? crypto.randomUUID();
  if (!(await list()).some((other) => other.keyId === keyId)) return keyId;
  throw new RteError('key-id-taken', 'Another key has this "keyId". Choose another, or leave it out.');
}

export type ManageableVault = Vault & Required<Pick<Vault, 'upsert' | 'list' | 'delete'>>;

export const isManageable = (vault?: Vault): vault is ManageableVault =>
  Boolean(vault?.upsert && vault.list && vault.delete);
