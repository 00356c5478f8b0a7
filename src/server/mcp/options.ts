import { z } from 'zod';
import { httpUrl, milliseconds } from '../validate.js';

export interface McpServerOptions {
  /** The program to start, which speaks MCP over stdio. Give either this or `url`. */
  command?: string;
  args?: string[];
  /** The program's environment variables. It inherits only `PATH`, `HOME` and a few like them. */
  env?: Record<string, string>;
  cwd?: string;
  /**
   * `inherit` shows what the program writes to stderr. The default is `ignore`, because that output may quote
   * a document.
   */
  stderr?: 'ignore' | 'inherit';
  /** The URL of a Streamable HTTP endpoint. */
  url?: string;
  headers?: Record<string, string>;
  /** The names of the tools that the model may use. Default: all. */
  allowedTools?: string[];
  /** The names of the tools that run only after the writer approves the call, or `true` for all tools. */
  requireApproval?: boolean | string[];
  /** The tenants that may use this server. Default: all. */
  tenants?: string[];
  /** How many milliseconds a tool may take without reporting progress. Default: 30,000. */
  timeout?: number;
  /** How many milliseconds connecting and listing the tools may each take. Default: 10,000. */
  connectTimeout?: number;
  /** The largest result that a tool may return, in bytes. Default: 1 MiB. */
  maxResultBytes?: number;
}

const names = z.array(z.string().min(1));

const server = z
  .strictObject({
    // `type` is not used. It is accepted because people paste entries from the config files of other MCP
    // clients.
    type: z.enum(['stdio', 'http', 'streamable-http']).optional(),
    command: z.string().min(1).optional(),
    args: z.array(z.string()).default([]),
    env: z.record(z.string(), z.string()).default({}),
    cwd: z.string().optional(),
    stderr: z.enum(['ignore', 'inherit']).default('ignore'),
    url: httpUrl.optional(),
    headers: z.record(z.string(), z.string().regex(/^[ -~]*$/, 'holds an unusual character')).default({}),
    allowedTools: names.optional(),
    requireApproval: z.union([z.boolean(), names], 'expected true, or a list of tool names').default(false),
    tenants: names.optional(),
    timeout: milliseconds.default(30_000),
    connectTimeout: milliseconds.default(10_000),
    maxResultBytes: z
      .int()
      .positive()
      .default(1024 * 1024),
  })
  .refine(({ command, url }) => !command !== !url, 'expected either "command" or "url"');

export type McpSettings = z.output<typeof server>;

export const mcpServers = z
  .record(z.string(), server)
  .refine(
    (servers) => Object.keys(servers).every((name) => /^[\w-]{1,40}$/.test(name)),
    'a name may have 1 to 40 letters, digits, _ or -',
  )
  .default({});
