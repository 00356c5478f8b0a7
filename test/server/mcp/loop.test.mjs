import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { LLMock } from '@copilotkit/aimock';
import { anthropicResolver, createAiServer, openAiResolver } from '../../../src/server/index.ts';
import { EVERYTHING, callsTools, overStdio, toolFrame, toolRunner } from '../support/mcp.mjs';
import { KEY, PROOFREAD, delta, finish, says, startWithProvider, streams } from '../support/provider.mjs';
import { as, byHeader, eventData, startServer } from '../support/servers.mjs';

const CHAT = { mode: 'chat', prompt: 'Go', segments: [{ id: 's1', text: 'Three' }] };
const toolNames = ({ body }) => body.tools.map((tool) => tool.function.name);
const toldOf = ({ body }) =>
  body.messages.filter(({ role }) => role === 'tool').map(({ content }) => content);

describe('a chat with tools', () => {
  it('streams progress and the result of server-everything, then an answer with an edit', async (t) => {
    const toolName = 'all-trigger-long-running-operation';
    const steps = [
      streams(delta('Let me see.'), toolFrame([toolName, { duration: 0.3, steps: 3 }]), finish('tool_calls')),
      says('<think>Hm</think>Done.<segment id="s1">Four</segment>'),
    ];
    const server = await startWithProvider(t, steps, {}, { mcpServers: { all: EVERYTHING } });
    const attributes = { project: 7 };
    const { tool, delta: deltas, response } = await eventData(await server.stream({ ...CHAT, attributes }));

    const text = 'Long running operation completed. Duration: 0.3 seconds, Steps: 3.';
    assert.deepEqual(tool[0], {
      type: 'notification',
      toolName,
      data: { progress: 1, total: 3 },
      attributes,
    });
    assert.deepEqual(tool.at(-1), {
      type: 'result',
      toolName,
      data: { content: [{ type: 'text', text }] },
      attributes,
    });
    assert.deepEqual(toldOf(server.requests[1]), [text]);
    assert.equal(deltas.join(''), 'Let me see.\n\nDone.');
    assert.deepEqual(response[0], {
      message: 'Let me see.\n\nDone.',
      format: 'markdown',
      segments: [{ id: 's1', text: 'Four' }],
      finishReason: 'stop',
      usage: { inputTokens: 22, outputTokens: 14 },
    });
  });

  for (const create of [openAiResolver, anthropicResolver]) {
    it(`works through ${create.name} against aimock, on the plain route`, async (t) => {
      const mock = new LLMock({ host: '127.0.0.1', port: 0, logLevel: 'silent' });
      const hasSum = ({ messages }) => JSON.stringify(messages).includes('is 5');
      mock.on({ predicate: hasSum }, { content: 'Five.' });
      mock.onMessage('Go', { toolCalls: [{ name: 'all-get-sum', arguments: '{"a":2,"b":3}' }] });
      await mock.start();
      t.after(() => mock.stop());
      const resolver = create({ apiKey: KEY, baseUrl: mock.url });
      const server = await startServer(t, { resolver, mcpServers: { all: EVERYTHING } });
      const { message, toolData } = await (await server.post(CHAT)).json();
      assert.equal(message, 'Five.');
      assert.deepEqual(
        toolData.map(({ type, data }) => [type, data.content[0].text]),
        [['result', 'The sum of 2 and 3 is 5.']],
      );
    });
  }

  it('offers and runs allowed tools only, under names that providers take', async (t) => {
    const callEach = (response, body) =>
      callsTools(['a-count'], ['a-meta', '{"cut'], [toolNames({ body })[1]])(response);
    const mcpServers = { a: overStdio({ allowedTools: ['meta', 'other.meta', 'misspelt'] }) };
    const server = await startWithProvider(t, [callEach, says('Done.')], {}, { mcpServers });
    const { notices, toolData } = await (await server.post(CHAT)).json();
    assert.match(toolNames(server.requests[0]).join(), /^a-meta,a-other_meta_\w+$/);
    assert.equal(notices.map(({ code }) => code).join(), 'tool-unknown,tool-failed');
    assert.equal(toolData.map(({ toolName }) => toolName).join(), 'a-other.meta');
    assert.deepEqual(server.log[0].unknown, ['misspelt']);
  });

  it('ends the loop of a model that never stops calling', async (t) => {
    const options = { mcpServers: { a: overStdio() }, limits: { toolCalls: 3 } };
    const server = await startWithProvider(t, [callsTools(['a-count'])], {}, options);
    const { toolData, notices, finishReason } = await (await server.post(CHAT)).json();
    assert.equal(server.requests.map(({ body }) => body.tool_choice).join(), 'auto,auto,auto,none');
    assert.deepEqual([toolData.length, notices[0].code, finishReason], [3, 'tool-limit', 'tool-calls']);
  });

  it('gives the model the start of a long result, and the page all of it', async (t) => {
    const steps = [callsTools(['a-huge', { size: 200_000 }]), says('Done.')];
    const server = await startWithProvider(t, steps, {}, { mcpServers: { a: overStdio() } });
    const { toolData } = await (await server.post(CHAT)).json();
    assert.equal(toolData[0].data.content[0].text.length, 200_002);
    assert.match(toldOf(server.requests[1])[0], /^"x{49999}\n\[Cut off/);
  });

  it('is the only mode that gets them', async (t) => {
    const mcpServers = { a: { command: 'no-such-program' } };
    const server = await startWithProvider(t, [says('<unchanged/>')], {}, { mcpServers });
    assert.equal((await (await server.post(PROOFREAD)).json()).notices, undefined);
    assert.equal(server.requests[0].body.tools, undefined);
  });
});

describe('what an MCP server is told', () => {
  it('holds a context item only for its own server and tool, and the model sees none', async (t) => {
    const item = (id, mcpServerName, toolName) => ({
      type: 'mcp-tool-context',
      id,
      mcpServerName,
      toolName,
      data: { note: `private-${id}` },
    });
    const context = [
      item('1', 'a'),
      item('2', 'a', 'meta'),
      item('3', 'b', 'other.meta'),
      item('4', 'c'),
      null,
    ];
    const callAll = (response, body) => callsTools(...toolNames({ body }).map((name) => [name]))(response);
    const only = overStdio({ allowedTools: ['meta', 'other.meta'] });
    const options = { mcpServers: { a: only, b: only }, authorize: byHeader };
    const server = await startWithProvider(t, [callAll, says('Done.')], {}, options);
    const answer = await server.post({ ...CHAT, context, attributes: { project: 7 } }, as('acme/ann'));

    const seen = {};
    for (const { toolName, data } of (await answer.json()).toolData) {
      const meta = JSON.parse(data.content[0].text);
      assert.deepEqual([meta.attributes, meta.caller], [{ project: 7 }, { tenantId: 'acme', userId: 'ann' }]);
      seen[toolName] = meta.context.map(({ data }) => data.note).join();
    }
    assert.deepEqual(seen, {
      'a-meta': 'private-1,private-2',
      'a-other.meta': 'private-1',
      'b-meta': '',
      'b-other.meta': 'private-3',
    });
    assert.doesNotMatch(JSON.stringify(server.requests[0].body), /private-|project/);
  });

  it("holds none of the server's variables, and nothing from another tenant", async (t) => {
    process.env.RTE_AI_TEST_VARIABLE = 'private';
    const mcpServers = { a: overStdio({ tenants: ['acme'], env: { OWN: '1' } }) };
    const server = await startServer(t, { resolver: toolRunner, mcpServers, authorize: byHeader });
    const ask = async (user) => (await server.post({ prompt: 'a-tally' }, as(user))).json();
    const { variables } = JSON.parse((await ask('acme')).message);
    assert.deepEqual([variables.includes('OWN'), variables.includes('RTE_AI_TEST_VARIABLE')], [true, false]);
    assert.equal((await ask('globex')).notices[0].code, 'tool-unknown');
  });
});

describe('a resolver of your own', () => {
  it('can send tool data, and a chat shows its message but not its edits', async (t) => {
    const own = { type: 'result', toolName: 'own-tool', data: [1] };
    const resolver = ({ onToolData }) => {
      onToolData(own);
      return { message: 'Done.', segments: [{ id: 's1', text: 'Four' }] };
    };
    const { tool, delta } = await eventData(await (await startServer(t, { resolver })).stream(CHAT));
    assert.deepEqual([tool, delta], [[{ ...own, attributes: {} }], ['Done.']]);
  });
});

describe('mcpServers', () => {
  it('is checked at start-up', () => {
    const start = (mcpServers) => () => createAiServer({ mcpServers });
    assert.throws(start({ a: {} }), /"mcpServers.a": expected either "command" or "url"/);
    assert.throws(start({ 'a b': { command: 'a' } }), /a name may have/);
    assert.throws(start({ a: { command: 'a', requiresApproval: true } }), /requiresApproval/);
  });
});
