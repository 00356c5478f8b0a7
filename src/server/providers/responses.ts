import { type OpenAIProviderSettings, createOpenAI } from '@ai-sdk/openai';
import { NO_TEMPERATURE, adaptiveFetch } from './adaptive-fetch.js';
import type { Api } from './connection.js';
import { takesCacheMarks } from './default-models.js';

type Endpoint = Pick<OpenAIProviderSettings, 'headers' | 'fetch'> & { apiKey: string; baseURL: string };

/** OpenAI's Responses API. Key and URL are always given, or the SDK would look for OPENAI_* variables. */
export function responsesApi(model: string, endpoint: Endpoint, forceReasoning?: true): Api {
  const fetch = adaptiveFetch([NO_TEMPERATURE], endpoint.fetch);
  return {
    languageModel: createOpenAI({ ...endpoint, fetch }).responses(model),
    // With nothing stored, the SDK asks for the reasoning in encrypted form, to send it back with a tool's result.
    providerOptions: { openai: { store: false, forceReasoning } },
    // Left unsaid, this API makes every optional parameter of a tool a required one.
    toolOptions: { strict: false },
    // The SDK goes by the reason alone, which a gateway may leave out.
    isCutShort: (event) =>
      (event as { response?: { status?: string } } | null)?.response?.status === 'incomplete',
    ...(takesCacheMarks(model) && { cacheMark: { openai: { promptCacheBreakpoint: { mode: 'explicit' } } } }),
  };
}
