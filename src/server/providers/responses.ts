import { type OpenAIProviderSettings, createOpenAI } from '@ai-sdk/openai';
import { NO_TEMPERATURE, adaptiveFetch } from './adaptive-fetch.js';
import type { Api } from './connection.js';
import { takesCacheMarks } from './default-models.js';

type Endpoint = Pick<OpenAIProviderSettings, 'headers' | 'fetch'> & { apiKey: string; baseURL: string };

/**
 * Connects to a model through OpenAI's Responses API. The key and the URL are always passed, because the SDK
 * would otherwise read them from `OPENAI_*` environment variables.
 */
export function responsesApi(model: string, endpoint: Endpoint, forceReasoning?: true): Api {
  const fetch = adaptiveFetch([NO_TEMPERATURE], endpoint.fetch);
  return {
    languageModel: createOpenAI({ ...endpoint, fetch }).responses(model),
    // With `store: false`, OpenAI does not store the response. The SDK then asks for the reasoning in
    // encrypted form, so that it can send that back with a tool's result.
    providerOptions: { openai: { store: false, forceReasoning } },
    // This API is strict by default, which would make every optional parameter of a tool required.
    toolOptions: { strict: false },
    // The SDK detects an incomplete reply only by its stated reason, which a gateway may omit, so the status
    // is checked too.
    isCutShort: (event) =>
      (event as { response?: { status?: string } } | null)?.response?.status === 'incomplete',
    ...(takesCacheMarks(model) && { cacheMark: { openai: { promptCacheBreakpoint: { mode: 'explicit' } } } }),
  };
}
