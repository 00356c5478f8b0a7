export type KeyProvider = 'openai' | 'anthropic' | 'azure';

interface KeyChoices {
  model?: string;
  /** Must match the server's `allowedEndpoints`, as must `azureEndpoint`. */
  baseUrl?: string;
  azureEndpoint?: string;
  azureDeploymentName?: string;
  azureApiVersion?: string;
}

/** A tenant has one key for each provider, so a second one replaces the first. An empty field counts as absent. */
export interface KeyInput extends KeyChoices {
  /** May be left out by an admin of one tenant. */
  tenantId?: string;
  /** A `KeyProvider`, in any letter case. */
  provider: string;
  apiKey: string;
  /** Default: that of the key it replaces, or a new one. */
  keyId?: string;
}

/** A stored key, without any part of the secret. */
export interface KeySummary extends KeyChoices {
  keyId: string;
  tenantId: string;
  provider: KeyProvider;
  /** ISO 8601. */
  updatedAt: string;
  /** It was switched off in Azure Key Vault, so it cannot be read or used. */
  isDisabled?: boolean;
}

/** What answers a tenant who has no key for the server's provider. */
export interface Fallback {
  /** The server's provider. Only a key for it is used, except that a `custom` resolver may use any. */
  provider: KeyProvider | 'demo' | 'custom';
  /** `false`: the server has no key of its own, so such a tenant gets `ai-not-configured`. */
  available: boolean;
  /** Whether the listed tenant is such a tenant. Absent when all tenants are listed. */
  inUse?: boolean;
}

export interface KeyList {
  keys: KeySummary[];
  fallback: Fallback;
}

export interface AdminClientOptions {
  /** The server's `basePath`, such as `/api` or `https://example.com/api`. */
  baseUrl: string;
  /** Sent with every request, for `admin.authorize` to read. */
  headers?: Record<string, string> | (() => Record<string, string> | Promise<Record<string, string>>);
  fetch?: typeof fetch;
}

/** Each call rejects with an `RteError` whose message is fit to be shown. */
export interface AdminClient {
  upsert(entry: KeyInput): Promise<KeySummary>;
  /** Without `tenant`: all that this admin may see. */
  list(tenant?: string): Promise<KeyList>;
  /** Resolves to whether there was such a key. */
  delete(keyId: string): Promise<boolean>;
}
