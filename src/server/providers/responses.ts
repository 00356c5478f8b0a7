import { type OpenAIProviderSettings, createOpenAI } from '@ai-sdk/openai';
import { RESPONSES_FIXES, adaptiveFetch } from './adaptive-fetch.js';
import type { Api } from './connection.js';
import { leastEffortOf, takesCacheMarks } from './default-models.js';

type Endpoint = Pick<OpenAIProviderSettings, 'headers' | 'fetch'> & { apiKey: string; baseURL: string };

interface Variant extends Pick<Api, 'reasons' | 'insteadAfter'> {
  /** Changes the body of every request, before any fix. */
  prepare?: Parameters<typeof adaptiveFetch>[2];
}

/**
 * Connects to a model through OpenAI's Responses API. The key and the URL are always passed, because the SDK
 * would otherwise read them from `OPENAI_*` environment variables.
 */
export function responsesApi(model: string, endpoint: Endpoint, { prepare, ...variant }: Variant = {}): Api {
  const fetch = adaptiveFetch(RESPONSES_FIXES, endpoint.fetch, prepare);
  const languageModel = createOpenAI({ ...endpoint, fetch }).responses(model);

  const apiWith = (isCacheExplicit: boolean): Api => ({
    ...variant,
    languageModel,
    optionsFor: ({ isUrgent, reasons }) => ({
      openai: {
        // With `store: false`, OpenAI does not store the response. The SDK then asks for the reasoning in
        // encrypted form, so that it can send that back with a tool's result.
        store: false,
        // The SDK goes by the model's name, and has to be told of any other model that reasons.
        ...((variant.reasons || (isUrgent && reasons)) && { forceReasoning: true }),
        ...(isUrgent && reasons && { reasoningEffort: leastEffortOf(model) }),
        // In the default mode, every prompt is written to the cache in full, which costs more than plain input.
        ...(isCacheExplicit && { promptCacheOptions: { mode: 'explicit' } }),
      },
    }),
    // This API is strict by default, which would make every optional parameter of a tool required.
    toolOptions: { strict: false },
    needsRawEvents: true,
    ...(isCacheExplicit
      ? { cacheMark: { openai: { promptCacheBreakpoint: { mode: 'explicit' } } } }
      : { withExplicitCache: () => apiWith(true) }),
  });
  return apiWith(takesCacheMarks(model));
}
