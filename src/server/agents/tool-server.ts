import { type CallToolResult, type Implementation, McpServer } from '@modelcontextprotocol/server';
import type { z } from 'zod';
import { toPublicError } from '../errors.js';
import { logFailure } from '../log.js';
import { packageVersion } from '../package-root.js';
import type { User } from '../review/access.js';
import type { Agent, ToolHandlers } from './tool-handlers.js';
import { INSTRUCTIONS, TOOLS } from './tools.js';

const LONGEST_NAME = 60;
const version = packageVersion();

const tidy = (name: string) =>
  name
    .replace(/[\p{C}\s]+/gu, ' ')
    .trim()
    .slice(0, LONGEST_NAME)
    .toWellFormed();

export const nameOf = (client: Implementation | undefined) => tidy(client?.title || client?.name || '');

/**
 * Creates the MCP server for one user's agent. `knownName` is the agent's name if its client does not send that with
 * each call.
 */
export function createToolServer(handlers: ToolHandlers, user: User, knownName = ''): McpServer {
  const server = new McpServer(
    { name: 'rte-ai-editor', version },
    { instructions: INSTRUCTIONS, capabilities: { tools: { listChanged: false } } },
  );

  function add<Name extends keyof typeof TOOLS>(
    tool: Name,
    work: (agent: Agent, input: z.output<(typeof TOOLS)[Name]['inputSchema']>) => Promise<object>,
  ): void {
    const description: { inputSchema: z.ZodObject; description: string } = TOOLS[tool];
    server.registerTool(tool, description, async (input): Promise<CallToolResult> => {
      try {
        const name = nameOf(server.server.getClientVersion()) || tidy(knownName) || 'Agent';
        const text = JSON.stringify(await work({ user, name }, input as Parameters<typeof work>[1]));
        return {
          content: [{ type: 'text', text }],
          structuredContent: JSON.parse(text) as Record<string, unknown>,
        };
      } catch (thrown) {
        const error = toPublicError(thrown, 'internal-error', 'The tool');
        logFailure(handlers.parts.logger, error, { tenantId: user.tenantId, userId: user.userId, tool });
        return { isError: true, content: [{ type: 'text', text: `${error.message} (${error.code})` }] };
      }
    });
  }

  add('list_documents', (agent, input) => handlers.listDocuments(agent, input));
  add('read_document', (agent, input) => handlers.read(agent, input));
  add('suggest', (agent, input) => handlers.suggest(agent, input));
  add('comment', (agent, input) => handlers.comment(agent, input));
  add('list_suggestions', (agent, input) => handlers.listSuggestions(agent, input));
  add('reply', (agent, input) => handlers.reply(agent, input));
  return server;
}
