import { createCipheriv, createDecipheriv, randomBytes, scryptSync } from 'node:crypto';
import { z } from 'zod';
import { RteError } from '../../protocol/errors.js';
import type { ManagedVault, StoredEntry } from './shelf.js';

// A sealed entry is `v1.MARK.DATA`. MARK says which secret sealed it. DATA is the nonce, tag and cipher text.
const SEALED = /^v1\.([\w-]+)\.([\w-]+)$/;
const CIPHER = 'aes-256-gcm';
const NONCE_BYTES = 12;
const TAG_BYTES = 16;
const KEY_BYTES = 32;
const MARK_BYTES = 6;

export interface SecretOptions {
  /** At least 16 characters. Make one with `openssl rand -hex 32`. */
  secret: string;
  /** Earlier secrets. Entries under one of them are read, and moved to `secret` by `open`. */
  previousSecrets?: string[];
}

export interface EncryptedVault extends ManagedVault {
  /** Checks every entry, and encrypts under `secret` those that are not. Call it at start-up to fail early. */
  open(): Promise<void>;
}

export const vaultSecret = z.string().trim().min(16, 'expected at least 16 characters');
export const secretOptions = { secret: vaultSecret, previousSecrets: z.array(vaultSecret).default([]) };

/** Slow on purpose, in case the secret is a phrase that could be guessed. */
function derive(secret: string) {
  const bytes = scryptSync(secret, 'rte-ai-editor vault v1', KEY_BYTES + MARK_BYTES, {
    N: 16_384,
    r: 8,
    p: 1,
  });
  return { key: bytes.subarray(0, KEY_BYTES), mark: bytes.subarray(KEY_BYTES).toString('base64url') };
}

export const damagedVault = (problem: string) =>
  new RteError('vault-damaged', `${problem}. Nothing was changed. Restore it from a backup.`);

interface Sealer {
  seal(slot: string, entry: StoredEntry): string;
  unseal(slot: string, sealed: string): StoredEntry;
  /** The same entry under the current secret. It is checked even if it is under that already. */
  renew(slot: string, sealed: string): string;
}

/** Encrypts a whole entry, bound to its slot, so that neither its endpoint nor its tenant can be swapped. */
export function createSealer({ secret, previousSecrets }: Required<SecretOptions>): Sealer {
  const current = derive(secret);
  const known = [current, ...previousSecrets.map(derive)];
  const tagged = { authTagLength: TAG_BYTES };

  function seal(slot: string, entry: StoredEntry): string {
    const nonce = randomBytes(NONCE_BYTES);
    const cipher = createCipheriv(CIPHER, current.key, nonce, tagged).setAAD(Buffer.from(slot));
    const body = Buffer.concat([cipher.update(JSON.stringify(entry)), cipher.final()]);
    return `v1.${current.mark}.${Buffer.concat([nonce, cipher.getAuthTag(), body]).toString('base64url')}`;
  }

  function unseal(slot: string, sealed: string): StoredEntry {
    const [, mark, data = ''] = SEALED.exec(sealed) ?? [];
    const key = known.find((own) => own.mark === mark)?.key;
    if (mark && !key) {
      throw new RteError(
        'vault-wrong-secret',
        'The key vault was encrypted under another secret. Nothing was changed. Give the right one, or list it as a previous secret.',
      );
    }
    try {
      const bytes = Buffer.from(data, 'base64url');
      const decipher = createDecipheriv(CIPHER, key!, bytes.subarray(0, NONCE_BYTES), tagged)
        .setAAD(Buffer.from(slot))
        .setAuthTag(bytes.subarray(NONCE_BYTES, NONCE_BYTES + TAG_BYTES));
      const body = Buffer.concat([
        decipher.update(bytes.subarray(NONCE_BYTES + TAG_BYTES)),
        decipher.final(),
      ]);
      return JSON.parse(body.toString()) as StoredEntry;
    } catch {
      throw damagedVault('An entry of the key vault is damaged, or was moved from another tenant');
    }
  }

  function renew(slot: string, sealed: string): string {
    const entry = unseal(slot, sealed);
    return sealed.startsWith(`v1.${current.mark}.`) ? sealed : seal(slot, entry);
  }

  return { seal, unseal, renew };
}
