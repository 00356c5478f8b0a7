import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { anthropicResolver, azureOpenAiResolver, openAiResolver } from '../../../src/server/index.ts';
import { KEY, delta, fails, finish, openStream, startProvider } from '../support/provider.mjs';
import { eventData, startServer } from '../support/servers.mjs';
import * as vendors from '../support/vendors.mjs';

const TOOL = { name: 'crm-find', inputSchema: { type: 'object', properties: { name: { type: 'string' } } } };
const compatible = (options) => openAiResolver({ baseUrl: 'https://llm.example/v1', model: 'm', ...options });
const azure = (options) =>
  azureOpenAiResolver({ endpoint: 'https://acme.example', deploymentName: 'prod', ...options });

/** A resolver in front of a mock vendor. */
async function start(t, create, vendor, options) {
  const { url, requests } = await startProvider(t, vendor);
  return {
    requests,
    resolve: create({ apiKey: KEY, fetch: vendors.towards(url), maxRetries: 0, ...options }),
  };
}

/** One chat message through our server, with these tools on offer. */
async function chat(t, resolve, offered = [TOOL]) {
  const called = [];
  const call = async (name) => (called.push(name), { text: 'Found.', isError: false });
  const tools = { list: async () => offered, call, isSpent: false };
  const server = await startServer(t, { resolver: (request) => resolve({ ...request, tools }) });
  const { response, error, notice } = await eventData(
    await server.stream({ mode: 'chat', prompt: 'Find Acme.' }),
  );
  assert.deepEqual(error, []);
  assert.equal(response[0].message, 'Done.');
  return { called, notices: notice };
}

describe('models', () => {
  it('by default are ones that the vendor still serves', async (t) => {
    const { resolve } = await start(t, openAiResolver, vendors.openAi);
    assert.equal((await resolve({ prompt: 'Hi' })).result, 'Done.');
  });

  it('that were retired give an error that says what to set', async (t) => {
    const retired = vendors.anthropicFails(404, 'not_found_error', 'model: claude-3-haiku');
    const decommissioned = fails(400, {
      message: 'The model `old` has been decommissioned.',
      code: 'model_decommissioned',
    });
    for (const [create, vendor, model, message] of [
      [
        openAiResolver,
        vendors.openAi,
        'gpt-4.1-mini',
        /no model "gpt-4.1-mini".*Set "model" \(RTE_AI_MODEL.*gpt-6-luna/,
      ],
      [anthropicResolver, retired, 'claude-3-haiku', /Set "model".*claude-haiku-5-5/],
      [compatible, decommissioned, 'old', /no model "old".*Set "model"/],
    ]) {
      const { resolve } = await start(t, create, vendor, { model });
      await assert.rejects(resolve({ prompt: 'Hi' }), { code: 'provider-rejected', message });
    }
  });
});

describe('a tool call', () => {
  it('goes to OpenAI through the Responses API, which stores nothing and gets its reasoning back', async (t) => {
    const { resolve, requests } = await start(t, openAiResolver, vendors.openAi, { model: 'gpt-6-sol' });
    assert.deepEqual((await chat(t, resolve)).called, ['crm-find']);
    for (const { url, body } of requests)
      assert.deepEqual([url, body.store, body.tools[0].strict], ['/v1/responses', false, false]);
    assert.equal(requests[1].body.input.find(({ type }) => type === 'reasoning').encrypted_content, 'sealed');
  });

  for (const [name, create, route] of [
    ['Azure', azure, '/openai/v1/responses'],
    ['a gateway', compatible, '/v1/responses'],
  ]) {
    it(`moves to the Responses API for good when ${name} asks for that`, async (t) => {
      const { resolve, requests } = await start(t, create, vendors.openAi);
      await chat(t, resolve);
      await chat(t, resolve);
      assert.deepEqual(
        requests.slice(1).map(({ url, body }) => [url, body.store]),
        Array(4).fill([route, false]),
      );
    });
  }

  for (const [name, create, vendor] of [
    ['Gemini gets its signature back', compatible, vendors.gemini],
    ['DeepSeek gets its reasoning back', compatible, vendors.deepSeek('Let me look.')],
    ['DeepSeek gets even an empty reasoning back', compatible, vendors.deepSeek('')],
    ['Anthropic gets its thinking block back', anthropicResolver, vendors.anthropic],
    ['Groq is spared the reasoning that it refuses', compatible, vendors.groq],
  ]) {
    it(`has a second round: ${name}`, async (t) => {
      assert.deepEqual((await chat(t, (await start(t, create, vendor)).resolve)).called, ['crm-find']);
    });
  }
});

describe('tools that a provider would refuse', () => {
  const branch = (kind, field) => ({
    properties: { kind: { const: kind }, [field]: { type: 'string' } },
    required: ['kind', field],
  });
  const inputSchema = {
    type: 'object',
    $defs: { mail: branch('mail', 'address') },
    oneOf: [branch('id', 'id'), { $ref: '#/$defs/mail' }],
    allOf: [{ properties: { limit: { type: 'number' } }, required: ['limit'] }],
  };

  for (const [name, create, vendor] of [
    ['OpenAI', openAiResolver, vendors.openAi],
    ['Anthropic', anthropicResolver, vendors.anthropic],
  ]) {
    it(`are offered to ${name} with the branches of their schema merged`, async (t) => {
      const { resolve, requests } = await start(t, create, vendor, {
        model: name === 'OpenAI' ? 'gpt-6-sol' : undefined,
      });
      assert.deepEqual(await chat(t, resolve, [{ ...TOOL, inputSchema }]), {
        called: ['crm-find'],
        notices: [],
      });
      const [{ description, input_schema, parameters = input_schema }] = requests[0].body.tools;
      assert.deepEqual(Object.keys(parameters.properties), ['limit', 'kind', 'id', 'address']);
      assert.deepEqual(parameters.properties.kind, { anyOf: [{ const: 'id' }, { const: 'mail' }] });
      assert.deepEqual(parameters.required, ['limit', 'kind']);
      assert.match(description, /"oneOf"/);
    });
  }

  it('are left out by name, and the others stay', async (t) => {
    const { resolve } = await start(t, openAiResolver, vendors.openAi, { model: 'gpt-6-sol' });
    const bad = { name: 'crm.bad', inputSchema: { type: 'object', properties: { ids: { type: 'array' } } } };
    const { called, notices } = await chat(t, resolve, [bad, TOOL]);
    assert.deepEqual(
      [called, notices.map(({ code, toolName }) => [code, toolName])],
      [['crm-find'], [['tool-left-out', 'crm.bad']]],
    );
  });

  it('are 128 at most, and the writer is told', async (t) => {
    const { resolve } = await start(t, openAiResolver, vendors.openAi, { model: 'gpt-6-sol' });
    const { notices } = await chat(
      t,
      resolve,
      Array.from({ length: 130 }, (_tool, at) => ({ ...TOOL, name: `t${at}` })),
    );
    assert.match(notices[0].message, /without the last 2\..*"allowedTools"/);
  });
});

describe('limits', () => {
  const words = (count) => Array.from({ length: count }, (_word, at) => `word${at % 7 ? '' : ','}`).join(' ');

  it('a prompt that Ollama cut in silence is an error, and one that it read is not', async (t) => {
    const { resolve } = await start(t, compatible, vendors.ollama);
    for (const source of [words(2500), `Wide ${'-'.repeat(9000)}`])
      assert.equal((await resolve({ source })).result, 'Done.');
    for (const source of [words(20_000), words(3500), '語'.repeat(20_000)])
      await assert.rejects(resolve({ source }), {
        code: 'text-too-long',
        message: /2,050 tokens.*OLLAMA_CONTEXT_LENGTH/,
      });
  });

  it('Groq is asked for less, from then on, and only a text that is too long is blamed', async (t) => {
    const { resolve, requests } = await start(t, compatible, vendors.groq, { model: 'openai/gpt-oss-20b' });
    assert.equal((await resolve({ source: 'Just three words' })).result, 'Done.');
    await resolve({ source: 'Just three words' });
    assert.deepEqual(
      requests.map(({ body }) => body.max_tokens < 4000),
      [false, true, true],
    );
    await assert.rejects(resolve({ source: words(9000) }), { code: 'text-too-long' });
  });

  for (const [name, create, ping, rest] of [
    [
      "Anthropic's pings",
      anthropicResolver,
      'event: ping\ndata: {"type":"ping"}\n\n',
      vendors.anthropicEvents({ text: 'Done.' }),
    ],
    ["a gateway's comments", compatible, ': keep-alive\n\n', [delta('Done.'), finish()]],
  ]) {
    it(`${name} are not silence`, async (t) => {
      const thinks = (response) => {
        openStream(response);
        const timer = setInterval(() => response.write(ping), 20);
        setTimeout(() => (clearInterval(timer), response.end(rest.join(''))), 1000);
      };
      const { resolve } = await start(t, create, thinks, { timeout: 700 });
      assert.equal((await resolve({ prompt: 'Hi' })).result, 'Done.');
    });
  }
});

describe('an error keeps its cause, and is not tried again', () => {
  const { anthropicFails, geminiFails } = vendors;
  const tooLarge =
    'Request too large for gpt-6-luna in organization org-1 on tokens per min (TPM): Limit 30000, Requested 342389.';
  const cases = {
    "in Gemini's list": [
      compatible,
      geminiFails(400, 'Unknown name "seed".'),
      'provider-rejected',
      /It said: Unknown name "seed"/,
    ],
    "for Gemini's wrong key": [
      compatible,
      geminiFails(400, 'Please pass a valid API key'),
      'provider-auth',
      /valid API key/,
    ],
    "for Anthropic's spend limit": [
      anthropicResolver,
      anthropicFails(429, 'rate_limit_error', 'Paused.', { error_code: 'enforced_spend_limit_reached' }),
      'provider-quota',
      /spending limit/,
    ],
    "for a workspace's own limit": [
      anthropicResolver,
      anthropicFails(400, 'invalid_request_error', 'You have reached your specified API usage limits.'),
      'provider-quota',
      /spending limit/,
    ],
    "for OpenAI's request too large": [
      openAiResolver,
      fails(429, { message: tooLarge, code: 'rate_limit_exceeded' }),
      'text-too-long',
      /Limit 30000/,
    ],
  };
  for (const [name, [create, vendor, code, message]] of Object.entries(cases)) {
    it(name, async (t) => {
      const { resolve, requests } = await start(t, create, vendor, { maxRetries: 2 });
      await assert.rejects(resolve({ source: 'word '.repeat(40_000) }), { code, message });
      assert.equal(requests.length, 1);
    });
  }
});
