import { defaultResolveAction } from '../protocol/demo-resolver.js';
import { Calls } from './calls.js';
import { type NodeHandler, createNodeHandler } from './http/node-handler.js';
import { createRoutes } from './http/routes.js';
import { createLogger } from './log.js';
import { Approvals } from './mcp/approvals.js';
import { McpLink } from './mcp/link.js';
import { type AiServerOptions, serverOptions } from './options.js';
import { validate } from './validate.js';

export interface AiServer {
  /** For anything that speaks `Request` and `Response`. */
  fetch: (request: Request) => Promise<Response>;
  /** For `node:http` and Express. Paths that are not its own go to `next`, if there is one. */
  nodeHandler: NodeHandler;
  /** Refuses new requests, gives running ones `grace` milliseconds (default 5,000), then stops them. */
  close: (options?: { grace?: number }) => Promise<void>;
}

export function createAiServer(options: AiServerOptions = {}): AiServer {
  const settings = validate(serverOptions, options, 'invalid-option', 'the options of createAiServer');
  const resolver = settings.resolver ?? defaultResolveAction;
  const logger = createLogger(settings.logger);
  const { mcpServers, limits } = settings;
  const links = Object.entries(mcpServers).map(([name, server]) => new McpLink(name, server, logger));
  const approvals = new Approvals(limits.approvalTimeout);
  const calls = new Calls(resolver, { links, approvals, mostCalls: limits.toolCalls, logger }, logger);
  const app = createRoutes({ ...settings, resolver, logger, calls, approvals });
  return {
    fetch: async (request) => app.fetch(request, {}),
    nodeHandler: createNodeHandler(app),
    async close({ grace = 5000 } = {}) {
      await calls.close(grace);
      await Promise.all(links.map((link) => link.close()));
    },
  };
}
