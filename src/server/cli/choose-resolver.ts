import { RteError, messageOf } from '../../protocol/errors.js';
import type { ModelOption } from '../models.js';
import { anthropicResolver } from '../providers/anthropic.js';
import { azureOpenAiResolver } from '../providers/azure.js';
import { openAiResolver } from '../providers/openai.js';
import type { ServerResolver } from '../resolver.js';
import { demoWithTools } from './demo-tools.js';
import { PROVIDERS, type Settings } from './settings.js';

/**
 * The provider, if the settings name or imply it. A key of unknown form implies none, because a wrong guess would send
 * the key to the wrong vendor.
 */
function providerIfKnown(settings: Settings): Settings['provider'] {
  const { provider, apiKey, baseUrl, model } = settings;
  if (provider) return provider;
  if (apiKey?.startsWith('sk-ant-')) return 'anthropic';
  if (baseUrl) return new URL(baseUrl).hostname.endsWith('.azure.com') ? 'azure' : 'openai-compatible';
  if (apiKey && /^sk-(?!or-)/.test(apiKey)) return 'openai';
  return apiKey || model ? undefined : 'demo';
}

export function chooseResolver(settings: Settings): ServerResolver {
  const provider = providerIfKnown(settings);
  if (!provider) {
    throw new RteError(
      'invalid-config',
      `The settings do not say whose ${settings.apiKey ? 'key' : 'model'} this is. Set RTE_AI_BASE_URL, or RTE_AI_PROVIDER to one of ${PROVIDERS.join(', ')}.`,
    );
  }
  if (provider === 'demo') return demoWithTools(settings.demoTools);

  const { apiKey, model, baseUrl, apiVersion } = settings;
  const need = (value: unknown, variable: string) => {
    if (!value)
      throw new RteError('invalid-config', `The provider ${provider} needs ${variable}. Set it in .env.`);
  };
  if (provider === 'azure' || provider === 'openai-compatible') {
    need(baseUrl, 'RTE_AI_BASE_URL');
    need(model ?? baseUrl?.includes('/openai/deployments/'), 'RTE_AI_MODEL');
  }
  // `secret` turns on the key vault. Tenants can then bring their own keys, so the server needs none.
  if (!settings.secret && (provider === 'azure' || !baseUrl)) need(apiKey, 'RTE_AI_API_KEY');

  const { maxTokens, contextTokens, temperature, systemSuffix, prompts, timeout, maxRetries } = settings;
  const tuning = { maxTokens, contextTokens, temperature, systemSuffix, prompts, timeout, maxRetries };
  const options = { ...tuning, apiKey, model, baseUrl, allowEmptyApiKey: true };
  if (provider === 'azure') return azureOpenAiResolver({ ...options, apiVersion });
  return provider === 'anthropic' ? anthropicResolver(options) : openAiResolver(options);
}

const DESTINATION_FIELDS = ['provider', 'baseUrl', 'apiKey'] as const;
const NO_CONNECTION = {
  provider: undefined,
  apiKey: undefined,
  model: undefined,
  baseUrl: undefined,
  apiVersion: undefined,
};
const FIELDS = {
  RTE_AI_API_KEY: 'apiKey',
  RTE_AI_MODEL: 'model',
  RTE_AI_BASE_URL: 'baseUrl',
  RTE_AI_PROVIDER: 'provider',
};

/**
 * Makes a resolver for each of the config file's `models`. An entry with its own provider, URL or key inherits none of
 * the top-level connection settings, so that no key goes to the wrong server.
 */
export function chooseModels(settings: Settings): ModelOption[] {
  return settings.models.map(({ id, title, ...entry }) => {
    try {
      if (entry.apiKey && settings.baseUrl && !entry.baseUrl && !entry.provider)
        throw new Error('It has its own "apiKey", so give it a "baseUrl" or a "provider" too.');
      const top = { ...settings, provider: providerIfKnown(settings) };
      const isElsewhere = DESTINATION_FIELDS.some((name) => entry[name] && entry[name] !== top[name]);
      const inherited = isElsewhere ? { ...settings, ...NO_CONNECTION } : settings;
      return { id, title, resolver: chooseResolver({ ...inherited, ...entry }) };
    } catch (error) {
      const problem = messageOf(error)
        .replace(/RTE_AI_\w+/g, (variable) => `"${FIELDS[variable as keyof typeof FIELDS]}"`)
        .replace(' Set it in .env.', '');
      throw new RteError('invalid-config', `Check "${id}" in "models": ${problem}`);
    }
  });
}
