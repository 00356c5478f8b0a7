import { type OpenAICompatibleProviderSettings, createOpenAICompatible } from '@ai-sdk/openai-compatible';
import { CHAT_COMPLETIONS_FIXES, adaptiveFetch } from './adaptive-fetch.js';
import type { Api } from './connection.js';
import { leastEffortOf } from './default-models.js';

type Endpoint = Omit<OpenAICompatibleProviderSettings, 'name'>;

/**
 * Connects to a model through a chat completions API. `responses` gives the same model on the Responses API, for a
 * provider that says that the model, or its tools, work only there.
 */
export function chatCompletionsApi(model: string, endpoint: Endpoint, responses: () => Api): Api {
  const fetch = adaptiveFetch(CHAT_COMPLETIONS_FIXES, endpoint.fetch);
  const server = createOpenAICompatible({ ...endpoint, fetch, name: 'compatible', includeUsage: true });
  return {
    languageModel: server.chatModel(model),
    optionsFor: ({ isUrgent, reasons }) =>
      isUrgent && reasons ? { compatible: { reasoningEffort: leastEffortOf(model) } } : undefined,
    needsRawEvents: true,
    insteadAfter: (error) =>
      error.match(/\/v1\/responses|chatCompletion operation does not work/) ? responses() : undefined,
  };
}
