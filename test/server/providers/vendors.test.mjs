import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { isStringKey } from '../../../src/i18n/index.ts';
import { anthropicResolver, azureOpenAiResolver, openAiResolver } from '../../../src/server/index.ts';
import { pdfOf } from '../support/files.mjs';
import {
  KEY,
  delta,
  fails,
  finish,
  frame,
  openStream,
  startProvider,
  streams,
} from '../support/provider.mjs';
import { eventData, startServer } from '../support/servers.mjs';
import { longArticle } from '../support/small-model.mjs';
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

  it('moves to the Responses API for good when a gateway asks for that', async (t) => {
    const { resolve, requests } = await start(t, compatible, vendors.openAi);
    await chat(t, resolve);
    await chat(t, resolve);
    assert.deepEqual(
      requests.slice(1).map(({ url, body }) => [url, body.store]),
      Array(4).fill(['/v1/responses', false]),
    );
  });

  for (const [name, create, vendor] of [
    ['Gemini gets its signature back', compatible, vendors.gemini],
    ['DeepSeek gets its reasoning back', compatible, vendors.deepSeek('Let me look.')],
    ['DeepSeek gets even an empty reasoning back', compatible, vendors.deepSeek('')],
    ['Anthropic gets its thinking block back', anthropicResolver, vendors.anthropic],
    ['OpenRouter gets its reasoning details back, in whole blocks', compatible, vendors.openRouter],
    [
      'Azure gets its reasoning back, whatever the deployment is called',
      (options) => azure({ ...options, timeout: 5000 }),
      vendors.azure(),
    ],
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

describe('a model without tools', () => {
  for (const [name, status, message] of [
    ['Ollama', 400, 'registry.ollama.ai/library/gemma3:4b does not support tools'],
    ['OpenRouter', 404, 'No endpoints found that support tool use. Try disabling "crm-find".'],
    ['Groq', 400, '`tool calling` is not supported with this model'],
    ['Gemini', 400, 'Function calling is not enabled for models/gemma-3-27b-it'],
    ['vLLM', 400, '"auto" tool choice requires --enable-auto-tool-choice and --tool-call-parser to be set'],
    ['llama.cpp', 500, 'tools param requires --jinja flag'],
  ]) {
    it(`on ${name} answers without them, says so each time, and is asked for them once`, async (t) => {
      const vendor = (response, { tools }) =>
        (tools ? fails(status, { message }) : vendors.completes({ text: 'Done.' }))(response);
      const { resolve, requests } = await start(t, compatible, vendor);
      for (const { notices } of [await chat(t, resolve), await chat(t, resolve)]) {
        assert.deepEqual(
          notices.map(({ code }) => code),
          ['tools-unsupported'],
        );
        assert.ok(
          isStringKey(`chatNote.${notices[0].code}`),
          'The chat shows a notice calmly only if it has a label.',
        );
      }
      assert.deepEqual(
        requests.map(({ body }) => /tool/i.test(JSON.stringify(body))),
        [true, false, false],
      );
      assert.deepEqual((await chat(t, resolve, [])).notices, []);
    });
  }

  it('is not assumed from another complaint about a tool', async (t) => {
    const { resolve, requests } = await start(
      t,
      compatible,
      fails(400, { message: 'tools: names must be unique' }),
    );
    const tools = { list: async () => [TOOL] };
    await assert.rejects(resolve({ mode: 'chat', prompt: 'Hi', tools }), /names must be unique/);
    assert.equal(requests.length, 1);
  });
});

describe("Claude's thinking blocks", () => {
  const reads = ['s1', 's100', 's200', 's300', 's400'].map((from) => ['read_document', { from, to: 's600' }]);
  for (const [name, canDrop] of [
    ['are dropped by Anthropic', true],
    ['are left out for a gateway that cannot drop them', false],
  ]) {
    it(`${name} once earlier tool results are trimmed`, async (t) => {
      const vendor = vendors.boundClaude(reads, { canDrop });
      const { resolve, requests } = await start(t, anthropicResolver, vendor, { contextTokens: 16_000 });
      assert.equal(
        (await resolve({ mode: 'chat', prompt: 'Who?', segments: longArticle(100) })).message,
        'Done.',
      );
      const last = JSON.stringify(requests.at(-1).body.messages);
      assert.match(last, /left out to make room/);
      assert.deepEqual(
        [last.includes('"signature"'), requests.length === reads.length + 1],
        [canDrop, canDrop],
      );
    });
  }
});

describe('Azure', () => {
  const attachments = [{ name: 'plan.pdf', type: 'application/pdf', data: pdfOf() }];
  const ASK = { mode: 'chat', prompt: 'Read it.', source: 'Our garden.' };

  it('reads a PDF with a deployment that does not reason, at the temperature that was set', async (t) => {
    for (const deploymentName of ['prod', 'gpt-6-by-name-only']) {
      const { resolve, requests } = await start(t, azure, vendors.azure({ reasons: false }), {
        deploymentName,
      });
      assert.equal((await resolve({ ...ASK, attachments })).message, 'Done.');
      if (deploymentName === 'prod') assert.equal(requests.at(-1).body.temperature, 0.4);
      requests.length = 0;
      await resolve(ASK);
      assert.equal(requests.length, 1);
    }
  });

  it('moves to chat completions for good in a region without the Responses API', async (t) => {
    const { resolve, requests } = await start(
      t,
      azure,
      vendors.azure({ reasons: false, hasResponses: false }),
    );
    await resolve(ASK);
    await assert.rejects(resolve({ ...ASK, attachments }), { code: 'attachment-unsupported' });
    const chatPath = '/openai/deployments/prod/chat/completions';
    assert.deepEqual(
      requests.map(({ url }) => url),
      ['/openai/v1/responses', chatPath, chatPath],
    );
  });

  it('stays on the Responses API after a request that neither API takes', async (t) => {
    const missing = fails(404, { code: 'DeploymentNotFound', message: 'The API deployment does not exist.' });
    const { url, requests } = await startProvider(t, missing, missing, vendors.azure({ reasons: false }));
    const resolve = azure({ apiKey: KEY, endpoint: url });
    await assert.rejects(resolve(ASK), /no model "prod".*"deploymentName"/);
    await resolve(ASK);
    assert.equal(requests.at(-1).url, '/openai/v1/responses');
  });

  it('drops a limit that is too high for the deployment, and stays on the Responses API', async (t) => {
    const { url, requests } = await startProvider(
      t,
      fails(400, { message: 'Too large.', param: 'max_output_tokens' }),
      vendors.responds({ text: 'Done.' }),
    );
    await azure({ apiKey: KEY, endpoint: url })(ASK);
    assert.deepEqual(
      [requests[1].url, requests[1].body.max_output_tokens],
      ['/openai/v1/responses', undefined],
    );
  });

  it('caches explicitly once a deployment has billed a write to the cache', async (t) => {
    const usage = {
      input_tokens: 2000,
      output_tokens: 7,
      input_tokens_details: { cache_write_tokens: 1900 },
    };
    const { resolve, requests } = await start(t, azure, vendors.azure({ usage }), { timeout: 5000 });
    await resolve(ASK);
    await resolve(ASK);
    assert.deepEqual(
      [requests[0], requests[1]].map(({ body }) => body.prompt_cache_options),
      [undefined, { mode: 'explicit' }],
    );
  });
});

describe('autocomplete', () => {
  const TYPED = { mode: 'complete', source: 'The garden opens' };
  const settingIn = ({ body }) => body.reasoning?.effort ?? body.reasoning_effort ?? body.thinking?.type;

  for (const [create, vendor, model, expected] of [
    [openAiResolver, vendors.openAi, undefined, 'none'],
    [openAiResolver, vendors.openAi, 'gpt-6-astra', 'low'],
    [openAiResolver, vendors.openAi, 'gpt-5-mini', 'minimal'],
    [compatible, vendors.openAi, 'openai/gpt-6-luna', 'none'],
    [compatible, vendors.openAi, 'llama3.2', undefined],
    [anthropicResolver, vendors.anthropic, undefined, 'disabled'],
  ]) {
    it(`asks ${model ?? `the default of ${create.name}`} for the least reasoning, and a chat does not`, async (t) => {
      const { resolve, requests } = await start(t, create, vendor, { model });
      await resolve(TYPED);
      await resolve({ mode: 'chat', prompt: 'Hi' });
      assert.deepEqual(requests.map(settingIn), [expected, undefined]);
    });
  }

  it('finds the least effort that a model takes, and remembers it', async (t) => {
    const message =
      "Unsupported value: 'none' is not supported with this model. Supported values are: 'low', 'medium', and 'high'.";
    for (const [create, error, expected] of [
      [openAiResolver, { message, param: 'reasoning.effort' }, 'low'],
      [
        compatible,
        { message: 'Reasoning is mandatory for this endpoint and cannot be disabled.' },
        undefined,
      ],
    ]) {
      const vendor = (response, body) =>
        (settingIn({ body }) === 'none' ? fails(400, error) : vendors.openAi)(response, body);
      const { resolve, requests } = await start(t, create, vendor, { model: 'gpt-6-sol' });
      await resolve(TYPED);
      await resolve(TYPED);
      assert.deepEqual(requests.map(settingIn), ['none', expected, expected]);
    }
  });
});

describe('limits', () => {
  it("OpenRouter is asked for a reply that the account's credit covers", async (t) => {
    const withCredit =
      (tokens) =>
      (response, { max_tokens }) => {
        const message = `This request requires more credits, or fewer max_tokens. You requested up to ${max_tokens} tokens, but can only afford ${tokens}.`;
        (max_tokens > tokens ? fails(402, { code: 402, message }) : vendors.completes({ text: 'Done.' }))(
          response,
        );
      };
    assert.equal(
      (await (await start(t, compatible, withCredit(1123))).resolve({ prompt: 'Hi' })).result,
      'Done.',
    );
    await assert.rejects((await start(t, compatible, withCredit(40))).resolve({ prompt: 'Hi' }), {
      code: 'provider-quota',
    });
  });

  it('Gemini is left alone for as long as the body of its 429 says', async (t) => {
    const busy = (retryDelay) =>
      vendors.geminiFails(429, 'You exceeded your current quota.', [
        { '@type': 'type.googleapis.com/google.rpc.RetryInfo', retryDelay },
      ]);
    for (const [vendor, retryAfter] of [
      [busy('37s'), 37],
      [vendors.geminiFails(429, 'Quota exceeded. Please retry in 1m2.5s.'), 62.5],
      [fails(429, vendors.upstream(429, { message: 'Busy', details: [{ retryDelay: '21s' }] })), 21],
    ]) {
      const { resolve, requests } = await start(t, compatible, vendor, { maxRetries: 2 });
      await assert.rejects(resolve({ prompt: 'Hi' }), { code: 'provider-rate-limited', retryAfter });
      assert.equal(requests.length, 1);
    }
    const { url } = await startProvider(t, busy('0.01s'), vendors.gemini);
    assert.equal((await compatible({ apiKey: KEY, baseUrl: url })({ prompt: 'Hi' })).result, 'Done.');
  });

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
    "in OpenRouter's metadata": [
      compatible,
      fails(400, vendors.upstream(400, { message: 'Bad role' })),
      'provider-rejected',
      /It said: Bad role$/,
    ],
    "in OpenRouter's stream": [
      compatible,
      streams(frame({ error: vendors.upstream(400, { message: 'Bad role' }) })),
      'provider-rejected',
      /It said: Bad role$/,
    ],
    'for a context that is exceeded behind OpenRouter': [
      compatible,
      fails(400, vendors.upstream(400, { message: 'prompt is too long: 50000 tokens > 32000 maximum' })),
      'text-too-long',
      /32000 maximum/,
    ],
    "for OpenRouter's moderation": [
      compatible,
      fails(403, {
        code: 403,
        message: 'm requires moderation on Acme. Your input was flagged for "violence".',
        metadata: { reasons: ['violence'], flagged_input: 'our spending limit' },
      }),
      'provider-refused',
      /content filter.*"violence"\.$/,
    ],
    "for the limit of OpenRouter's key": [
      compatible,
      fails(403, { code: 403, message: 'Key limit exceeded (total limit).' }),
      'provider-quota',
      /spending limit/,
    ],
    "for Gemini's daily limit": [
      compatible,
      geminiFails(429, 'Quota exceeded.', [
        { violations: [{ quotaId: 'GenerateRequestsPerDayPerProjectPerModel-FreeTier' }] },
        { retryDelay: '2s' },
      ]),
      'provider-quota',
      /tomorrow/,
    ],
    'for a message that Ollama dropped': [
      compatible,
      fails(500, { message: 'no user query found in messages' }),
      'text-too-long',
      /OLLAMA_CONTEXT_LENGTH/,
    ],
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
