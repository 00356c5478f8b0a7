import assert from 'node:assert/strict';
import { json } from 'node:stream/consumers';
import { it } from 'node:test';
import { eventData, listen, startServer } from '../support/servers.mjs';

/** An MCP server with sessions, as the protocol's versions of 2025 have them. */
async function startSessions(t) {
  const state = { sessions: new Set(), opened: 0, runs: 0, refusesCalls: false };
  const origin = await listen(t, async (request, response) => {
    if (request.method !== 'POST') return response.writeHead(405).end();
    const { id, method } = await json(request);
    const session = request.headers['mcp-session-id'];
    const answer = (result, headers) =>
      response
        .writeHead(200, { 'content-type': 'application/json', ...headers })
        .end(JSON.stringify({ jsonrpc: '2.0', id, result }));
    if (method === 'initialize') {
      state.sessions.add(String(++state.opened));
      const about = {
        protocolVersion: '2025-06-18',
        capabilities: { tools: {} },
        serverInfo: { name: 'crm', version: '1' },
      };
      return answer(about, { 'mcp-session-id': state.opened });
    }
    if (!session) return response.writeHead(400).end();
    if (!state.sessions.has(session) || (state.refusesCalls && method === 'tools/call'))
      return response.writeHead(404).end();
    if (method === 'tools/list')
      return answer({ tools: [{ name: 'count', inputSchema: { type: 'object' } }] });
    if (method === 'tools/call') return answer({ content: [{ type: 'text', text: `Run ${++state.runs}` }] });
    response.writeHead(202).end();
  });
  return { state, url: `${origin}/mcp` };
}

async function callAfter(t, change) {
  const { state, url } = await startSessions(t);
  async function resolver({ tools }) {
    await tools.list();
    change(state);
    const outcomes = await Promise.all([tools.call('crm-count', {}), tools.call('crm-count', {})]);
    return {
      message: outcomes
        .map(({ text }) => text)
        .sort()
        .join(),
    };
  }
  const server = await startServer(t, { resolver, mcpServers: { crm: { url } } });
  return { state, ...(await eventData(await server.stream({ mode: 'chat', prompt: 'Count.' }))) };
}

it('calls whose MCP session has expired run once each, in one new session', async (t) => {
  const { state, response, notice } = await callAfter(t, ({ sessions }) => sessions.clear());
  assert.deepEqual([response[0].message, notice, state.opened], ['Run 1,Run 2', [], 2]);
});

it('an MCP server that keeps answering 404 is connected to again only once', async (t) => {
  const { state, notice } = await callAfter(t, (state) => (state.refusesCalls = true));
  assert.deepEqual([notice.length, state.opened], [2, 2]);
});
