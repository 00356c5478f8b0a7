import { serveStdio } from '@modelcontextprotocol/server/stdio';
import { RteError } from '../../protocol/errors.js';
import { ToolHandlers } from '../agents/tool-handlers.js';
import { createToolServer } from '../agents/tool-server.js';
import { Library } from '../documents/documents.js';
import { LOCAL_USER } from '../http/guards.js';
import { createLogger } from '../log.js';
import { Reviews } from '../review/reviews.js';
import type { Settings } from './settings.js';
import { documentsOf, storeOf, tenantFor } from './team.js';

/**
 * Serves the MCP tools on standard input and output. No token is needed, because whoever can start this command can
 * already read the folder.
 */
export function serveMcp(settings: Settings, tenant: string | undefined): void {
  const documents = documentsOf(settings);
  if (!documents)
    throw new RteError('invalid-command', 'Name the folder: rte-ai-editor mcp --documents DIR.');
  const tenantId = tenantFor(settings, tenant);
  const [store, logger] = [storeOf(settings), createLogger(undefined)];
  const reviews = new Reviews(store, { limits: settings.limits }, logger);
  const handlers = new ToolHandlers(
    { library: new Library(documents, undefined), live: store.live, reviews, logger },
    store.shared?.texts,
  );
  const serving = serveStdio(() => createToolServer(handlers, { ...LOCAL_USER, tenantId }));
  // The store is closed when the client disconnects, because an open connection to Redis would keep the process alive.
  process.stdin.once(
    'end',
    () =>
      void serving
        .close()
        .then(() => reviews.close())
        .then(() => store.close()),
  );
}
