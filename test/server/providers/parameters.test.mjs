import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { anthropicResolver, azureOpenAiResolver, openAiResolver } from '../../../src/server/index.ts';
import {
  KEY,
  PROOFREAD,
  PROOFREAD_REPLY,
  PROOFREAD_SEGMENTS,
  delta,
  fails,
  finish,
  frame,
  says,
  startProvider,
  streams,
} from '../support/provider.mjs';
import { responds } from '../support/vendors.mjs';

/** A model that complains of the first of these parameters that it is sent. */
const refusing = (complaints) => (response, body) => {
  const field = Object.keys(complaints).find((name) => name in body);
  (field ? fails(400, { message: complaints[field], param: field }) : says(PROOFREAD_REPLY))(response);
};

describe('parameters that a model refuses', () => {
  it('are mended for an Azure deployment, for requests in parallel, and remembered', async (t) => {
    const { url, requests } = await startProvider(
      t,
      refusing({
        max_tokens:
          "Unsupported parameter: 'max_tokens' is not supported with this model. Use 'max_completion_tokens' instead.",
        temperature: "Unsupported value: 'temperature' does not support 0.4 with this model.",
        stream_options: 'Unrecognized request argument supplied: stream_options',
      }),
    );
    const resolve = azureOpenAiResolver({
      apiKey: KEY,
      endpoint: url,
      deploymentName: 'prod',
      maxTokens: 900,
    });
    const replies = await Promise.all([resolve(PROOFREAD), resolve(PROOFREAD), resolve(PROOFREAD)]);
    assert.deepEqual(
      replies.map(({ segments }) => segments),
      [PROOFREAD_SEGMENTS, PROOFREAD_SEGMENTS, PROOFREAD_SEGMENTS],
    );

    const before = requests.length;
    await resolve(PROOFREAD);
    assert.equal(requests.length, before + 1);
    const { messages, ...parameters } = requests.at(-1).body;
    assert.equal(messages.length, 2);
    assert.deepEqual(parameters, { model: 'prod', stream: true, max_completion_tokens: 900 });
  });

  it('are left out at once for an OpenAI reasoning model, with no warning printed', async (t) => {
    const warn = t.mock.method(console, 'warn');
    const { url, requests } = await startProvider(t, responds({ text: PROOFREAD_REPLY }));
    await openAiResolver({ apiKey: KEY, model: 'o3', fetch: (_url, init) => fetch(url, init) })(PROOFREAD);
    const { temperature, max_tokens, max_output_tokens } = requests[0].body;
    assert.deepEqual([temperature, max_tokens], [undefined, undefined]);
    assert.ok(max_output_tokens > 16_384);
    assert.equal(warn.mock.callCount(), 0);
  });

  it('are mended for Anthropic, which keeps its required limit', async (t) => {
    const complaint = (message) => (response) =>
      response
        .writeHead(400)
        .end(JSON.stringify({ type: 'error', error: { type: 'invalid_request_error', message } }));
    const { url, requests } = await startProvider(
      t,
      complaint('temperature is deprecated'),
      complaint('max_tokens: too many'),
    );
    await assert.rejects(
      anthropicResolver({ apiKey: KEY, baseUrl: url, model: 'claude-haiku-4-5' })(PROOFREAD),
      /max_tokens: too many/,
    );
    assert.deepEqual(
      requests.map(({ body }) => body.temperature),
      [0.4, undefined],
    );
  });

  it('lose a limit that is too high, for that request only', async (t) => {
    const tooHigh = fails(400, {
      message: 'max_tokens is too large: 9000. This model supports at most 4096.',
    });
    const { url, requests } = await startProvider(t, tooHigh, says(PROOFREAD_REPLY));
    const resolve = openAiResolver({ apiKey: KEY, baseUrl: url, maxTokens: 9000 });
    await resolve(PROOFREAD);
    await resolve(PROOFREAD);
    assert.deepEqual(
      requests.map(({ body }) => body.max_tokens),
      [9000, undefined, 9000],
    );
  });
});

describe('the token limit', () => {
  it('is at least 1,024, and grows with the text', async (t) => {
    const { url, requests } = await startProvider(t, says('<unchanged/>'));
    const resolve = openAiResolver({ apiKey: KEY, baseUrl: url, model: 'm' });
    for (const source of ['a', 'word '.repeat(1600), '語'.repeat(8000)]) await resolve({ source });
    assert.deepEqual(
      requests.map(({ body }) => body.max_tokens),
      [1025, 9024, 16_384],
    );
  });

  it('makes room once a model has shown that it reasons', async (t) => {
    const thought = frame({ choices: [{ index: 0, delta: { reasoning_content: 'Hm' } }] });
    for (const reasoning of [thought, delta('<think>Hm')]) {
      const { url, requests } = await startProvider(t, streams(reasoning, finish('length')));
      const resolve = openAiResolver({ apiKey: KEY, baseUrl: url, model: 'm' });
      assert.equal((await resolve({ source: 'a' })).finishReason, 'length');
      await resolve({ source: 'a' });
      assert.equal(requests[1].body.max_tokens - requests[0].body.max_tokens, 16_384);
    }
  });
});

describe('resolver options', () => {
  it('take a URL as people paste it', async (t) => {
    const { url, requests } = await startProvider(t, fails(404, {}));
    const target = '/openai/deployments/d/chat/completions?api-version=2025-01-01';
    const cases = [
      [openAiResolver, '', '/v1/chat/completions'],
      [openAiResolver, '/openai/v1/ ', '/openai/v1/chat/completions'],
      [openAiResolver, '/v1/chat/completions?team=a', '/v1/chat/completions?team=a'],
      [anthropicResolver, '/', '/v1/messages'],
      [anthropicResolver, '/v1/messages', '/v1/messages'],
      [azureOpenAiResolver, target, target],
    ];
    for (const [create, path, expected] of cases) {
      await assert.rejects(create({ apiKey: ` ${KEY}\n`, baseUrl: url + path })(PROOFREAD), {
        code: 'provider-rejected',
      });
      assert.equal(requests.at(-1).url, expected);
    }
  });

  it('may lack a key for a local server, but not for a vendor', async (t) => {
    const { url, requests } = await startProvider(t, says(PROOFREAD_REPLY));
    await openAiResolver({ baseUrl: url, allowEmptyApiKey: true })(PROOFREAD);
    assert.equal(requests[0].headers.authorization, undefined);
    const vendor = openAiResolver({ allowEmptyApiKey: true, fetch: (_url, init) => fetch(url, init) });
    await assert.rejects(vendor(PROOFREAD), { code: 'ai-not-configured' });
    assert.equal(requests.length, 1);
  });

  it('are refused by name when wrong, and a key is never quoted', () => {
    const cases = [
      [{ baseURL: 'http://localhost' }, /baseURL/],
      [{ baseUrl: 'localhost:11434' }, /"baseUrl": expected a URL/],
      [{ temperature: 'hot' }, /"temperature"/],
      [{ prompts: { legal: { task: 'Go', output: 'pdf' } } }, /"prompts.legal/],
      [{ apiKey: 'sk-abc…xyz' }, /^(?!.*abc).*"apiKey": holds a space or an unusual character/],
    ];
    for (const [options, message] of cases) {
      assert.throws(() => openAiResolver({ apiKey: KEY, ...options }), { code: 'invalid-option', message });
    }
    assert.throws(() => azureOpenAiResolver({ apiKey: KEY }), /needs "endpoint" and "deploymentName"/);
  });
});
