import { RteError } from '../../protocol/errors.js';
import { anthropicResolver } from '../providers/anthropic.js';
import { azureOpenAiResolver } from '../providers/azure.js';
import { openAiResolver } from '../providers/openai.js';
import type { ServerResolver } from '../resolver.js';
import { demoWithTools } from './demo-tools.js';
import { PROVIDERS, type Settings } from './settings.js';

/** A key goes only to the vendor whose form it has: any other would be given away. */
function inferProvider({ apiKey, baseUrl, model }: Settings): (typeof PROVIDERS)[number] {
  if (apiKey?.startsWith('sk-ant-')) return 'anthropic';
  if (baseUrl) return new URL(baseUrl).hostname.endsWith('.azure.com') ? 'azure' : 'openai-compatible';
  if (apiKey && /^sk-(?!or-)/.test(apiKey)) return 'openai';
  if (!apiKey && !model) return 'demo';
  throw new RteError(
    'invalid-config',
    `The settings do not say whose ${apiKey ? 'key' : 'model'} this is. Set RTE_AI_BASE_URL, or RTE_AI_PROVIDER to one of ${PROVIDERS.join(', ')}.`,
  );
}

export function chooseResolver(settings: Settings): ServerResolver {
  const provider = settings.provider ?? inferProvider(settings);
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
  // With a vault, every tenant may bring a key.
  if (!settings.secret && (provider === 'azure' || !baseUrl)) need(apiKey, 'RTE_AI_API_KEY');

  const { maxTokens, temperature, systemSuffix, prompts, timeout, maxRetries } = settings;
  const tuning = { maxTokens, temperature, systemSuffix, prompts, timeout, maxRetries };
  const options = { ...tuning, apiKey, model, baseUrl, allowEmptyApiKey: true };
  if (provider === 'azure') return azureOpenAiResolver({ ...options, apiVersion });
  return provider === 'anthropic' ? anthropicResolver(options) : openAiResolver(options);
}
