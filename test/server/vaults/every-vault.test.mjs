import assert from 'node:assert/strict';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { azureKeyVault, fileVault, memoryVault, redisVault } from '../../../src/server/index.ts';
import { startKeyVault } from '../support/azure.mjs';
import { folderWith } from '../support/folder.mjs';
import { KEY, says, startWithProvider } from '../support/provider.mjs';
import { startRedis } from '../support/redis.mjs';
import { as, byHeader } from '../support/servers.mjs';

const secret = 'a-secret-for-the-tests';
const VAULTS = {
  memoryVault: () => memoryVault(),
  fileVault: (t) => fileVault({ path: join(folderWith(t), 'new', 'vault.json'), secret }),
  async redisVault(t) {
    const vault = redisVault({ url: (await startRedis(t)).url, secret });
    t.after(() => vault.close());
    return vault;
  },
  azureKeyVault: async (t) => azureKeyVault((await startKeyVault(t)).options),
};
const entry = (tenantId, fields) => ({
  tenantId,
  provider: 'openai',
  apiKey: `key-${tenantId.length}`,
  ...fields,
});

for (const [name, create] of Object.entries(VAULTS)) {
  describe(name, () => {
    async function start(t) {
      const vault = await create(t);
      const keyOf = async (tenantId, provider = 'openai') =>
        (await vault.getKey({ tenantId, provider }))?.apiKey;
      return { vault, keyOf };
    }

    it('gives back all that was stored, and lists all but the key', async (t) => {
      const { vault } = await start(t);
      assert.deepEqual(await vault.list(), []);
      const shown = {
        ...{ tenantId: 'acme', provider: 'azure', keyId: 'k1', model: 'm', baseUrl: 'https://a.example/v1' },
        ...{ azureEndpoint: 'https://b.example', azureDeploymentName: 'd', azureApiVersion: '2024-10-21' },
      };
      const summary = await vault.upsert({ ...shown, provider: 'AZURE', apiKey: ' private\n' });
      assert.deepEqual(summary, { ...shown, updatedAt: new Date(summary.updatedAt).toISOString() });
      assert.deepEqual([await vault.list(), await vault.list('acme')], [[summary], [summary]]);
      assert.deepEqual(await vault.getKey({ tenantId: 'acme', provider: 'Azure' }), {
        ...summary,
        apiKey: 'private',
      });
    });

    it('keeps tenants and providers apart, however alike their names', async (t) => {
      const { vault, keyOf } = await start(t);
      const tenants = ['acme', 'ACME', 'acme:openai', 'a","b', '__proto__', '語', '\ud800', '\ud801'];
      await Promise.all(tenants.map((tenant, at) => vault.upsert(entry(tenant, { apiKey: `key-${at}` }))));
      for (const [at, tenant] of tenants.entries()) assert.equal(await keyOf(tenant), `key-${at}`);
      assert.deepEqual([await keyOf('acme', 'anthropic'), await keyOf('other')], [undefined, undefined]);
      assert.deepEqual([(await vault.list()).length, (await vault.list('acme')).length], [tenants.length, 1]);
    });

    it('replaces, deletes and adds again, each with effect at once', async (t) => {
      const { vault, keyOf } = await start(t);
      const { keyId } = await vault.upsert(entry('acme', { apiKey: 'one', model: 'm' }));
      assert.equal(await keyOf('acme'), 'one');
      const replaced = await vault.upsert(entry('acme', { apiKey: 'two', model: '' }));
      assert.deepEqual([replaced.keyId, replaced.model, await keyOf('acme')], [keyId, undefined, 'two']);
      assert.deepEqual([await vault.delete(keyId), await vault.delete(keyId)], [true, false]);
      assert.deepEqual([await keyOf('acme'), await vault.list()], [undefined, []]);
      await vault.upsert(entry('acme', { apiKey: 'three' }));
      assert.equal(await keyOf('acme'), 'three');
    });

    it("lets no tenant take or delete another's key by its id", async (t) => {
      const { vault, keyOf } = await start(t);
      await vault.upsert(entry('acme', { keyId: 'k1', apiKey: 'one' }));
      await assert.rejects(vault.upsert(entry('globex', { keyId: 'k1' })), { code: 'key-id-taken' });
      assert.deepEqual([await vault.delete('k1', 'globex'), await keyOf('acme')], [false, 'one']);
    });

    it('names what is wrong with an entry, but not its value', async (t) => {
      const { vault } = await start(t);
      const wrong = {
        provider: 'private',
        apiKey: 'private words',
        baseUrl: 'https://a.example/?key=private',
        tenantId: '',
      };
      for (const [field, value] of [...Object.entries(wrong), ['baseURL', 'private'], ['apiKey', '']]) {
        await assert.rejects(vault.upsert(entry('acme', { [field]: value })), ({ code, message }) => {
          return code === 'invalid-request' && message.includes(field) && !message.includes('private');
        });
      }
      assert.deepEqual(await vault.list(), []);
    });

    it("pays for each tenant's requests with their own key, or else the server's", async (t) => {
      const { vault } = await start(t);
      await vault.upsert(entry('acme', { apiKey: 'acme-key' }));
      const server = await startWithProvider(t, [says('Hi')], {}, { vault, authorize: byHeader });
      for (const tenant of ['acme', 'globex'])
        await server.post({ prompt: 'Hi', tenantId: 'acme' }, as(tenant));
      assert.deepEqual(
        server.requests.map(({ headers }) => headers.authorization),
        ['Bearer acme-key', `Bearer ${KEY}`],
      );
    });
  });
}
