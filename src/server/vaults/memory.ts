import { type ManagedVault, type StoredEntry, slotOf, vaultOn } from './shelf.js';
import { type VaultEntry, checkEntry } from './vault.js';

/** Returns a vault that keeps keys in memory until the process ends. It starts with `entries`. */
export function memoryVault(entries: VaultEntry[] = []): ManagedVault {
  const slots = new Map<string, StoredEntry>();
  for (const entry of entries.map(checkEntry)) {
    const keyId = entry.keyId ?? crypto.randomUUID();
    slots.set(slotOf(entry), { ...entry, keyId, updatedAt: new Date().toISOString() });
  }
  return vaultOn({
    get: (slot) => Promise.resolve(slots.get(slot)),
    all: () => Promise.resolve([...slots.values()]),
    put(slot, entry) {
      if (entry) slots.set(slot, entry);
      else slots.delete(slot);
      return Promise.resolve();
    },
  });
}
