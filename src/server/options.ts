import type { IncomingMessage } from 'node:http';
import { z } from 'zod';
import type { Logger } from './log.js';
import { type McpServerOptions, mcpServers } from './mcp/options.js';
import type { Caller, ServerResolver } from './resolver.js';
import { aFunction, httpUrl, milliseconds } from './validate.js';

/** Says who is asking, or `null` to refuse. Under `nodeHandler` it also gets Node's request, with its session. */
export type Authorize = (
  request: Request,
  nodeRequest?: IncomingMessage,
) => Caller | null | undefined | Promise<Caller | null | undefined>;

export interface Limits {
  /** The largest request body. Default: 5 MiB. */
  bodyBytes?: number;
  /** For each user. Default: 600. */
  requestsPerMinute?: number;
  /** The MCP tool calls that one message may make. Default: 12. */
  toolCalls?: number;
  /** Milliseconds that a tool call waits for the writer's approval. Default: 120,000. */
  approvalTimeout?: number;
}

export interface AiServerOptions {
  /** Default: the demo resolver. */
  resolver?: ServerResolver;
  /** Default: `/api`. */
  basePath?: string;
  /** Without it, only requests from this machine to a loopback host are answered. */
  authorize?: Authorize;
  /** Other origins whose pages may call the server, such as `https://app.example.com`. */
  allowedOrigins?: string[];
  /** Whether `/health` also checks that the provider answers. */
  healthProbe?: boolean;
  /** The MCP servers whose tools a chat may use, by name. */
  mcpServers?: Record<string, McpServerOptions>;
  limits?: Limits;
  /** Default: JSON lines on standard error. `false`: none. */
  logger?: Logger | false;
}

const isLogger = (value: unknown) =>
  ['info', 'warn', 'error'].every((level) => typeof Reflect.get(Object(value), level) === 'function');

/** The options that a config file can hold too. */
export const plainServerOptions = {
  allowedOrigins: z.array(httpUrl.transform((url) => new URL(url).origin)).default([]),
  healthProbe: z.boolean().default(false),
  mcpServers,
  limits: z
    .strictObject({
      bodyBytes: z
        .int()
        .positive()
        .default(5 * 1024 * 1024),
      requestsPerMinute: z.int().positive().default(600),
      toolCalls: z.int().positive().default(12),
      approvalTimeout: milliseconds.default(120_000),
    })
    .prefault({}),
};

/** Strict, because a misspelt `authorize` must not pass unnoticed. */
export const serverOptions = z.strictObject({
  ...plainServerOptions,
  resolver: aFunction<ServerResolver>().optional(),
  authorize: aFunction<Authorize>().optional(),
  basePath: z
    .string()
    .regex(/^[\w./~-]*$/, 'expected a path such as /api')
    .default('/api')
    .transform((path) => `/${path}`.replace(/^\/+/, '/').replace(/\/+$/, '')),
  logger: z
    .custom<Logger | false>(
      (value) => value === false || isLogger(value),
      'expected false, or an object with info, warn and error',
    )
    .optional(),
});
