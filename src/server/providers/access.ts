import { createHash } from 'node:crypto';
import type { FoundKey, KeyProvider } from '../vaults/vault.js';
import type { Connection } from './connection.js';
import { isReasoningModel } from './default-models.js';
import type { ResolverSettings } from './options.js';

const MOST_REMEMBERED = 500;

/** What differs between the shipped resolvers. */
export interface Vendor<Settings extends ResolverSettings> {
  /** Whose keys it takes from a vault. */
  keyProvider: KeyProvider;
  connect: (settings: Settings) => Connection;
  /** What a key chooses, beyond `model` and `baseUrl`. */
  choicesOf?: (key: FoundKey, settings: Settings) => Partial<Settings>;
}

/** One way to a model, with what has been learned about it. */
export interface Access {
  connection: Connection;
  settings: ResolverSettings;
  reasons: boolean;
  /** Its last reply ended a reasoning block that it had not opened. */
  startsInReasoning?: boolean;
  /** The tokens that a call may have, as the provider last stated them. Plans and settings change, so it lapses. */
  stated?: { tokens: number; until: number };
}

/** Returns a function that gives the access for a tenant's key or, without one, the server's own. */
export function createAccesses<Settings extends ResolverSettings>(vendor: Vendor<Settings>, own: Settings) {
  function accessWith(settings: Settings): Access {
    const connection = vendor.connect(settings);
    return { connection, settings, reasons: isReasoningModel(connection.model) };
  }

  const fallback = accessWith(own);
  const remembered = new Map<string, Access>();

  return (key?: FoundKey): Access => {
    if (!key) return fallback;
    const name = createHash('sha256').update(JSON.stringify(key)).digest('base64');
    // The tenant's key always stands in for the server's, even if it is empty.
    const { apiKey, model = own.model, baseUrl = own.baseUrl } = key;
    const access =
      remembered.get(name) ?? accessWith({ ...own, model, baseUrl, ...vendor.choicesOf?.(key, own), apiKey });
    if (remembered.size >= MOST_REMEMBERED) remembered.clear();
    remembered.set(name, access);
    return access;
  };
}
