// An MCP server with one tool, over stdio. It imports no package, so that it runs wherever the demo does.
// For a server of your own, use @modelcontextprotocol/server.
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';

const COLUMNS = ['Crop', 'Sow', 'Harvest', 'Beds'];
/** Sample data for the demo's roof garden. */
const ROWS = [
  ['Lettuce', 'March', 'May to June', 2],
  ['Radishes', 'March', 'April to May', 1],
  ['Tomatoes', 'April', 'July to October', 4],
  ['Basil', 'May', 'June to September', 2],
  ['Dwarf beans', 'May', 'July to September', 2],
  ['Kale', 'June', 'October to February', 1],
];
const STEPS = ['Looking up the crops', 'Matching them to the beds'];
/** Long enough to see each step in the chat. */
const STEP_TIME = 300;

const TOOL = {
  name: 'planting-calendar',
  description: 'When to sow and harvest each crop of the roof garden, and how many beds it takes.',
  inputSchema: {
    type: 'object',
    properties: { crop: { type: 'string', description: 'One crop. Leave it out for all.' } },
  },
};

const send = (message) => console.log(JSON.stringify({ jsonrpc: '2.0', ...message }));

async function plantingCalendar({ name, arguments: { crop = '' } = {}, _meta: { progressToken } = {} }) {
  if (name !== TOOL.name) throw new Error(`There is no tool named ${name}.`);
  for (const [progress, message] of progressToken === undefined ? [] : STEPS.entries()) {
    const params = { progressToken, progress, total: STEPS.length, message };
    send({ method: 'notifications/progress', params });
    await sleep(STEP_TIME);
  }
  const rows = ROWS.filter(([own]) => own.toLowerCase().includes(String(crop).toLowerCase()));
  const table = { columns: COLUMNS, rows };
  return { content: [{ type: 'text', text: JSON.stringify(table) }], structuredContent: table };
}

const METHODS = new Map(
  Object.entries({
    initialize: () => ({
      protocolVersion: '2025-06-18',
      capabilities: { tools: {} },
      serverInfo: { name: 'garden', version: '1.0.0' },
    }),
    ping: () => ({}),
    'tools/list': () => ({ tools: [TOOL] }),
    'tools/call': plantingCalendar,
  }),
);

createInterface({ input: process.stdin }).on('line', async (line) => {
  const { id, method, params } = JSON.parse(line);
  if (id === undefined) return;
  if (!METHODS.has(method)) return send({ id, error: { code: -32601, message: 'Method not found' } });
  try {
    send({ id, result: await METHODS.get(method)(params) });
  } catch ({ message }) {
    send({ id, error: { code: -32602, message } });
  }
});
