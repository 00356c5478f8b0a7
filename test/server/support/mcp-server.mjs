// An MCP server on the official SDK whose tools misbehave on request. Over HTTP if given a port, else over stdio.
import { createServer } from 'node:http';
import { getRequestListener } from '@hono/node-server';
import { McpServer, createMcpHandler } from '@modelcontextprotocol/server';
import { serveStdio } from '@modelcontextprotocol/server/stdio';
import { z } from 'zod';

const said = (value) => ({ content: [{ type: 'text', text: JSON.stringify(value) }] });
const report = ({ mcpReq }) =>
  mcpReq.notify({
    method: 'notifications/progress',
    params: { progressToken: mcpReq._meta.progressToken, progress: 1, message: 'Working' },
  });
const tally = { runs: 0, cancelled: 0 };

const TOOLS = {
  meta: (_input, { mcpReq }) => said(mcpReq._meta),
  'other.meta': (_input, { mcpReq }) => said(mcpReq._meta),
  count: () => said(++tally.runs),
  tally: () => said({ ...tally, pid: process.pid, variables: Object.keys(process.env) }),
  huge: ({ size = 2_000_000 }) => said('x'.repeat(size)),
  async hang(_input, context) {
    context.mcpReq.signal.addEventListener('abort', () => tally.cancelled++);
    await report(context);
    await new Promise(() => {});
  },
  async die(_input, context) {
    await report(context);
    await new Promise(() => setTimeout(() => process.exit(1), 20));
  },
};

function build() {
  const server = new McpServer({ name: 'test', version: '1.0.0' });
  const inputSchema = z.object({ size: z.number().optional() });
  for (const [name, run] of Object.entries(TOOLS)) server.registerTool(name, { inputSchema }, run);
  return server;
}

const [port] = process.argv.slice(2);
if (port) {
  const server = createServer(getRequestListener(createMcpHandler(build).fetch));
  server.listen(Number(port), '127.0.0.1', () => console.log(server.address().port));
} else {
  serveStdio(build, { legacy: process.env.ONLY_2026 ? 'reject' : 'serve' });
}
