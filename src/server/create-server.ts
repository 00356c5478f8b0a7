import { defaultResolveAction } from '../protocol/demo-resolver.js';
import { Calls } from './calls.js';
import { Accounts } from './costs/meter.js';
import { Library } from './documents/documents.js';
import { LedgerStreams } from './http/ledger-streams.js';
import { type NodeHandler, createNodeHandler } from './http/node-handler.js';
import { createRoutes } from './http/routes.js';
import { KeptTexts } from './kept-texts.js';
import { type UpgradeHandler, createUpgrades } from './live/upgrade.js';
import { createLogger } from './log.js';
import { Approvals } from './mcp/approvals.js';
import { McpLink } from './mcp/link.js';
import { type AiServerOptions, serverOptions } from './options.js';
import { Reviews } from './review/reviews.js';
import { lmdbStore } from './stores/lmdb.js';
import { validate } from './validate.js';

export interface AiServer {
  /** The handler for any framework that uses the standard `Request` and `Response`. */
  fetch: (request: Request) => Promise<Response>;
  /**
   * The handler for `node:http` and Express. A request for any other path than our routes is passed to `next`, if that
   * is given.
   */
  nodeHandler: NodeHandler;
  /**
   * Turns on live editing: `httpServer.on('upgrade', ai.upgradeHandler)`. An upgrade for any other path than
   * `/ai/collaboration` under `basePath` is left to the server's other listeners.
   */
  upgradeHandler: UpgradeHandler;
  /**
   * Refuses new requests, and gives running ones `grace` milliseconds (default 5,000) before stopping them. Stores and
   * saves the live documents. Then closes the store, the vault and the MCP connections.
   */
  close: (options?: { grace?: number }) => Promise<void>;
}

export function createAiServer(options: AiServerOptions = {}): AiServer {
  const settings = validate(serverOptions, options, 'invalid-option', 'the options of createAiServer');
  const resolver = settings.resolver ?? settings.models[0]?.resolver ?? defaultResolveAction;
  const logger = createLogger(settings.logger);
  const { mcpServers, limits } = settings;
  const links = Object.entries(mcpServers).map(([name, server]) => new McpLink(name, server, logger));
  const store = settings.store ?? lmdbStore();
  const accounts = new Accounts(settings.costSink, logger);
  const approvals = new Approvals(limits.approvalTimeout, store.shared?.questions);
  const keptTexts = new KeptTexts(store.shared?.texts);
  const reviews = new Reviews(store, settings, logger);
  const streams = new LedgerStreams(reviews, limits.ledgerStreams, logger);
  const library = settings.documents && new Library(settings.documents, settings.access);
  const parts = { ...settings, resolver, logger, store, approvals, keptTexts, library, reviews, streams };
  const upgrades = createUpgrades(parts);
  const calls = new Calls({ ...parts, links, accounts, mostCalls: limits.toolCalls });
  const app = createRoutes({ ...parts, calls });
  return {
    fetch: async (request) => app.fetch(request, {}),
    nodeHandler: createNodeHandler(app),
    upgradeHandler: upgrades.handler,
    async close({ grace = 5000 } = {}) {
      streams.close();
      await Promise.all([calls.close(grace), upgrades.close(grace), reviews.close()]);
      keptTexts.close();
      await Promise.all([...links, accounts, store, settings.vault].map(async (part) => part?.close?.()));
    },
  };
}
