import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { LLMock } from '@copilotkit/aimock';
import { anthropicResolver, azureOpenAiResolver, openAiResolver } from '../../../src/server/index.ts';
import { KEY, PROOFREAD, PROOFREAD_REPLY, PROOFREAD_SEGMENTS } from '../support/provider.mjs';
import { failureOf, readEvents, startServer } from '../support/servers.mjs';

const mock = new LLMock({ host: '127.0.0.1', port: 0, chunkSize: 3, logLevel: 'silent' });
mock.onMessage('Read teh', {
  content: PROOFREAD_REPLY,
  usage: { prompt_tokens: 30, completion_tokens: 9, input_tokens: 30, output_tokens: 9 },
});
mock.onMessage('Too long', { content: '<segment id="s1">Half a', finishReason: 'length' });
mock.onMessage('Cut off', { content: PROOFREAD_REPLY }, { truncateAfterChunks: 14, latency: 2 });
mock.onMessage('Wrong key', {
  error: { message: `Incorrect key: ${KEY}`, type: 'authentication_error' },
  status: 401,
});

/** Notes each request as it was meant for the vendor, and delivers it to the mock. */
function toMock(sent) {
  return (url, init) => {
    sent.push({ url, headers: Object.fromEntries(new Headers(init.headers)), body: JSON.parse(init.body) });
    const { pathname, search } = new URL(url);
    return fetch(mock.url + pathname + search, init);
  };
}

const chatBody = { temperature: 0.4, max_tokens: 500, stream: true, stream_options: { include_usage: true } };
const KINDS = {
  openai: {
    create: (options) => openAiResolver(options),
    url: 'https://api.openai.com/v1/responses',
    credentials: { authorization: `Bearer ${KEY}` },
    body: {
      model: 'gpt-6-luna',
      max_output_tokens: 500,
      stream: true,
      store: false,
      include: ['reasoning.encrypted_content'],
      prompt_cache_options: { mode: 'explicit' },
    },
  },
  anthropic: {
    create: (options) => anthropicResolver(options),
    url: 'https://api.anthropic.com/v1/messages',
    credentials: { 'x-api-key': KEY, 'anthropic-version': '2023-06-01' },
    body: { model: 'claude-haiku-5-5', max_tokens: 500, stream: true },
  },
  azure: {
    create: (options) =>
      azureOpenAiResolver({ ...options, endpoint: 'https://acme.example/', deploymentName: 'writer' }),
    url: 'https://acme.example/openai/v1/responses',
    credentials: { 'api-key': KEY },
    body: {
      model: 'writer',
      temperature: 0.4,
      max_output_tokens: 500,
      stream: true,
      store: false,
      include: ['reasoning.encrypted_content'],
      reasoning: { summary: 'auto' },
    },
  },
  'openai-compatible': {
    create: (options) => openAiResolver({ ...options, baseUrl: 'https://llm.example/v1', model: 'llama3.2' }),
    url: 'https://llm.example/v1/chat/completions',
    credentials: { authorization: `Bearer ${KEY}` },
    body: { ...chatBody, model: 'llama3.2' },
  },
};
const CREDENTIALS = /^(authorization|api-key|x-api-key|anthropic-version|openai-.*)$/;

describe('against aimock', () => {
  before(async () => {
    await mock.start();
    for (const vendor of ['OPENAI', 'ANTHROPIC']) {
      process.env[`${vendor}_API_KEY`] = 'not-ours';
      process.env[`${vendor}_BASE_URL`] = `${mock.url}/not-ours`;
    }
  });
  after(() => mock.stop());

  for (const [provider, kind] of Object.entries(KINDS)) {
    const start = (t, sent = []) =>
      startServer(t, {
        resolver: kind.create({
          apiKey: KEY,
          maxTokens: 500,
          systemSuffix: 'Be brief.',
          fetch: toMock(sent),
        }),
      });

    it(`${provider}: sends the right URL, headers and body, whatever the vendor's variables say`, async (t) => {
      const sent = [];
      await (await start(t, sent)).post(PROOFREAD);
      assert.equal(sent.length, 1);
      const [{ url, headers, body }] = sent;
      const { input, messages = input, system, ...parameters } = body;
      const textOf = (content) => content[0].text ?? content;
      assert.equal(url, kind.url);
      assert.equal(mock.getLastRequest().response.status, 200);
      assert.equal(headers['content-type'], 'application/json');
      assert.deepEqual(
        Object.fromEntries(Object.entries(headers).filter(([name]) => CREDENTIALS.test(name))),
        kind.credentials,
      );
      assert.deepEqual(parameters, kind.body);
      assert.deepEqual(
        messages.map(({ role }) => role),
        system ? ['user'] : [provider === 'openai' ? 'developer' : 'system', 'user'],
      );
      assert.match(textOf(system ?? messages[0].content), /Proofread the text.*Be brief\.$/s);
      assert.equal(
        textOf(messages.at(-1).content),
        '<document>\n<segment id="s1">Title</segment>\n<segment id="s2">Read teh <1>guide</1> &amp; more.</segment>\n</document>',
      );
    });

    it(`${provider}: streams the words, then gives the changed segments and the tokens used`, async (t) => {
      const server = await start(t);
      const { names, text, response } = await readEvents(await server.stream(PROOFREAD));
      assert.match(names.join(), /^(delta,){3,}response,done$/);
      assert.equal(text, 'Read the guide & more.');
      assert.deepEqual(response, {
        segments: PROOFREAD_SEGMENTS,
        finishReason: 'stop',
        usage: { inputTokens: 30, outputTokens: 9 },
      });
      assert.deepEqual(await (await server.post(PROOFREAD)).json(), response);
      assert.deepEqual(await (await server.health()).json(), {
        status: 'ok',
        provider,
        model: kind.body.model,
      });
    });

    it(`${provider}: gives nothing to apply when the reply hit the token limit`, async (t) => {
      const response = await (await start(t)).post({ segments: [{ id: 's1', text: 'Too long' }] });
      const { finishReason, message, result, segments } = await response.json();
      assert.deepEqual([finishReason, message, result, segments], ['length', 'Half a', undefined, undefined]);
    });

    it(`${provider}: reports a connection that breaks mid-reply`, async (t) => {
      const { names, error } = await readEvents(await (await start(t)).stream({ source: 'Cut off' }));
      assert.match(names.join(), /^(delta,)+error$/);
      assert.equal(error.code, 'provider-interrupted');
    });

    it(`${provider}: reports a wrong key without showing it`, async (t) => {
      const { status, code, message } = await failureOf((await start(t)).post({ source: 'Wrong key' }));
      assert.deepEqual([status, code], [502, 'provider-auth']);
      assert.match(message, /Check the key\. It said: Incorrect key: \[hidden\]$/);
    });

    it(`${provider}: does not fall back on the vendor's key variable`, () => {
      assert.throws(() => kind.create({}), { name: 'RteError', code: 'ai-not-configured' });
    });
  }
});
