import { randomUUID } from 'node:crypto';
import { createMcpHandler, isInitializeRequest } from '@modelcontextprotocol/server';
import type { SharedTextCache } from '../kept-texts.js';
import type { User } from '../review/access.js';
import { ToolHandlers, type ToolServices } from './tool-handlers.js';
import { createToolServer, nameOf } from './tool-server.js';

const SESSION = 'Mcp-Session-Id';

/**
 * Returns a function that answers one MCP request over HTTP. The server stores no sessions. Clients from before 2026
 * give their name only when they initialise, so the name is encoded in the session id, which they send with every
 * request.
 */
export function mcpOverHttp(parts: ToolServices, sharedCache: SharedTextCache | undefined) {
  const handlers = new ToolHandlers(parts, sharedCache);
  return async (user: User, request: Request, parsedBody: unknown): Promise<Response> => {
    const name = Buffer.from(request.headers.get(SESSION)?.split('.')[1] ?? '', 'base64url').toString();
    const handler = createMcpHandler(() => createToolServer(handlers, user, name), { maxSubscriptions: 0 });
    const response = await handler.fetch(request, { parsedBody });
    // The response is read to its end here, so that a shutdown waits until the tool has finished.
    const body = response.body && (await response.arrayBuffer());
    await handler.close();
    const headers = new Headers(response.headers);
    headers.set('Cache-Control', 'no-store');
    if (isInitializeRequest(parsedBody)) {
      const said = Buffer.from(nameOf(parsedBody.params.clientInfo)).toString('base64url');
      headers.set(SESSION, `${randomUUID()}.${said}`);
    }
    return new Response(body, { status: response.status, headers });
  };
}
