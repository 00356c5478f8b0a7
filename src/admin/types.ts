export type KeyProvider = 'openai' | 'anthropic' | 'azure';

/** The settings that a tenant's key may bring along. They override those of the server. */
interface KeyChoices {
  model?: string;
  /** The provider's URL. This and `azureEndpoint` must match the server's `allowedEndpoints`. */
  baseUrl?: string;
  azureEndpoint?: string;
  azureDeploymentName?: string;
  azureApiVersion?: string;
}

/**
 * A key to store. A tenant has one key for each provider, so storing a second replaces the first. An empty
 * optional field counts as absent.
 */
export interface KeyInput extends KeyChoices {
  /** The tenant that the key is for. An admin who manages only one tenant may leave it out. */
  tenantId?: string;
  /** One of the values of `KeyProvider`, in any letter case. */
  provider: string;
  apiKey: string;
  /** The key's id. The default is the id of the key that it replaces, or else a new id. */
  keyId?: string;
}

/** A stored key, without any part of the secret. */
export interface KeySummary extends KeyChoices {
  keyId: string;
  tenantId: string;
  provider: KeyProvider;
  /** When the key was last stored, in ISO 8601. */
  updatedAt: string;
  /** The key's secret has been disabled in Azure Key Vault, so the key cannot be read or used. */
  isDisabled?: boolean;
}

/** Describes how the server answers a tenant who has no key for the server's provider. */
export interface Fallback {
  /**
   * The server's provider. Only a tenant's key for this provider is used, except that a `custom` resolver may
   * use any.
   */
  provider: KeyProvider | 'demo' | 'custom';
  /**
   * Whether the server can answer without a tenant's key. If not, a tenant with no key gets the error
   * `ai-not-configured`.
   */
  available: boolean;
  /**
   * Whether the listed tenant has no key for the server's provider, and so depends on this fallback. A disabled key
   * still counts as a key. The field is absent when all tenants are listed.
   */
  inUse?: boolean;
}

export interface KeyList {
  keys: KeySummary[];
  fallback: Fallback;
}

export interface AdminClientOptions {
  /**
   * The server's `basePath`, with its origin in front if that is not the page's: `/api` or `https://example.com/api`.
   */
  baseUrl: string;
  /** Headers to send with every request, for the server's `admin.authorize` to check. */
  headers?: Record<string, string> | (() => Record<string, string> | Promise<Record<string, string>>);
  fetch?: typeof fetch;
}

/**
 * A client for the server's key routes. A call that fails rejects with an `RteError` whose message can be
 * shown to the user.
 */
export interface AdminClient {
  upsert(entry: KeyInput): Promise<KeySummary>;
  /** Lists a tenant's keys or, without `tenant`, all keys that this admin may see. */
  list(tenant?: string): Promise<KeyList>;
  /** Deletes a key, and resolves to whether it existed. */
  delete(keyId: string): Promise<boolean>;
}
