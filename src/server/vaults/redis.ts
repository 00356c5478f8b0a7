import { z } from 'zod';
import { RedisLink } from '../redis-link.js';
import { type RedisOptions, redisOptions } from '../redis-options.js';
import { validate } from '../validate.js';
import { type EncryptedVault, type SecretOptions, createSealer, secretOptions } from './seal.js';
import { vaultOn } from './shelf.js';

export interface RedisVaultOptions extends RedisOptions, SecretOptions {}

const schema = z.strictObject({ ...redisOptions, ...secretOptions });

/**
 * A compare-and-set for re-encrypting an entry. It must not bring back a key that someone has replaced or
 * deleted since it was read.
 */
const REPLACE_IF_SAME = `
if redis.call('HGET', KEYS[1], ARGV[1]) == ARGV[2] then redis.call('HSET', KEYS[1], ARGV[1], ARGV[3]) end`;

/** Returns a vault that keeps encrypted keys in one Redis hash, so that several instances can share them. */
export function redisVault(options: RedisVaultOptions): EncryptedVault & { close(): Promise<void> } {
  const settings = validate(schema, options, 'invalid-option', 'the options of redisVault');
  const redis = new RedisLink(settings.url, 'vault-unavailable');
  const sealer = createSealer(settings);
  const hash = `${settings.prefix}v1:vault`;
  const sealedEntries = async () => Object.entries(await redis.run((client) => client.hGetAll(hash)));
  const all = async () => (await sealedEntries()).map(([slot, sealed]) => sealer.unseal(slot, sealed));

  return {
    ...vaultOn({
      all,
      async get(slot) {
        const sealed = await redis.run((client) => client.hGet(hash, slot));
        return sealed === null ? undefined : sealer.unseal(slot, sealed);
      },
      async put(slot, entry) {
        // All entries are decrypted first. That throws on an instance with the wrong secret, which must not
        // add entries that the others cannot read.
        await all();
        await redis.run((client) =>
          entry ? client.hSet(hash, slot, sealer.seal(slot, entry)) : client.hDel(hash, slot),
        );
      },
    }),
    async open() {
      const renewals = (await sealedEntries()).map(([slot, old]) => [slot, old, sealer.renew(slot, old)]);
      for (const renewal of renewals.filter(([, old, renewed]) => old !== renewed)) {
        await redis.script(REPLACE_IF_SAME, [hash], renewal);
      }
    },
    close: () => redis.close(),
  };
}
