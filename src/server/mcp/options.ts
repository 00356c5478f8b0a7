import { z } from 'zod';
import { httpUrl, milliseconds } from '../validate.js';

export interface McpServerOptions {
  /** The program to start and talk to over stdio. Give this or `url`. */
  command?: string;
  args?: string[];
  /** All that the program gets, besides `PATH`, `HOME` and the like. */
  env?: Record<string, string>;
  cwd?: string;
  /** `inherit` shows what the program prints. Default: `ignore`, since it may quote a document. */
  stderr?: 'ignore' | 'inherit';
  /** A Streamable HTTP endpoint. */
  url?: string;
  headers?: Record<string, string>;
  /** Default: all. */
  allowedTools?: string[];
  /** The tools that run only once the writer agrees, or `true` for all. */
  requireApproval?: boolean | string[];
  /** The tenants that may use this server. Default: all. */
  tenants?: string[];
  /** Milliseconds that a tool may stay silent. Default: 30,000. */
  timeout?: number;
  /** Milliseconds to connect and list the tools. Default: 10,000. */
  connectTimeout?: number;
  /** Default: 1 MiB. */
  maxResultBytes?: number;
}

const names = z.array(z.string().min(1));

const server = z
  .strictObject({
    // Other programs' config files have it, and people paste those.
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
