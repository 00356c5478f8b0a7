import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { inspect } from 'node:util';
import { azureKeyVault } from '../../../src/server/index.ts';
import { optionalPeer } from '../../../src/server/optional-peer.ts';
import { startKeyVault } from '../support/azure.mjs';

const ACME = { tenantId: 'acme', provider: 'openai', apiKey: 'private-key' };

describe('azureKeyVault', () => {
  it('reuses an answer for 60 seconds', async (t) => {
    const { stub, options } = await startKeyVault(t);
    const [vault, elsewhere] = [azureKeyVault(options), azureKeyVault(options)];
    t.mock.timers.enable({ apis: ['Date'], now: Date.now() });
    assert.deepEqual(await Promise.all([vault.getKey(ACME), vault.getKey(ACME)]), [undefined, undefined]);
    assert.equal(stub.reads, 1);
    await elsewhere.upsert(ACME);
    t.mock.timers.tick(59_999);
    assert.equal(await vault.getKey(ACME), undefined);
    t.mock.timers.tick(1);
    assert.equal((await vault.getKey(ACME)).apiKey, 'private-key');
  });

  it('fails without showing the key, and does not remember the failure', async (t) => {
    const { stub, options } = await startKeyVault(t);
    const vault = azureKeyVault(options);
    await vault.upsert(ACME);
    stub.failsWith = 403;
    for (const use of [() => vault.getKey(ACME), () => vault.upsert(ACME)]) {
      await assert.rejects(
        use,
        (error) => /failed \(403\)/.test(error.message) && !/private/.test(inspect(error)),
      );
    }
    stub.failsWith = undefined;
    assert.equal((await vault.getKey(ACME)).apiKey, 'private-key');
  });

  it('lists, replaces and deletes around a disabled secret, and does not use it', async (t) => {
    const { stub, options } = await startKeyVault(t);
    const vault = azureKeyVault({ ...options, cacheTime: 0 });
    const { keyId } = await vault.upsert(ACME);
    const [name] = stub.secrets.keys();
    await vault.upsert({ ...ACME, tenantId: 'globex' });
    const states = async (tenant) => (await vault.list(tenant)).map((key) => [key.tenantId, key.isDisabled]);

    stub.disabled.add(name);
    assert.deepEqual(await states(), [
      ['acme', true],
      ['globex', undefined],
    ]);
    await assert.rejects(vault.getKey(ACME), { code: 'key-disabled' });
    assert.equal((await vault.upsert({ ...ACME, apiKey: 'new-key' })).keyId, keyId);
    assert.equal((await vault.getKey(ACME)).apiKey, 'new-key');

    stub.disabled.add(name);
    assert.equal(await vault.delete(keyId), true);
    assert.equal(await vault.getKey(ACME), undefined);

    // As the first release stored it.
    await vault.upsert(ACME);
    stub.tags.delete(name);
    stub.disabled.add(name);
    assert.deepEqual([await states(), await states('acme')], [[['globex', undefined]], [['acme', true]]]);
    await assert.rejects(vault.getKey(ACME), { code: 'key-disabled' });
    assert.equal(await vault.delete((await vault.list('acme'))[0].keyId, 'acme'), true);
  });

  it("opens format 1, leaves other secrets alone, and refuses another tenant's copy", async (t) => {
    const { stub, options } = await startKeyVault(t);
    const vault = azureKeyVault({ ...options, cacheTime: 0 });
    await vault.upsert({ ...ACME, tenantId: 'globex' });
    const [ofGlobex] = stub.secrets.keys();
    const entry = { ...ACME, keyId: 'k1', updatedAt: '2026-01-02T03:04:05.000Z' };
    const value = JSON.stringify({ version: 1, entry });
    stub.secrets
      .set('rte-ai-744e336b3a7a2f5e37d77578bca51af3187ce7dc2585b26b093d3cc7db0b0417', value)
      .set('database-password', 'other');
    assert.deepEqual([await vault.getKey(ACME), (await vault.list()).length], [entry, 2]);
    stub.secrets.set(ofGlobex, value);
    await assert.rejects(vault.getKey({ ...ACME, tenantId: 'globex' }), { code: 'vault-damaged' });
  });
});

describe('an optional package that is missing', () => {
  it('is named, with the way to install it', async () => {
    await assert.rejects(optionalPeer('absent', import('./absent.mjs')), {
      code: 'package-missing',
      message: /Run: npm install absent$/,
    });
  });
});
