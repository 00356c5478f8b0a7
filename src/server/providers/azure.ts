import { createOpenAICompatible } from '@ai-sdk/openai-compatible';
import { z } from 'zod';
import { RteError } from '../../protocol/errors.js';
import type { Resolver } from '../../protocol/types.js';
import { httpUrl, validate } from '../validate.js';
import type { FoundKey } from '../vaults/vault.js';
import { CHAT_COMPLETIONS_FIXES, adaptiveFetch } from './adaptive-fetch.js';
import type { Connection } from './connection.js';
import { modelResolver } from './model-resolver.js';
import { type ResolverOptions, resolverOptions } from './options.js';
import { responsesApi } from './responses.js';

export interface AzureResolverOptions extends ResolverOptions {
  /** Either `https://NAME.openai.azure.com` or a deployment's whole target URI. Default: `baseUrl`. */
  endpoint?: string;
  /** The name of the deployment. The default is the one in `endpoint`, or else `model`. */
  deploymentName?: string;
  /** The API version. The default is the one in `endpoint`, or else `2024-10-21`. */
  apiVersion?: string;
}

const DEFAULT_API_VERSION = '2024-10-21';

const azureOptions = resolverOptions.extend({
  endpoint: httpUrl.optional(),
  deploymentName: z.string().trim().min(1).optional(),
  apiVersion: z.string().trim().min(1).optional(),
});

type AzureSettings = z.output<typeof azureOptions>;

const deploymentIn = (url?: URL | null) => url?.pathname.match(/\/openai\/deployments\/([^/]+)/)?.[1];

function locate({ endpoint, baseUrl, deploymentName, model, apiVersion }: AzureSettings) {
  const url = URL.parse(endpoint ?? baseUrl ?? '');
  const deployment = deploymentName ?? deploymentIn(url) ?? model;
  if (!url || !deployment) {
    throw new RteError('invalid-option', 'azureOpenAiResolver needs "endpoint" and "deploymentName".');
  }
  return {
    root: `${url.origin}${url.pathname.replace(/\/openai(?:\/.*)?$|\/+$/, '')}/openai`,
    deployment,
    queryParams: { 'api-version': apiVersion ?? url.searchParams.get('api-version') ?? DEFAULT_API_VERSION },
  };
}

/**
 * Returns the endpoint, deployment and API version for a tenant's key. Whatever the key states, in a field or
 * in its URL, overrides the server's setting.
 */
function choicesOf(key: FoundKey, serverSettings: AzureSettings): Partial<AzureSettings> {
  const endpoint = key.azureEndpoint ?? key.baseUrl;
  const located = endpoint ? URL.parse(endpoint) : undefined;
  const { deployment, queryParams } = locate(serverSettings);
  return {
    endpoint: endpoint ?? serverSettings.endpoint,
    deploymentName: key.azureDeploymentName ?? deploymentIn(located) ?? key.model ?? deployment,
    apiVersion: key.azureApiVersion ?? located?.searchParams.get('api-version') ?? queryParams['api-version'],
  };
}

function connect(settings: AzureSettings): Connection {
  const { root, deployment, queryParams } = locate(settings);
  const { apiKey } = settings;
  const headers = { 'api-key': apiKey };
  // The SDK's OpenAI-compatible provider is used, because its Azure provider drops a model's refusals.
  const azure = createOpenAICompatible({
    name: 'azure',
    baseURL: `${root}/deployments/${encodeURIComponent(deployment)}`,
    headers,
    queryParams,
    includeUsage: true,
    fetch: adaptiveFetch(CHAT_COMPLETIONS_FIXES, settings.fetch),
  });
  return {
    provider: 'azure',
    model: deployment,
    languageModel: azure.chatModel(deployment),
    responses: () =>
      responsesApi(deployment, { apiKey, headers, baseURL: `${root}/v1`, fetch: settings.fetch }, true),
    probe: { url: `${root}/models?${new URLSearchParams(queryParams).toString()}`, headers },
    needsKey: true,
  };
}

/** Returns a resolver that uses a deployment of Azure OpenAI. */
export function azureOpenAiResolver(options: AzureResolverOptions = {}): Resolver {
  const settings = validate(azureOptions, options, 'invalid-option', 'the options of azureOpenAiResolver');
  return modelResolver({ keyProvider: 'azure', connect, choicesOf }, settings);
}
