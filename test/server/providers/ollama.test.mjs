import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { openAiResolver } from '../../../src/server/index.ts';
import { KEY, startProvider } from '../support/provider.mjs';
import { eventData, startServer } from '../support/servers.mjs';
import { ollamaWith } from '../support/vendors.mjs';

const FACT = 'The gate opens at nine.';
/** About this many tokens of prose. */
const prose = (tokens) => 'We dig the beds in early spring, and sow. '.repeat(tokens / 10.5);
const documentOf = (tokens) => [{ id: 's1', text: prose(tokens) + FACT }];
const talk = (count, tokens) =>
  Array.from({ length: count }, (_message, at) => ({
    role: at % 2 ? 'assistant' : 'user',
    content: prose(tokens),
  }));
const reply = ({ messages }) => ({ text: JSON.stringify(messages).includes(FACT) ? 'At nine.' : 'No idea.' });

async function start(t, model, tools) {
  const { url, requests } = await startProvider(t, ollamaWith({ reply, ...model }));
  const resolve = openAiResolver({ apiKey: KEY, baseUrl: url, model: 'm' });
  const server = await startServer(t, {
    resolver: (request) => resolve({ ...request, ...(tools && { tools }) }),
  });
  async function ask(fields) {
    const { response, error, notice, delta } = await eventData(
      await server.stream({ mode: 'chat', prompt: 'When?', ...fields }),
    );
    return {
      said: response[0]?.message ?? error[0].error.code,
      notices: notice.map(({ code }) => code),
      shown: delta.join(''),
    };
  }
  return { ask, requests };
}

for (const isBehindProxy of [false, true]) {
  describe(isBehindProxy ? 'Ollama behind a proxy' : 'Ollama', () => {
    it('never answers without the document, however the context is shared with the conversation', async (t) => {
      const outcomes = [];
      for (const size of [20, 300, 1000, 1400]) {
        for (const count of [10, 12, 30]) {
          const { ask } = await start(t, { isBehindProxy });
          outcomes.push((await ask({ segments: documentOf(size), messages: talk(count, 300) })).said);
        }
      }
      assert.deepEqual(outcomes, Array(12).fill('At nine.'));
    });

    it('says that the oldest messages were left out', async (t) => {
      const { ask } = await start(t, { isBehindProxy });
      const { said, notices } = await ask({ segments: documentOf(1000), messages: talk(30, 300) });
      assert.deepEqual([said, notices], ['At nine.', ['history-left-out']]);
    });

    it("does not take what was left of one writer's prompt as the context for the next", async (t) => {
      const { ask } = await start(t, { isBehindProxy, context: 16_384 });
      assert.equal((await ask({ segments: documentOf(20_000), messages: talk(2, 20) })).notices.length, 1);
      assert.deepEqual(await ask({ segments: documentOf(8000) }), {
        said: 'At nine.',
        notices: [],
        shown: 'At nine.',
      });
    });

    it('keeps a document that is most of the prompt in front, where it can be cached', async (t) => {
      const { ask, requests } = await start(t, { isBehindProxy, context: 8192 });
      await ask({ segments: documentOf(5000), messages: talk(4, 50) });
      assert.ok(requests[0].body.messages[1].content.includes(FACT));
    });
  });
}

describe('the context that Ollama states', () => {
  it('is asked for once, and keeps a reply to a cut prompt from being shown', async (t) => {
    const { ask, requests } = await start(t);
    const { said, shown } = await ask({ segments: documentOf(1400), messages: talk(12, 250) });
    assert.deepEqual([said, shown], ['At nine.', 'At nine.']);
    assert.equal(requests.filter(({ url }) => url === '/api/ps').length, 1);
  });

  it("reveals that a tool's result has pushed the document out", async (t) => {
    const tools = {
      list: async () => [{ name: 'find', inputSchema: { type: 'object' } }],
      call: async () => ({ text: prose(3300), isError: false }),
    };
    const calling = (body) => (body.messages.at(-1).role === 'tool' ? reply(body) : { call: ['find', {}] });
    const { ask } = await start(t, { reply: calling }, tools);
    assert.equal((await ask({ segments: documentOf(400) })).said, 'text-too-long');
  });
});
