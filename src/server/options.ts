import type { IncomingMessage } from 'node:http';
import { z } from 'zod';
import type { CostSink } from './costs/meter.js';
import type { Documents } from './documents/documents.js';
import { type Filter, type FilterFunction, filters } from './filters/filter.js';
import type { Logger } from './log.js';
import { type McpServerOptions, mcpServers } from './mcp/options.js';
import { type ModelOption, models } from './models.js';
import type { ServerResolver } from './resolver.js';
import type { Access, User } from './review/access.js';
import type { OnEvent } from './review/events.js';
import type { Store } from './stores/store.js';
import { aFunction, httpUrl, milliseconds, withMethods } from './validate.js';
import { allowedEndpoints } from './vaults/endpoints.js';
import { type Vault, isManageable } from './vaults/vault.js';

/**
 * Returns the user who sent a request, or `null` to refuse it. Under `nodeHandler` it also gets Node's request, which
 * may carry a session.
 */
export type Authorize = (
  request: Request,
  nodeRequest?: IncomingMessage,
) => User | null | undefined | Promise<User | null | undefined>;

/** `true`: the caller may manage every tenant's keys. `{ tenantId }`: only that tenant's. */
type AdminRights = boolean | { tenantId: string } | null | undefined;
export type AdminAuthorize = (
  request: Request,
  nodeRequest?: IncomingMessage,
) => AdminRights | Promise<AdminRights>;

export interface Limits {
  /** The largest request body, in bytes. Default: 5 MiB. */
  bodyBytes?: number;
  /** The largest gzipped AI request after decompression, in bytes. Default: `bodyBytes` if that is set, else 20 MiB. */
  unpackedBytes?: number;
  /**
   * The AI requests that each user may make in a minute. Word exports have a separate count with the same limit, and so
   * do requests for documents, including those to `/mcp`. Default: 600.
   */
  requestsPerMinute?: number;
  /** The MCP tool calls that one message may make. Default: 12. */
  toolCalls?: number;
  /** Milliseconds that a tool call waits for the writer's approval. Default: 120,000. */
  approvalTimeout?: number;
  /** The requests to the ledger and review log that each user may make in a minute. Default: 1,200. */
  reviewRequestsPerMinute?: number;
  /** The largest suggestion or log entry, in bytes of JSON. Default: 256 KiB. */
  recordBytes?: number;
  /** The most records in one document's ledger. Default: 20,000. */
  ledgerRecords?: number;
  /** The most entries in one document's review log. Default: 100,000. */
  reviewLogEntries?: number;
  /** The most ledger event streams that one user may have open in one server process. Default: 600. */
  ledgerStreams?: number;
  /** A document's ledger, review log and live text are deleted after this many days without a write. Default: never. */
  ledgerDays?: number;
  /** The largest message of live editing that a page may send, in bytes. Default: 32 MiB. */
  liveMessageBytes?: number;
  /** The largest live document, in bytes of its Yjs state. Default: 64 MiB. */
  liveDocumentBytes?: number;
  /** The most WebSockets for live editing that one user may have open in one server process. Default: 600. */
  liveConnections?: number;
  /** Milliseconds that a new WebSocket has to be admitted, and that `authorize` and `access` may take. Default: 10,000. */
  liveAuthTimeout?: number;
}

/** Where MCP clients get a token for `/mcp`. Checking that token is left to `authorize`. */
export interface OAuthOptions {
  /** The public URL of the route, such as `https://example.com/api/mcp`. Clients ask for a token with this audience. */
  resource: string;
  /** The issuer URLs of the OAuth authorization servers. */
  authorizationServers: string[];
  /** The scopes that a client should ask for. */
  scopes?: string[];
}

export interface AiServerOptions {
  /** The function that answers AI requests. Default: the demo resolver. */
  resolver?: ServerResolver;
  /** Several resolvers for the writer to pick from, in place of `resolver`. The first is the default. */
  models?: ModelOption[];
  /** The path under which all routes are served. Default: `/api`. */
  basePath?: string;
  /**
   * Identifies the user of each request. Without this option, only requests from this machine to a loopback host are
   * answered.
   */
  authorize?: Authorize;
  /** Gives a user's role for a document. Without this option, every user has the role `decide`. */
  access?: Access;
  /**
   * Turns on `/mcp`, where outside agents read these documents and suggest changes, and `/documents` and `/document`,
   * through which a page lists, loads and saves them. Live documents are loaded from them and saved to them.
   */
  documents?: Documents;
  /** Hears of each new suggestion, comment, reply and decision. It is not awaited, and its failure is only logged. */
  onEvent?: OnEvent;
  /** Lets MCP clients find out where their user signs in. */
  oauth?: OAuthOptions;
  /** Other origins whose pages may call the server, such as `https://app.example.com`. */
  allowedOrigins?: string[];
  /** Whether `/health` also checks that the provider answers. */
  healthProbe?: boolean;
  /** The MCP servers whose tools a chat may use, by name. */
  mcpServers?: Record<string, McpServerOptions>;
  /** Stores each tenant's own API keys. */
  vault?: Vault;
  /** Turns on the routes that manage the vault. */
  admin?: { authorize: AdminAuthorize };
  /**
   * The URLs that a tenant's own AI endpoint must equal or be below, such as `https://*.openai.azure.com`. Default:
   * none.
   */
  allowedEndpoints?: string[];
  costSink?: CostSink;
  /** These filters run in order on all reply text before it is sent to the page. */
  filters?: (Filter | FilterFunction)[];
  /** Keeps the ledger, review log and live documents. Default: `lmdbStore()`. */
  store?: Store;
  /** Lets a request from this machine bring its own endpoint and key. */
  devMode?: boolean;
  limits?: Limits;
  /** Where the server logs. Default: JSON lines on standard error. `false` turns logging off. */
  logger?: Logger | false;
}

const MIB = 1024 * 1024;
const count = z.int().positive();

/** The options that are plain JSON, and so can also be set in the config file of `serve`. */
export const plainServerOptions = {
  allowedOrigins: z.array(httpUrl.transform((url) => new URL(url).origin)).default([]),
  healthProbe: z.boolean().default(false),
  mcpServers,
  allowedEndpoints,
  devMode: z.boolean().default(false),
  limits: z
    .strictObject({
      bodyBytes: count.optional(),
      unpackedBytes: count.optional(),
      requestsPerMinute: count.default(600),
      toolCalls: count.default(12),
      approvalTimeout: milliseconds.default(120_000),
      reviewRequestsPerMinute: count.default(1200),
      recordBytes: count.default(256 * 1024),
      ledgerRecords: count.default(20_000),
      reviewLogEntries: count.default(100_000),
      ledgerStreams: count.default(600),
      ledgerDays: z.number().positive().or(z.literal(Infinity)).default(Infinity),
      liveMessageBytes: count.default(32 * MIB),
      liveDocumentBytes: count.default(64 * MIB),
      liveConnections: count.default(600),
      liveAuthTimeout: milliseconds.default(10_000),
    })
    .transform(({ bodyBytes, unpackedBytes, ...others }) => ({
      bodyBytes: bodyBytes ?? 5 * MIB,
      unpackedBytes: unpackedBytes ?? bodyBytes ?? 20 * MIB,
      ...others,
    }))
    .prefault({}),
};

/** Unknown options are refused, because a misspelt `authorize` must not pass unnoticed. */
export const serverOptions = z
  .strictObject({
    ...plainServerOptions,
    resolver: aFunction<ServerResolver>().optional(),
    models,
    authorize: aFunction<Authorize>().optional(),
    access: aFunction<Access>().optional(),
    onEvent: aFunction<OnEvent>().optional(),
    documents: withMethods<Documents>('list', 'load').optional(),
    oauth: z
      .strictObject({
        resource: httpUrl.refine(
          (url) => url.endsWith('/mcp'),
          'expected the URL of the route, which ends in /mcp',
        ),
        authorizationServers: z.array(httpUrl).min(1),
        scopes: z
          .array(z.string().regex(/^[!#-[\]-~]+$/, 'expected one scope, without spaces or quotes'))
          .optional(),
      })
      .optional(),
    basePath: z
      .string()
      .regex(/^[\w./~-]*$/, 'expected a path such as /api')
      .default('/api')
      .transform((path) => `/${path}`.replace(/^\/+/, '/').replace(/\/+$/, '')),
    logger: z
      .union(
        [z.literal(false), withMethods<Logger>('info', 'warn', 'error')],
        'expected false, or an object with info, warn and error',
      )
      .optional(),
    vault: withMethods<Vault>('getKey').optional(),
    admin: z.strictObject({ authorize: aFunction<AdminAuthorize>() }).optional(),
    costSink: withMethods<CostSink>('record').optional(),
    filters,
    store: withMethods<Store>('write', 'changes', 'append', 'entries', 'close').optional(),
  })
  .refine(({ resolver, models }) => !resolver || !models.length, 'give "resolver" or "models", not both')
  .refine(
    ({ oauth, authorize, documents }) => !oauth || (authorize && documents),
    '"oauth" needs "authorize" and "documents"',
  )
  .refine(
    ({ admin, vault }) => !admin || isManageable(vault),
    '"admin" needs a "vault" with upsert, list and delete',
  );

export type ServerSettings = z.output<typeof serverOptions>;
