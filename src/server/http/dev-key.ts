import type { Context } from 'hono';
import { RteError } from '../../protocol/errors.js';
import { validate } from '../validate.js';
import { type FoundKey, foundKey } from '../vaults/vault.js';
import type { Env } from './env.js';
import { isLocal } from './guards.js';

/** The endpoint, key and model that a developer's request brings in its headers, if any. */
export function devKeyOf(c: Context<Env>, devMode: boolean): FoundKey | undefined {
  const [baseUrl, apiKey, model] = ['base-url', 'api-key', 'model'].map((name) =>
    c.req.header(`x-rte-ai-${name}`),
  );
  if (!baseUrl && !apiKey && !model) return undefined;
  if (!devMode || !isLocal(c)) {
    throw new RteError(
      'dev-mode-only',
      'A request may bring its own endpoint or key only from this machine, and with "devMode" on.',
    );
  }
  return validate(
    foundKey,
    { baseUrl, apiKey, model, keyId: 'dev' },
    'invalid-request',
    'the X-Rte-Ai headers',
  );
}
