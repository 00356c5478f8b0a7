import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { anthropicResolver, openAiResolver } from '../../../src/server/index.ts';
import {
  KEY,
  delta,
  fails,
  finish,
  openStream,
  startProvider,
  startWithProvider,
  streams,
} from '../support/provider.mjs';
import { deferred, eventsOf, readEvents, startServer } from '../support/servers.mjs';
import { anthropicEvents, responds, towards } from '../support/vendors.mjs';

const CHAT = { mode: 'chat', segments: [{ id: 's1', text: 'The garden opens in May.' }] };
const EARLIER = [
  { role: 'user', content: 'When?' },
  { role: 'assistant', content: 'In May.' },
];

async function twoMessages(t, create, step, options) {
  const { url, requests } = await startProvider(t, step);
  const records = [];
  const resolver = create({ apiKey: KEY, fetch: towards(url), ...options });
  const server = await startServer(t, { resolver, costSink: { record: (record) => records.push(record) } });
  await server.post({ ...CHAT, prompt: 'When?' });
  await server.post({ ...CHAT, messages: EARLIER, prompt: 'Where?' });
  const { inputTokens, cachedInputTokens, cacheWriteTokens } = records[1];
  return {
    sent: requests.map(({ body }) => JSON.stringify(body.input ?? [body.system, body.messages])),
    counts: [inputTokens, cachedInputTokens, cacheWriteTokens],
  };
}

describe('two messages about one document', () => {
  const anthropicUsage = { input_tokens: 10, cache_read_input_tokens: 900, cache_creation_input_tokens: 90 };
  const openAiUsage = {
    input_tokens: 1000,
    output_tokens: 7,
    input_tokens_details: { cached_tokens: 900, cache_write_tokens: 90 },
  };
  for (const [name, create, step, mark] of [
    [
      'Anthropic',
      anthropicResolver,
      streams(...anthropicEvents({ text: 'Hi', usage: anthropicUsage })),
      'cache_control',
    ],
    ['OpenAI', openAiResolver, responds({ text: 'Hi', usage: openAiUsage }), 'prompt_cache_breakpoint'],
  ]) {
    it(`start alike for ${name}, up to a mark after the document, and cached tokens are recorded`, async (t) => {
      const { sent, counts } = await twoMessages(t, create, step);
      const [first, second] = sent.map((json) => json.slice(0, json.lastIndexOf(mark)));
      assert.equal(first, second);
      assert.match(first, /opens in May/);
      assert.doesNotMatch(first, /When\?/);
      assert.deepEqual(counts, [1000, 900, 90]);
    });
  }

  it('are followed by a one-off prompt, of which OpenAI may cache only the rules', async (t) => {
    const { url, requests } = await startProvider(t, responds({ text: '- May' }));
    await openAiResolver({ apiKey: KEY, fetch: towards(url) })({ ...CHAT, mode: 'summarize' });
    const { prompt_cache_options, input } = requests[0].body;
    assert.deepEqual(prompt_cache_options, { mode: 'explicit' });
    assert.deepEqual(
      input.map((message) => JSON.stringify(message).includes('breakpoint')),
      [true, false],
    );
  });

  it('have no mark for an older model of OpenAI', async (t) => {
    const { sent } = await twoMessages(t, openAiResolver, responds({ text: 'Hi' }), { model: 'gpt-5.4' });
    assert.doesNotMatch(sent.join(), /prompt_cache/);
  });
});

describe('an estimate', () => {
  it('is recorded for a stopped call, beside counts that stay 0', async (t) => {
    const { promise, resolve: record } = deferred();
    const step = (response) => openStream(response).write(delta('word '.repeat(70)));
    const server = await startWithProvider(t, [step], {}, { costSink: { record } });
    const stop = new AbortController();
    await eventsOf(
      await server.stream({ mode: 'summarize', source: 'word '.repeat(7000) }, { signal: stop.signal }),
    ).next();
    stop.abort();
    const { outcome, isCounted, totalTokens, estimate } = await promise;
    assert.deepEqual([outcome, isCounted, totalTokens, estimate.outputTokens], ['stopped', false, 0, 100]);
    assert.ok(estimate.inputTokens > 10_000 && estimate.inputTokens < 10_500);
  });

  it('is not made for a call that was turned away', async (t) => {
    const { promise, resolve: record } = deferred();
    await (await startWithProvider(t, [fails(401, {})], {}, { costSink: { record } })).post({ prompt: 'Hi' });
    assert.equal('estimate' in (await promise), false);
  });
});

describe('reasoning that ends with a tag and began with none', () => {
  const thinks = (answer) =>
    streams(...['They want', ' this.\n</th', 'ink>\n\n', answer].map(delta), finish());

  for (const [mode, field, answer] of [
    ['summarize', 'result', '- May'],
    ['generate', 'result', '<p>May</p>'],
    ['chat', 'message', 'In May.'],
  ]) {
    it(`stays out of the response of ${mode}, and from then on out of its stream`, async (t) => {
      const server = await startWithProvider(t, [thinks(answer)]);
      const ask = async () => readEvents(await server.stream({ ...CHAT, mode, prompt: 'When?' }));
      assert.equal((await ask()).response[field].trim(), answer);
      const { text, response } = await ask();
      assert.deepEqual([text, response[field].trim()], [answer.replace(/<\/?p>/g, ''), answer]);
    });
  }

  it('is not seen in an answer that speaks of the tag', async (t) => {
    for (const answer of ['Models end it with `</think>`.', 'Like so:\n```\n</think>\n```\nSee?']) {
      const server = await startWithProvider(t, [streams(delta(answer), finish())]);
      assert.equal((await (await server.post({ ...CHAT, prompt: 'How?' })).json()).message, answer);
    }
  });
});
