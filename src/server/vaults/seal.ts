// Encrypts vault entries with AES-256-GCM, under a key that is derived from the vault's secret. An encrypted
// entry is called sealed.

import { createCipheriv, createDecipheriv, randomBytes, scryptSync } from 'node:crypto';
import { z } from 'zod';
import { RteError } from '../../protocol/errors.js';
import type { ManagedVault, StoredEntry } from './shelf.js';

// A sealed entry has the form `v1.MARK.DATA`. MARK identifies the secret that sealed it. DATA is the nonce,
// the authentication tag and the ciphertext, in base64url.
const SEALED = /^v1\.([\w-]+)\.([\w-]+)$/;
const CIPHER = 'aes-256-gcm';
const NONCE_BYTES = 12;
const TAG_BYTES = 16;
const KEY_BYTES = 32;
const MARK_BYTES = 6;

export interface SecretOptions {
  /** The secret that encrypts the keys, of at least 16 characters. Make one with `openssl rand -hex 32`. */
  secret: string;
  /**
   * Secrets that were used before. Entries encrypted with them can still be read, and `open` re-encrypts
   * those with `secret`.
   */
  previousSecrets?: string[];
}

export interface EncryptedVault extends ManagedVault {
  /**
   * Checks that every entry can be decrypted, and re-encrypts those that use a previous secret. Call it at
   * start-up to find a wrong secret early.
   */
  open(): Promise<void>;
}

export const vaultSecret = z.string().trim().min(16, 'expected at least 16 characters');
export const secretOptions = { secret: vaultSecret, previousSecrets: z.array(vaultSecret).default([]) };

/**
 * Derives the encryption key and its mark from a secret. scrypt is deliberately slow, in case the secret is a
 * phrase that could be guessed.
 */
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
  /**
   * Returns the entry sealed with the current secret. It throws for a damaged entry, even one that already
   * uses that secret.
   */
  renew(slot: string, sealed: string): string;
}

/**
 * Returns the functions that encrypt and decrypt entries. The whole entry is encrypted and its slot is
 * authenticated with it, so nobody can change its endpoint or copy it to another tenant.
 */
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
    const key = known.find((candidate) => candidate.mark === mark)?.key;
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
