import assert from 'node:assert/strict';
import {
  lstatSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { fileVault, redisVault } from '../../../src/server/index.ts';
import { folderWith } from '../support/folder.mjs';
import { inRedis, startRedis } from '../support/redis.mjs';

const [OLD, NEW] = ['the-secret-of-the-fixture', 'another-secret-entirely'];
const FIXTURE = readFileSync(new URL('../fixtures/vault-v1.json', import.meta.url), 'utf8');
const ACME = { tenantId: 'acme', provider: 'openai' };
const NEWCOMER = { tenantId: 'initech', provider: 'openai', apiKey: 'initech-private-key' };
const HASH = 'rte-ai:v1:vault';

/** Each starts a vault's storage with these sealed entries, and can open it and show what it holds. */
const PLACES = {
  fileVault(t, entries) {
    const text = JSON.stringify({ ...JSON.parse(FIXTURE), entries });
    const path = join(folderWith(t, { 'vault.json': text }), 'vault.json');
    return { vault: (options) => fileVault({ path, ...options }), stored: () => readFileSync(path, 'utf8') };
  },
  async redisVault(t, entries) {
    const redis = await startRedis(t);
    const fields = entries.flatMap(({ tenantId, provider, sealed }) => [
      `["${tenantId}","${provider}"]`,
      sealed,
    ]);
    await inRedis(redis, ['HSET', HASH, ...fields]);
    return {
      vault(options) {
        const vault = redisVault({ url: redis.url, ...options });
        t.after(() => vault.close());
        return vault;
      },
      stored: async () => JSON.stringify(await inRedis(redis, ['HGETALL', HASH])),
    };
  },
};

async function assertRefusesAll(vault, code) {
  for (const use of [
    () => vault.open(),
    () => vault.getKey(ACME),
    () => vault.upsert(NEWCOMER),
    () => vault.delete('k2'),
  ]) {
    await assert.rejects(use, { code });
  }
}

for (const [name, place] of Object.entries(PLACES)) {
  describe(`${name}'s encryption`, () => {
    const [acme, globex] = JSON.parse(FIXTURE).entries;

    it('opens format 1, and stores nothing readable', async (t) => {
      const { vault, stored } = await place(t, [acme, globex]);
      const { apiKey, model, keyId } = await vault({ secret: OLD }).getKey(ACME);
      assert.deepEqual([apiKey, model, keyId], ['acme-fixture-key', 'gpt-4.1', 'k1']);
      await vault({ secret: OLD }).upsert(NEWCOMER);
      const decoded = (await stored()).replace(/[\w-]{60,}/g, (data) =>
        Buffer.from(data, 'base64url').toString(),
      );
      assert.match(decoded, /initech/);
      assert.doesNotMatch(decoded, new RegExp(`private-key|fixture-key|${OLD}`));
    });

    it('refuses a wrong secret, and changes nothing', async (t) => {
      const { vault, stored } = await place(t, [acme, globex]);
      const before = await stored();
      await assertRefusesAll(vault({ secret: NEW }), 'vault-wrong-secret');
      assert.equal(await stored(), before);
    });

    it('refuses an entry that was changed, cut or moved from another tenant', async (t) => {
      const flipped = acme.sealed.replace(/(?<=.{60})./, (letter) => (letter === 'A' ? 'B' : 'A'));
      for (const sealed of [flipped, acme.sealed.slice(0, 30), 'rubbish', globex.sealed]) {
        const { vault, stored } = await place(t, [{ ...acme, sealed }, globex]);
        const before = await stored();
        await assertRefusesAll(vault({ secret: OLD }), 'vault-damaged');
        assert.equal(await stored(), before);
      }
    });

    it('moves to a new secret, after which the old one is of no use', async (t) => {
      const { vault } = await place(t, [acme, globex]);
      const before = await vault({ secret: OLD }).list();
      await vault({ secret: NEW, previousSecrets: [OLD] }).open();
      assert.deepEqual(await vault({ secret: NEW }).list(), before);
      await assert.rejects(vault({ secret: OLD }).getKey(ACME), { code: 'vault-wrong-secret' });
    });

    it('loses no write of two instances at once, and each sees the other', async (t) => {
      const { vault } = await place(t, [acme]);
      const both = [vault({ secret: OLD }), vault({ secret: OLD })];
      await Promise.all(
        Array.from({ length: 12 }, (_, at) => both[at % 2].upsert({ ...NEWCOMER, tenantId: `t${at}` })),
      );
      assert.equal((await both[0].list()).length, 13);
      await both[1].delete('k1');
      assert.equal(await both[0].getKey(ACME), undefined);
    });
  });
}

describe("a vault's file", () => {
  function start(t, content) {
    const folder = folderWith(t, { 'vault.json': content });
    const path = join(folder, 'vault.json');
    return { folder, path, vault: fileVault({ path, secret: OLD }) };
  }

  it('is never written over when it is damaged, foreign or newer', async (t) => {
    for (const content of [
      '',
      FIXTURE.slice(0, 200),
      '{}',
      '[]',
      FIXTURE.replace('"version": 1', '"version": 2'),
    ]) {
      const { vault, path, folder } = start(t, content);
      await assertRefusesAll(vault, 'vault-damaged');
      assert.deepEqual([readFileSync(path, 'utf8'), readdirSync(folder)], [content, ['vault.json']]);
    }
  });

  it('may have been saved by a Windows editor', async (t) => {
    const { vault } = start(t, Buffer.from(`\ufeff${FIXTURE.replaceAll('\n', '\r\n')}`, 'utf16le'));
    assert.equal((await vault.list()).length, 2);
  });

  it('is replaced whole and private, through a link, and despite the lock of a dead process', async (t) => {
    const { folder, path } = start(t, FIXTURE);
    const link = join(folder, 'link.json');
    symlinkSync(path, link);
    mkdirSync(`${path}.lock`);
    utimesSync(`${path}.lock`, 0, 0);
    const { ino } = statSync(path);
    await fileVault({ path: link, secret: OLD }).upsert(NEWCOMER);
    assert.notEqual(statSync(path).ino, ino);
    assert.deepEqual([statSync(path).mode & 0o777, lstatSync(link).isSymbolicLink()], [0o600, true]);
    assert.deepEqual(readdirSync(folder), ['link.json', 'vault.json']);
  });

  it('is read again once it is mended', async (t) => {
    const { vault, path } = start(t, '{');
    await assert.rejects(vault.open(), /vault\.json is not valid JSON/);
    writeFileSync(path, FIXTURE);
    assert.equal((await vault.getKey(ACME)).keyId, 'k1');
  });

  it('needs a long secret', () => {
    assert.throws(
      () => fileVault({ path: 'a', secret: 'short' }),
      /"secret": expected at least 16 characters/,
    );
  });
});
