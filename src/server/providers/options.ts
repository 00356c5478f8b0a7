import { z } from 'zod';
import type { Prompts } from '../../prompts/rules.js';
import { RteError } from '../../protocol/errors.js';
import { OUTPUTS, type Task } from '../../protocol/modes/mode.js';
import { aFunction, httpUrl, milliseconds, secret } from '../validate.js';

export interface ResolverOptions {
  /** Never taken from the environment: pass it. */
  apiKey?: string;
  /** For a server that needs no key, such as Ollama. */
  allowEmptyApiKey?: boolean;
  model?: string;
  baseUrl?: string;
  /** The longest reply. Default: grown to fit the input. */
  maxTokens?: number;
  /** The tokens that prompt and reply may have together. Default: learned when the provider refuses a text. */
  contextTokens?: number;
  /** Default: 0.4. Left out for a model that refuses it. */
  temperature?: number;
  /** Added to every system prompt, for a house style. */
  systemSuffix?: string;
  /** Replaces the prompts of built-in modes, and adds those of your own. */
  prompts?: Prompts;
  /** Milliseconds that the provider may stay silent. Default: 60,000. */
  timeout?: number;
  /** Further tries after a failure that may pass. Default: 2. */
  maxRetries?: number;
  /** Makes the requests to the provider, for example through a proxy. */
  fetch?: typeof fetch;
}

const task = z.union([z.string().min(1), aFunction<Task>()]);

/** The options that a config file can hold too. */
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

/** Fails at start-up, not at a writer's first request. */
export function assertKey({ apiKey, allowEmptyApiKey }: ResolverSettings): void {
  if (apiKey || allowEmptyApiKey) return;
  throw new RteError(
    'ai-not-configured',
    'The resolver has no "apiKey". Pass one, or set "allowEmptyApiKey" for a server that needs none or where each tenant brings one.',
  );
}
