// The logic that all built-in vaults share. Each vault supplies only the storage of its entries.

import { RteError } from '../../protocol/errors.js';
import {
  KEY_PROVIDERS,
  type KeyQuery,
  type KeySummary,
  type VaultEntry,
  checkEntry,
  keyIdFor,
  summaryOf,
} from './vault.js';

export type StoredEntry = VaultEntry & KeySummary;

/**
 * The storage behind a built-in vault. Entries are kept by slot, which is a string that names one tenant and
 * one provider.
 */
interface VaultStorage {
  get(slot: string): Promise<StoredEntry | undefined>;
  all(): Promise<StoredEntry[]>;
  /** Stores an entry in a slot, or empties the slot if no entry is given. */
  put(slot: string, entry?: StoredEntry): Promise<void>;
}

/** The methods that every built-in vault has. */
export interface ManagedVault {
  getKey(query: KeyQuery): Promise<VaultEntry | undefined>;
  /** Stores a key. It replaces the tenant's key for the same provider, if there is one. */
  upsert(entry: VaultEntry): Promise<KeySummary>;
  list(tenantId?: string): Promise<KeySummary[]>;
  /**
   * Deletes a key, and resolves to whether it existed. With `tenantId`, only a key of that tenant is deleted.
   */
  delete(keyId: string, tenantId?: string): Promise<boolean>;
}

export const slotOf = ({ tenantId, provider }: Pick<VaultEntry, 'tenantId' | 'provider'>) =>
  JSON.stringify([tenantId, provider.toLowerCase()]);

export function vaultOn(storage: VaultStorage): ManagedVault {
  async function list(tenantId?: string): Promise<KeySummary[]> {
    const entries = await (tenantId === undefined
      ? storage.all()
      : Promise.all(KEY_PROVIDERS.map((provider) => storage.get(slotOf({ tenantId, provider })))));
    return entries
      .filter((entry) => entry !== undefined)
      .map(summaryOf)
      .sort((a, b) => (slotOf(a) < slotOf(b) ? -1 : 1));
  }

  return {
    list,
    async getKey(query) {
      const entry = await storage.get(slotOf(query));
      // A disabled key is an error, not a missing key. Otherwise the server's own key would pay for a tenant
      // who has one.
      if (!entry?.isDisabled) return structuredClone(entry);
      throw new RteError(
        'key-disabled',
        "This tenant's key is disabled in the vault. Enable, replace or delete it.",
      );
    },
    async upsert(given) {
      const entry = checkEntry(given);
      const stored = { ...entry, keyId: await keyIdFor(entry, list), updatedAt: new Date().toISOString() };
      await storage.put(slotOf(stored), stored);
      return summaryOf(stored);
    },
    async delete(keyId, tenantId) {
      const found = (await list(tenantId)).find((entry) => entry.keyId === keyId);
      if (found) await storage.put(slotOf(found));
      return found !== undefined;
    },
  };
}
