import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import express from 'express';
import { createAdminClient } from '../../src/admin/index.ts';
import { createAiServer, memoryVault, openAiResolver } from '../../src/server/index.ts';
import { listen, startServer } from '../server/support/servers.mjs';

const KEY = { provider: 'OpenAI', apiKey: 'private-key' };

function authorize({ headers }) {
  const who = headers.get('x-admin');
  return who === 'root' || (who && { tenantId: who });
}

async function start(t, options) {
  const server = await startServer(t, { vault: memoryVault(), admin: { authorize }, ...options });
  const as = (who) => createAdminClient({ baseUrl: server.base, headers: async () => ({ 'x-admin': who }) });
  return { ...server, as, root: as('root') };
}

describe('the admin client', () => {
  it('adds, lists and deletes keys, and tells when the fallback is in use', async (t) => {
    const resolver = openAiResolver({ allowEmptyApiKey: true });
    const { root, log } = await start(t, { resolver });
    const fallback = { provider: 'openai', available: false };
    const other = await root.upsert({ ...KEY, provider: 'anthropic', tenantId: 'a&b' });
    assert.deepEqual(await root.list('a&b'), { keys: [other], fallback: { ...fallback, inUse: true } });

    const own = await root.upsert({ ...KEY, tenantId: 'a&b', model: 'm', baseUrl: '' });
    assert.deepEqual(Object.keys(own), ['keyId', 'tenantId', 'provider', 'model', 'updatedAt']);
    assert.equal((await root.list('a&b')).fallback.inUse, false);
    assert.deepEqual(await root.list(), { keys: [other, own], fallback });
    assert.deepEqual([await root.delete(own.keyId), await root.delete(own.keyId)], [true, false]);
    assert.deepEqual(
      log.map(({ event }) => event),
      ['AiKeyStored', 'AiKeyStored', 'AiKeyDeleted'],
    );
  });

  it("of one tenant cannot read, change or delete another's key", async (t) => {
    const { as } = await start(t);
    const [acme, globex] = [as('acme'), as('globex')];
    const own = await acme.upsert(KEY);
    assert.deepEqual((await globex.list()).keys, []);
    await assert.rejects(globex.list('acme'), { code: 'forbidden' });
    await assert.rejects(globex.upsert({ ...KEY, tenantId: 'acme' }), { code: 'forbidden' });
    await assert.rejects(globex.upsert({ ...KEY, keyId: own.keyId }), { code: 'key-id-taken' });
    assert.equal(await globex.delete(own.keyId), false);
    for (const use of [() => as('').list(), () => as('').upsert(KEY), () => as('').delete(own.keyId)]) {
      await assert.rejects(use, { code: 'unauthorized' });
    }
    assert.deepEqual((await acme.list()).keys, [own]);
  });

  it('sees no secret and no other tenant, even from a careless vault', async (t) => {
    const entries = [];
    const vault = {
      getKey() {},
      upsert: (entry) => entries.push(entry),
      list: () => entries,
      delete: assert.fail,
    };
    const { as } = await start(t, { vault });
    const { keyId } = await as('acme').upsert(KEY);
    assert.deepEqual((await as('acme').list()).keys, [{ keyId, tenantId: 'acme', provider: 'openai' }]);
    assert.deepEqual([(await as('globex').list()).keys, await as('globex').delete(keyId)], [[], false]);
  });

  it('gets no rights from an answer that names no tenant', async (t) => {
    const { root } = await start(t, { admin: { authorize: () => ({ userId: 'ann' }) } });
    await assert.rejects(root.list(), /expected a string/);
  });

  it('is told what is wrong with an entry', async (t) => {
    const { root } = await start(t);
    await assert.rejects(root.upsert(KEY), {
      name: 'RteError',
      code: 'invalid-request',
      message: /"tenantId"/,
    });
    await assert.rejects(root.upsert({ ...KEY, tenantId: 'a', baseUrl: 'https://llm.example' }), {
      code: 'endpoint-not-allowed',
    });
    assert.deepEqual((await root.list()).keys, []);
  });

  it('works under Express, after its body parser', async (t) => {
    const ai = createAiServer({ vault: memoryVault(), admin: { authorize: () => true }, logger: false });
    const admin = createAdminClient({
      baseUrl: `${await listen(t, express().use(express.json(), ai.nodeHandler))}/api/`,
    });
    const { keyId } = await admin.upsert({ ...KEY, tenantId: 'acme', keyId: 'team:1@eu' });
    assert.equal(await admin.delete(keyId), true);
  });

  it('says so when it is not talking to the key routes', async (t) => {
    await assert.rejects((await start(t, { admin: undefined })).root.list(), {
      code: 'not-found',
      message: /"admin"/,
    });
    const page = await listen(t, (_request, response) => response.end('<p>Sign in</p>'));
    await assert.rejects(createAdminClient({ baseUrl: page }).list(), { code: 'admin-failed' });
    const cut = await listen(t, (_request, response) => response.destroy());
    await assert.rejects(createAdminClient({ baseUrl: cut }).list(), { code: 'admin-unreachable' });
    assert.throws(() => createAiServer({ admin: { authorize } }), /"admin" needs a "vault"/);
  });
});
