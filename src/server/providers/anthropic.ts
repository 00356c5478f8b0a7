import { createAnthropic } from '@ai-sdk/anthropic';
import type { Resolver } from '../../protocol/types.js';
import { validate } from '../validate.js';
import { NO_TEMPERATURE, adaptiveFetch } from './adaptive-fetch.js';
import { type Connection, apiRoot } from './connection.js';
import { modelResolver } from './model-resolver.js';
import { type ResolverOptions, type ResolverSettings, resolverOptions } from './options.js';

const ANTHROPIC_URL = 'https://api.anthropic.com/v1';
const DEFAULT_MODEL = 'claude-haiku-4-5';

function connect(settings: ResolverSettings): Connection {
  const { apiKey, model = DEFAULT_MODEL } = settings;
  const { root } = apiRoot(settings.baseUrl ?? ANTHROPIC_URL, '/messages');
  const fetch = adaptiveFetch([NO_TEMPERATURE], settings.fetch);
  return {
    provider: 'anthropic',
    model,
    // Key and URL are always given, or the SDK would look for ANTHROPIC_* variables.
    languageModel: createAnthropic({ apiKey, baseURL: root, fetch })(model),
    probe: { url: `${root}/models`, headers: { 'x-api-key': apiKey, 'anthropic-version': '2023-06-01' } },
    needsKey: root === ANTHROPIC_URL,
  };
}

export function anthropicResolver(options: ResolverOptions = {}): Resolver {
  const settings = validate(resolverOptions, options, 'invalid-option', 'the options of anthropicResolver');
  return modelResolver({ keyProvider: 'anthropic', connect }, settings);
}
