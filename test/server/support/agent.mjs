import assert from 'node:assert/strict';
import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client';

export const overHttp = ({ base }, requestInit) =>
  new StreamableHTTPClientTransport(new URL(`${base}/mcp`), { requestInit });

/** The official client. `call` gives a tool's structured result, and `refusal` the text of its error. */
export async function agentOn(t, transport, options) {
  const client = new Client({ name: 'Test agent', version: '1' }, options);
  await client.connect(transport);
  t.after(() => client.close());
  // From the list, the client learns the schemas by which it checks results.
  const { tools } = await client.listTools();
  const ask = async (name, input, isRefused) => {
    const { isError = false, content, structuredContent } = await client.callTool({ name, arguments: input });
    assert.equal(isError, isRefused, content[0].text);
    return isError ? content[0].text : structuredContent;
  };
  return {
    client,
    tools,
    call: (name, input = {}) => ask(name, input, false),
    refusal: (name, input) => ask(name, input, true),
  };
}
