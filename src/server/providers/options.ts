import { z } from 'zod';
import type { Prompts } from '../../prompts/rules.js';
import { RteError } from '../../protocol/errors.js';
import { OUTPUTS, type Task } from '../../protocol/modes/mode.js';
import { aFunction, httpUrl, milliseconds, secret } from '../validate.js';

export interface ResolverOptions {
  /** The provider's API key. It is never read from the environment, so it must be passed here. */
  apiKey?: string;
  /**
   * Allows a resolver with no `apiKey`: for a server that needs none, such as Ollama, or where every tenant
   * brings a key.
   */
  allowEmptyApiKey?: boolean;
  model?: string;
  baseUrl?: string;
  /** The most tokens in a reply. By default, the limit grows with the input. */
  maxTokens?: number;
  /**
   * How many tokens prompt and reply may have together. By default, this is learned when the provider rejects
   * a text as too long.
   */
  contextTokens?: number;
  /** The sampling temperature. It is not sent to a model that rejects it. Default: 0.4. */
  temperature?: number;
  /** Text that is added to every system prompt, for example a house style. */
  systemSuffix?: string;
  /** Prompts by mode. They replace those of built-in modes, or define modes of your own. */
  prompts?: Prompts;
  /** How many milliseconds the provider may send nothing before the call fails. Default: 60,000. */
  timeout?: number;
  /** How often a call is retried after a temporary failure. Default: 2. */
  maxRetries?: number;
  /** The function that makes the requests to the provider, for example through a proxy. */
  fetch?: typeof fetch;
}

const task = z.union([z.string().min(1), aFunction<Task>()]);

/** The resolver options that can also be set in the config file of `serve`. */
export const tuningOptions = {
  maxTokens: z.int().positive().optional(),
  contextTokens: z.int().min(2000).optional(),
  temperature: z.number().min(0).max(2).default(0.4),
  systemSuffix: z.string().optional(),
  prompts: z
    .record(
      z.string(),
      z.union(
        [task, z.strictObject({ task, output: z.enum(OUTPUTS).optional() })],
        `expected a task, or { task, output } with an output of ${OUTPUTS.join(', ')}`,
      ),
    )
    .default({}),
  timeout: milliseconds.default(60_000),
  maxRetries: z.int().min(0).max(10).default(2),
};

export const resolverOptions = z.strictObject({
  ...tuningOptions,
  apiKey: secret.default(''),
  allowEmptyApiKey: z.boolean().default(false),
  model: z.string().trim().min(1).optional(),
  baseUrl: httpUrl.optional(),
  fetch: aFunction<typeof fetch>().optional(),
});

export type ResolverSettings = z.output<typeof resolverOptions>;

/**
 * Throws if the resolver has no key, so that the mistake shows at start-up and not at a writer's first
 * request.
 */
export function assertKey({ apiKey, allowEmptyApiKey }: ResolverSettings): void {
  if (apiKey || allowEmptyApiKey) return;
  throw new RteError(
    'ai-not-configured',
    'The resolver has no "apiKey". Pass one, or set "allowEmptyApiKey" for a server that needs none or where each tenant brings one.',
  );
}
