// Keeps one connection to the provider for each API key, together with what has been learned about its model.

import { createHash } from 'node:crypto';
import type { FoundKey, KeyProvider } from '../vaults/vault.js';
import type { Api, Connection } from './connection.js';
import { isReasoningModel } from './default-models.js';
import type { ResolverSettings } from './options.js';

const MOST_REMEMBERED = 500;

/** The parts in which the built-in resolvers for OpenAI, Anthropic and Azure differ. */
export interface Vendor<Settings extends ResolverSettings> {
  /** The provider under which a tenant's key is looked up in the vault. */
  keyProvider: KeyProvider;
  connect: (settings: Settings) => Connection;
  /** Returns the further settings that a tenant's key overrides, besides `model` and `baseUrl`. */
  choicesOf?: (key: FoundKey, settings: Settings) => Partial<Settings>;
}

/** A connection to a model with one API key, and what earlier requests have shown about that model. */
export interface ModelAccess {
  connection: Connection;
  /** The API on which the last call succeeded, if any has. */
  api?: Api;
  settings: ResolverSettings;
  /** The model is known to reason before it answers, so its replies need a higher token limit. */
  reasons: boolean;
  /**
   * The model's last reply had a `</think>` with no opening tag, so its next reply is expected to start with
   * reasoning.
   */
  startsInReasoning?: boolean;
  /**
   * The context limit that the provider last stated, and when to forget it. It expires because
   * plans and settings change.
   */
  statedLimit?: { tokens: number; until: number };
  /** Until when no tools are offered, because the provider has said that the model takes none. */
  lacksToolsUntil?: number;
}

/**
 * Returns a function that gives the model access for a tenant's key, or for the server's own key when called
 * without one.
 */
export function createAccesses<Settings extends ResolverSettings>(
  vendor: Vendor<Settings>,
  serverSettings: Settings,
) {
  function accessWith(settings: Settings): ModelAccess {
    const connection = vendor.connect(settings);
    return { connection, settings, reasons: isReasoningModel(connection.model) };
  }

  const fallback = accessWith(serverSettings);
  const remembered = new Map<string, ModelAccess>();

  return (key?: FoundKey): ModelAccess => {
    if (!key) return fallback;
    const name = createHash('sha256').update(JSON.stringify(key)).digest('base64');
    // The tenant's `apiKey` always replaces the server's, even if it is empty. The server's key must never be
    // sent to a tenant's endpoint.
    const { apiKey, model = serverSettings.model, baseUrl = serverSettings.baseUrl } = key;
    const access =
      remembered.get(name) ??
      accessWith({ ...serverSettings, model, baseUrl, ...vendor.choicesOf?.(key, serverSettings), apiKey });
    if (remembered.size >= MOST_REMEMBERED) remembered.clear();
    remembered.set(name, access);
    return access;
  };
}
