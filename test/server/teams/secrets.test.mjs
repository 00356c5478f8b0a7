import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { run, startServe } from '../support/cli.mjs';
import { folderWith } from '../support/folder.mjs';
import { fails, says, startProvider } from '../support/provider.mjs';
import { startRedis } from '../support/redis.mjs';
import { suggestion } from '../support/review.mjs';

// Every secret here starts with this, so that one search finds any of them.
const MARK = 'c0nfidential';
const bearer = (token) => ({ headers: { authorization: `Bearer ${token}` } });

function filesIn(folder) {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true });
  return entries
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => readFileSync(join(parentPath, name), 'latin1'));
}

describe('a secret', () => {
  for (const place of ['a file', 'Redis']) {
    it(`is in no response, log line or file, with the vault in ${place}`, async (t) => {
      const quotesKey = (response) =>
        fails(401, { message: `Bad key ${response.req.headers.authorization.slice(7)}` })(response);
      const provider = await startProvider(t, says('Hi'), quotesKey);
      const redis = place === 'Redis' ? await startRedis(t) : undefined;
      const variables = {
        RTE_AI_API_KEY: `${MARK}-server-key`,
        RTE_AI_SECRET: `${MARK}-vault-secret`,
        RTE_AI_ADMIN_TOKEN: `${MARK}-admin-token`,
        RTE_AI_BASE_URL: provider.url,
        RTE_AI_MODEL: 'm',
        RTE_AI_DATA_DIR: folderWith(t),
        RTE_AI_REDIS_URL: redis?.url ?? '',
      };
      const tenants = { acme: `${MARK}-acme-token`, globex: `${MARK}-globex-token` };
      const server = await startServe(t, variables, { tenants });
      const admin = bearer(variables.RTE_AI_ADMIN_TOKEN);
      const entry = { tenantId: 'acme', provider: 'openai', apiKey: `${MARK}-acme-key` };
      const store = (body) => server.send('/ai/vault/keys', body, admin);

      const responses = [
        await store(entry),
        await store({ ...entry, apiKey: `${MARK} with a space` }),
        await store({ ...entry, baseUrl: `https://llm.example/${MARK}` }),
        await store(`{"apiKey":${MARK}}`),
        await fetch(`${server.base}/ai/vault/keys`, admin),
        await server.post({ prompt: 'Hi' }, bearer(tenants.acme)),
        await server.post({ prompt: 'Hi' }, bearer(tenants.acme)),
        await server.post({ prompt: 'Hi' }, bearer(tenants.globex)),
        await server.stream({ prompt: 'Hi' }, bearer(tenants.acme)),
        await server.send('/ai/ledger', { key: 'doc', suggestions: [suggestion('a')] }, bearer(tenants.acme)),
        await server.health(bearer(tenants.acme).headers),
      ];
      assert.equal(
        responses.map(({ status }) => status).join(),
        '200,400,403,400,200,200,502,502,200,200,200',
      );
      const bodies = await Promise.all(responses.map(async (one) => [...one.headers] + (await one.text())));
      assert.match(bodies[6] + bodies[7], /Bad key \[hidden\].*Bad key \[hidden\]/);
      server.child.kill('SIGTERM');
      const { errors: log } = await server.ended;
      assert.match(log, /AiKeyStored/);
      const files = filesIn(redis?.folder ?? variables.RTE_AI_DATA_DIR);
      assert.match(files.join(), /acme/);
      for (const text of [...bodies, log, ...files]) assert.doesNotMatch(text, /c0nfid|redis-password/);
    });
  }
});

describe('serve with a vault', () => {
  it('does not start under a wrong secret, and starts under a new one when told the old', async (t) => {
    const fixture = readFileSync(new URL('../fixtures/vault-v1.json', import.meta.url), 'utf8');
    const folder = folderWith(t, { 'vault.json': fixture });
    const variables = { RTE_AI_DATA_DIR: folder, RTE_AI_SECRET: 'another-secret-entirely' };
    const { code, errors } = await run(t, ['serve', '--port', '0'], {}, variables).ended;
    assert.equal(code, 1);
    assert.match(
      errors,
      /^rte-ai-editor: The key vault was encrypted under another secret.*\(vault-wrong-secret\)\n$/,
    );
    assert.deepEqual(filesIn(folder), [fixture]);
    await startServe(t, { ...variables, RTE_AI_PREVIOUS_SECRET: 'the-secret-of-the-fixture' });
    assert.equal((await (await startServe(t, variables)).health()).status, 200);
  });
});
