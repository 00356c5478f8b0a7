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

/** Where a shipped vault keeps its entries. A slot is one tenant's place for one provider. */
interface Shelf {
  get(slot: string): Promise<StoredEntry | undefined>;
  all(): Promise<StoredEntry[]>;
  /** Without an entry, it empties the slot. */
  put(slot: string, entry?: StoredEntry): Promise<void>;
}

/** What all shipped vaults can do. */
export interface ManagedVault {
  getKey(query: KeyQuery): Promise<VaultEntry | undefined>;
  /** Replaces the tenant's key for that provider, if there is one. */
  upsert(entry: VaultEntry): Promise<KeySummary>;
  list(tenantId?: string): Promise<KeySummary[]>;
  /** Resolves to whether there was such a key, of that tenant if one is named. */
  delete(keyId: string, tenantId?: string): Promise<boolean>;
}

export const slotOf = ({ tenantId, provider }: Pick<VaultEntry, 'tenantId' | 'provider'>) =>
  JSON.stringify([tenantId, provider.toLowerCase()]);

export function vaultOn(shelf: Shelf): ManagedVault {
  async function list(tenantId?: string): Promise<KeySummary[]> {
    const entries = await (tenantId === undefined
      ? shelf.all()
      : Promise.all(KEY_PROVIDERS.map((provider) => shelf.get(slotOf({ tenantId, provider })))));
    return entries
      .filter((entry) => entry !== undefined)
      .map(summaryOf)
      .sort((a, b) => (slotOf(a) < slotOf(b) ? -1 : 1));
  }

  return {
    list,
    async getKey(query) {
      const entry = await shelf.get(slotOf(query));
      // Not a miss: the server's own key would pay for a tenant who has one.
      if (!entry?.isDisabled) return structuredClone(entry);
      throw new RteError(
        'key-disabled',
        "This tenant's key is disabled in the vault. Enable, replace or delete it.",
      );
    },
    async upsert(given) {
      const entry = checkEntry(given);
      const stored = { ...entry, keyId: await keyIdFor(entry, list), updatedAt: new Date().toISOString() };
      await shelf.put(slotOf(stored), stored);
      return summaryOf(stored);
    },
    async delete(keyId, tenantId) {
      const found = (await list(tenantId)).find((entry) => entry.keyId === keyId);
      if (found) await shelf.put(slotOf(found));
      return found !== undefined;
    },
  };
}
