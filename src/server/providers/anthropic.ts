import { createAnthropic } from '@ai-sdk/anthropic';
import type { Resolver } from '../../protocol/types.js';
import { validate } from '../validate.js';
import { ANTHROPIC_FIXES, adaptiveFetch } from './adaptive-fetch.js';
import { type Api, type Connection, apiRoot } from './connection.js';
import { DEFAULT_MODELS } from './default-models.js';
import { modelResolver } from './model-resolver.js';
import { type ResolverOptions, type ResolverSettings, resolverOptions } from './options.js';

const ANTHROPIC_URL = 'https://api.anthropic.com/v1';

const optionsFor: Api['optionsFor'] = ({ isUrgent, reasons, isTrimmed }) => {
  if (!reasons) return undefined;
  // A thinking block is valid only after the very messages that it followed. With this option, Anthropic drops the
  // blocks that a shortened tool result has made invalid, instead of refusing the request.
  if (isTrimmed)
    return { anthropic: { thinking: { blockBinding: { prefixMismatchBehavior: 'drop_block' } } } };
  return isUrgent ? { anthropic: { thinking: { type: 'disabled' } } } : undefined;
};

function connect(settings: ResolverSettings): Connection {
  const { apiKey, model = DEFAULT_MODELS.anthropic } = settings;
  const { root } = apiRoot(settings.baseUrl ?? ANTHROPIC_URL, '/messages');
  const fetch = adaptiveFetch(ANTHROPIC_FIXES, settings.fetch);
  return {
    provider: 'anthropic',
    model,
    api: {
      // The key and the URL are always passed, because the SDK would otherwise read them from `ANTHROPIC_*`
      // environment variables.
      languageModel: createAnthropic({ apiKey, baseURL: root, fetch })(model),
      cacheMark: { anthropic: { cacheControl: { type: 'ephemeral' } } },
      optionsFor,
    },
    probe: { url: `${root}/models`, headers: { 'x-api-key': apiKey, 'anthropic-version': '2023-06-01' } },
    needsKey: root === ANTHROPIC_URL,
  };
}

/** Returns a resolver that uses Anthropic's Messages API. */
export function anthropicResolver(options: ResolverOptions = {}): Resolver {
  const settings = validate(resolverOptions, options, 'invalid-option', 'the options of anthropicResolver');
  return modelResolver({ keyProvider: 'anthropic', connect }, settings);
}
