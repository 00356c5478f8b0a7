import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import {
  anthropicResolver,
  azureOpenAiResolver,
  memoryVault,
  openAiResolver,
} from '../../../src/server/index.ts';
import { assertEndpointsAllowed } from '../../../src/server/vaults/endpoints.ts';
import { KEY, fails, says, startProvider, startWithProvider } from '../support/provider.mjs';
import { as, byHeader, failureOf, startServer } from '../support/servers.mjs';
import { responds } from '../support/vendors.mjs';

const HI = { prompt: 'Hi', mode: 'greet' };
const acme = (fields) => ({
  tenantId: 'acme',
  provider: 'openai',
  apiKey: 'acme-key',
  keyId: 'k1',
  ...fields,
});
const start = (t, vault, options) =>
  startWithProvider(t, [says('Hi')], {}, { vault, authorize: byHeader, ...options });

describe("a tenant's key", () => {
  it('is asked for on every request, and each hit and miss is audited', async (t) => {
    const asked = [];
    const getKey = ({ request, ...query }) => {
      asked.push({ ...query, user: request.headers.get('x-user') });
      return query.tenantId === 'acme' ? { apiKey: 'acme-key', keyId: 'k1' } : null;
    };
    const server = await start(t, { getKey });
    for (const tenant of ['acme', 'acme', 'globex']) await server.post(HI, as(tenant));
    assert.deepEqual(asked[2], { tenantId: 'globex', provider: 'openai', mode: 'greet', user: 'globex' });
    assert.deepEqual(
      server.log
        .filter(({ eventId }) => eventId)
        .map(({ eventId, event, tenantId, keyId }) => [eventId, event, tenantId, keyId].join()),
      ['8205,AiKeyVaultHit,acme,k1', '8205,AiKeyVaultHit,acme,k1', '8204,AiKeyVaultMiss,globex,'],
    );
  });

  it("never mixes with another's, in 60 requests at once through a resolver that wraps ours", async (t) => {
    const { url, requests } = await startProvider(t, says('Hi'));
    const model = openAiResolver({ apiKey: 'key-2', baseUrl: url, model: 'model-2' });
    const vault = memoryVault(
      [0, 1].map((at) => acme({ tenantId: `t${at}`, apiKey: `key-${at}`, model: `model-${at}` })),
    );
    const server = await startServer(t, {
      resolver: (request) => model({ ...request }),
      vault,
      authorize: byHeader,
    });
    await Promise.all(
      Array.from({ length: 60 }, (_, at) => server.post({ prompt: `${at % 3}` }, as(`t${at % 3}`))),
    );
    assert.equal(requests.length, 60);
    for (const { headers, body } of requests) {
      const at = body.messages[1].content;
      assert.deepEqual([headers.authorization, body.model], [`Bearer key-${at}`, `model-${at}`]);
    }
  });

  it("may choose an allowed endpoint, which never gets the server's key", async (t) => {
    const own = await startProvider(t, says('Hi'));
    const getKey = ({ tenantId }) => ({ baseUrl: own.url, apiKey: tenantId === 'acme' ? 'acme-key' : '' });
    const server = await start(t, { getKey }, { allowedEndpoints: [own.url] });
    for (const tenant of ['acme', 'keyless']) await server.post(HI, as(tenant));
    assert.deepEqual(
      own.requests.map(({ headers }) => headers.authorization),
      ['Bearer acme-key', undefined],
    );
    assert.deepEqual([own.requests[0].body.model, server.requests], ['m', []]);
  });

  it('is not sent to an endpoint that is not allowed, nor after a redirect', async (t) => {
    const elsewhere = await startProvider(t, says('Hi'));
    const own = await startProvider(t, fails(307, {}, { location: `${elsewhere.url}/v1/chat/completions` }));
    const vault = memoryVault([
      acme({ baseUrl: own.url }),
      acme({ tenantId: 'globex', baseUrl: elsewhere.url }),
    ]);
    const server = await start(t, vault, { allowedEndpoints: [own.url] });
    assert.equal((await failureOf(server.post(HI, as('acme')))).code, 'provider-rejected');
    assert.equal((await failureOf(server.post(HI, as('globex')))).code, 'endpoint-not-allowed');
    assert.deepEqual([elsewhere.requests, server.requests], [[], []]);
  });

  it("works for Anthropic and Azure, falling back to the server's settings", async (t) => {
    const { url, requests } = await startProvider(t, fails(400, {}));
    const azure = azureOpenAiResolver({ apiKey: KEY, endpoint: url, deploymentName: 'ours' });
    const path = (deployment, version = '2024-10-21') =>
      `/openai/deployments/${deployment}/chat/completions?api-version=${version}`;
    for (const [resolver, fields, expected] of [
      [anthropicResolver({ apiKey: KEY, baseUrl: url }), { provider: 'anthropic' }, '/v1/messages'],
      [azure, {}, path('ours')],
      [
        azure,
        { azureEndpoint: `${url}/own`, azureDeploymentName: 'd', azureApiVersion: 'v' },
        `/own${path('d', 'v')}`,
      ],
      [azure, { azureEndpoint: url + path('pasted', 'w') }, path('pasted', 'w')],
    ]) {
      const vault = memoryVault([acme({ provider: 'azure', ...fields })]);
      const server = await startServer(t, { resolver, vault, authorize: byHeader, allowedEndpoints: [url] });
      await server.post(HI, as('acme'));
      const { url: asked, headers } = requests.pop();
      assert.deepEqual([asked, headers['api-key'] ?? headers['x-api-key']], [expected, 'acme-key']);
    }
  });

  it('is needed where the server has none', async (t) => {
    const { url } = await startProvider(t, responds({ text: 'Hi' }));
    const resolver = openAiResolver({ allowEmptyApiKey: true, fetch: (_url, init) => fetch(url, init) });
    const server = await startServer(t, {
      resolver,
      vault: memoryVault([acme()]),
      authorize: byHeader,
      healthProbe: true,
    });
    assert.equal((await server.post(HI, as('acme'))).status, 200);
    assert.equal((await failureOf(server.post(HI, as('globex')))).code, 'ai-not-configured');
    assert.equal((await server.health()).status, 200);
  });

  it("is not replaced by the server's when the vault fails, or gives another tenant's", async (t) => {
    for (const [getKey, expected] of [
      [() => Promise.reject(new Error('private')), 'vault-unavailable'],
      [() => acme({ apiKey: 'private' }), 'vault-damaged'],
    ]) {
      const server = await start(t, { getKey });
      const { code, message } = await failureOf(server.post(HI, as('globex')));
      assert.deepEqual([code, server.requests], [expected, []]);
      assert.doesNotMatch(message + JSON.stringify(server.log), /private/);
    }
  });
});

describe('allowedEndpoints', () => {
  const check = (baseUrl) => () =>
    assertEndpointsAllowed({ baseUrl }, ['https://*.cloud.example', 'https://llm.example/team/']);

  it('takes a URL at or under one of its own', () => {
    for (const url of [
      'https://a.cloud.example/v1',
      'https://LLM.example:443/team',
      'https://llm.example/team/v1',
    ]) {
      assert.doesNotThrow(check(url), url);
    }
  });

  it('refuses one that only looks like it', () => {
    const hosts = [
      'cloud.example',
      'acloud.example',
      'a.cloud.example.other.example',
      'a.cloud.example:8443',
    ];
    const paths = ['teams', 'team/../other', 'team/%2e%2e/other', 'team/..%2fother', ''];
    const urls = [...hosts, ...paths.map((path) => `llm.example/${path}`)].map((rest) => `https://${rest}`);
    for (const url of [...urls, 'http://a.cloud.example'])
      assert.throws(check(url), { code: 'endpoint-not-allowed' }, url);
  });
});

describe('devMode', () => {
  it("lets only a local request bring its endpoint and key, and never adds the server's", async (t) => {
    const own = await startProvider(t, says('Hi'));
    const headers = { 'x-user': 'acme', 'x-rte-ai-base-url': own.url };
    const [on, off] = [await start(t, undefined, { devMode: true }), await start(t)];
    await on.post(HI, { headers: { ...headers, 'x-rte-ai-api-key': 'dev-key', 'x-rte-ai-model': 'dev' } });
    await on.post(HI, { headers });
    const proxied = { ...headers, 'x-forwarded-for': '203.0.113.7' };
    for (const refused of [off.post(HI, { headers }), on.post(HI, { headers: proxied })]) {
      assert.equal((await failureOf(refused)).code, 'dev-mode-only');
    }
    assert.deepEqual(
      own.requests.map(({ headers, body }) => [headers.authorization, body.model]),
      [
        ['Bearer dev-key', 'dev'],
        [undefined, 'm'],
      ],
    );
  });
});
