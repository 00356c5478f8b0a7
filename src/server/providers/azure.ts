import { z } from 'zod';
import { RteError } from '../../protocol/errors.js';
import type { Resolver } from '../../protocol/types.js';
import { httpUrl, validate } from '../validate.js';
import type { FoundKey } from '../vaults/vault.js';
import { chatCompletionsApi } from './chat-completions.js';
import type { Api, Connection } from './connection.js';
import { modelResolver } from './model-resolver.js';
import { type ResolverOptions, resolverOptions } from './options.js';
import { responsesApi } from './responses.js';

export interface AzureResolverOptions extends ResolverOptions {
  /** Either `https://NAME.openai.azure.com` or a deployment's whole target URI. Default: `baseUrl`. */
  endpoint?: string;
  /** The name of the deployment. The default is the one in `endpoint`, or else `model`. */
  deploymentName?: string;
  /** The API version for chat completions. The default is the one in `endpoint`, or else `2024-10-21`. */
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

/**
 * Asks for reasoning summaries, which keep the stream from going silent while the model reasons, and for the reasoning
 * that must be sent back with a tool's result. The SDK would go by the name, and a deployment can have any.
 */
function askForReasoning(body: { include?: unknown; reasoning?: object }): void {
  body.reasoning = { summary: 'auto', ...body.reasoning };
  body.include = ['reasoning.encrypted_content'];
}

function connect(settings: AzureSettings): Connection {
  const { root, deployment, queryParams } = locate(settings);
  const { apiKey, fetch } = settings;
  const headers = { 'api-key': apiKey };
  const chatUrl = `${root}/deployments/${encodeURIComponent(deployment)}`;
  // Calls start on the Responses API, because Azure's chat completions refuse PDFs and are silent during reasoning.
  const responses: Api = responsesApi(
    deployment,
    // An empty value removes the SDK's bearer token, which a gateway in front of Azure would try to validate.
    { apiKey, headers: { ...headers, Authorization: undefined as never }, baseURL: `${root}/v1`, fetch },
    {
      prepare: askForReasoning,
      // Some regions, gateways and models lack this API, and each says so in its own words.
      insteadAfter: (error, hasWorked) => (!hasWorked || error.match(/Responses API/) ? chat : undefined),
    },
  );
  // The SDK's OpenAI-compatible provider is used, because its Azure provider drops a model's refusals.
  const chat = chatCompletionsApi(
    deployment,
    { baseURL: chatUrl, headers, queryParams, fetch },
    () => responses,
  );
  return {
    provider: 'azure',
    model: deployment,
    api: responses,
    probe: { url: `${root}/models?${new URLSearchParams(queryParams).toString()}`, headers },
    needsKey: true,
  };
}

/** Returns a resolver that uses a deployment of Azure OpenAI. */
export function azureOpenAiResolver(options: AzureResolverOptions = {}): Resolver {
  const settings = validate(azureOptions, options, 'invalid-option', 'the options of azureOpenAiResolver');
  return modelResolver({ keyProvider: 'azure', connect, choicesOf }, settings);
}
