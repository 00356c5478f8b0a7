import { readFile, realpath, stat } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { z } from 'zod';
import { decodeSettings } from '../../html/encoding.js';
import { RteError } from '../../protocol/errors.js';
import { makeDataDir } from '../data-dir.js';
import { systemFailure } from '../errors.js';
import { validate } from '../validate.js';
import { hasCode, replaceFile, withLock } from '../safe-file.js';
import {
  type EncryptedVault,
  type SecretOptions,
  createSealer,
  damagedVault,
  secretOptions,
} from './seal.js';
import { slotOf, vaultOn } from './shelf.js';

export interface FileVaultOptions extends SecretOptions {
  path: string;
}

const FORMAT = 'rte-ai-editor-vault';
const VERSION = 1;

const fileOptions = z.strictObject({ ...secretOptions, path: z.string().min(1) });
const heading = z.object({ format: z.literal(FORMAT), version: z.number() });
const body = z.object({
  entries: z.array(z.object({ tenantId: z.string(), provider: z.string(), sealed: z.string() })),
});

/** The encrypted entries by slot. A slot names one tenant and one provider. */
type Slots = Map<string, string>;

function parse(text: string, name: string): Slots {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    throw damagedVault(`The key vault ${name} is ${text.trim() ? 'not valid JSON' : 'empty'}`);
  }
  const version = heading.safeParse(json).data?.version;
  if (version && version > VERSION) {
    throw new RteError(
      'vault-damaged',
      `The key vault ${name} has a newer format (${version}). Update the package.`,
    );
  }
  const entries = version === VERSION && body.safeParse(json).data?.entries;
  if (!entries) throw damagedVault(`${name} is damaged, or is not a key vault`);
  return new Map(entries.map((entry) => [slotOf(entry), entry.sealed]));
}

function serialize(slots: Slots): string {
  const entries = Array.from(slots, ([slot, sealed]) => {
    const [tenantId, provider] = JSON.parse(slot) as string[];
    return { tenantId, provider, sealed };
  });
  return `${JSON.stringify({ format: FORMAT, version: VERSION, entries }, null, 2)}\n`;
}

/** Returns a vault that keeps encrypted keys in one file. Several processes on one machine can share it. */
export function fileVault(options: FileVaultOptions): EncryptedVault {
  const settings = validate(fileOptions, options, 'invalid-option', 'the options of fileVault');
  const path = resolve(settings.path);
  const sealer = createSealer(settings);
  let latest: { stamp: string; slots: Slots } | undefined;

  function fail(thrown: unknown): never {
    throw thrown instanceof RteError ? thrown : systemFailure('vault-unavailable', 'The key vault', thrown);
  }

  /**
   * Reads the file, or reuses the last result if the file is unchanged. Every entry is decrypted as a check,
   * so that a file with any damage is never overwritten.
   */
  async function read({ isForWriting = false } = {}): Promise<Slots> {
    try {
      const { ino, size, ctimeNs } = await stat(path, { bigint: true });
      const stamp = [ino, size, ctimeNs].join();
      if (latest?.stamp === stamp && !isForWriting) return latest.slots;
      const slots = parse(decodeSettings(await readFile(path)), basename(path));
      slots.forEach((sealed, slot) => sealer.unseal(slot, sealed));
      latest = { stamp, slots };
      return slots;
    } catch (thrown) {
      return hasCode(thrown, 'ENOENT') ? new Map() : fail(thrown);
    }
  }

  async function change(edit: (slots: Slots) => void): Promise<void> {
    await makeDataDir(dirname(path));
    // A symbolic link is resolved first. The file is replaced by a rename, which would otherwise replace the
    // link and leave the real file unchanged.
    const target = await realpath(path).catch(() => path);
    await withLock(target, async () => {
      const old = await read({ isForWriting: true });
      const slots = new Map(Array.from(old, ([slot, sealed]) => [slot, sealer.renew(slot, sealed)]));
      edit(slots);
      await replaceFile(target, serialize(slots));
      latest = undefined;
    });
  }

  return {
    ...vaultOn({
      async get(slot) {
        const sealed = (await read()).get(slot);
        return sealed === undefined ? undefined : sealer.unseal(slot, sealed);
      },
      all: async () => Array.from(await read(), ([slot, sealed]) => sealer.unseal(slot, sealed)),
      put: (slot, entry) =>
        change((slots) => (entry ? slots.set(slot, sealer.seal(slot, entry)) : slots.delete(slot))).catch(
          fail,
        ),
    }),
    async open() {
      const isOutOfDate = [...(await read())].some(([slot, sealed]) => sealer.renew(slot, sealed) !== sealed);
      if (isOutOfDate) await change(() => {}).catch(fail);
    },
  };
}
