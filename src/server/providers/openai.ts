import { createOpenAI } from '@ai-sdk/openai';
import { createOpenAICompatible } from '@ai-sdk/openai-compatible';
import type { Resolver } from '../../protocol/types.js';
import { validate } from '../validate.js';
import { CHAT_COMPLETIONS_FIXES, adaptiveFetch } from './adaptive-fetch.js';
import { type Connection, apiRoot } from './connection.js';
import { modelResolver } from './model-resolver.js';
import { type ResolverOptions, type ResolverSettings, resolverOptions } from './options.js';

const OPENAI_URL = 'https://api.openai.com/v1';
const DEFAULT_MODEL = 'gpt-4.1-mini';

function connect(settings: ResolverSettings): Connection {
  const { apiKey, model = DEFAULT_MODEL } = settings;
  const { root, query } = apiRoot(settings.baseUrl ?? OPENAI_URL, '/chat/completions');
  const headers: Record<string, string> = apiKey ? { Authorization: `Bearer ${apiKey}` } : {};
  const probe = { url: `${root}/models`, headers };
  // Key and URL are always given, or the SDK would look for OPENAI_* variables.
  const access = { apiKey, baseURL: root, fetch: adaptiveFetch(CHAT_COMPLETIONS_FIXES, settings.fetch) };
  if (root === OPENAI_URL) {
    const languageModel = createOpenAI(access).chat(model);
    const providerOptions = { openai: { store: false } };
    return { provider: 'openai', model, languageModel, providerOptions, probe, needsKey: true };
  }
  const server = createOpenAICompatible({
    ...access,
    name: 'compatible',
    queryParams: query,
    includeUsage: true,
  });
  return {
    provider: 'openai-compatible',
    model,
    languageModel: server.chatModel(model),
    probe,
    needsKey: false,
  };
}

/** OpenAI or, with `baseUrl`, any server that speaks its chat completions, such as Ollama or Groq. */
export function openAiResolver(options: ResolverOptions = {}): Resolver {
  const settings = validate(resolverOptions, options, 'invalid-option', 'the options of openAiResolver');
  return modelResolver({ keyProvider: 'openai', connect }, settings);
}
