import type { Resolver } from '../../protocol/types.js';
import { validate } from '../validate.js';
import { chatCompletionsApi } from './chat-completions.js';
import { type Connection, apiRoot } from './connection.js';
import { DEFAULT_MODELS } from './default-models.js';
import { modelResolver } from './model-resolver.js';
import { ollamaContext } from './ollama.js';
import { type ResolverOptions, type ResolverSettings, resolverOptions } from './options.js';
import { responsesApi } from './responses.js';

const OPENAI_URL = 'https://api.openai.com/v1';

function connect(settings: ResolverSettings): Connection {
  const { apiKey, model = DEFAULT_MODELS.openai } = settings;
  const { root, query } = apiRoot(settings.baseUrl ?? OPENAI_URL, '/chat/completions');
  const headers: Record<string, string> = apiKey ? { Authorization: `Bearer ${apiKey}` } : {};
  const probe = { url: `${root}/models`, headers };
  const endpoint = { apiKey, baseURL: root, fetch: settings.fetch };
  if (root === OPENAI_URL) {
    return { provider: 'openai', model, api: responsesApi(model, endpoint), probe, needsKey: true };
  }
  const responses = () => responsesApi(model, endpoint, { reasons: true });
  return {
    provider: 'openai-compatible',
    model,
    api: chatCompletionsApi(model, { ...endpoint, queryParams: query }, responses),
    contextOf: ollamaContext(root, model, headers, settings.fetch),
    mayCutPrompt: true,
    probe,
    needsKey: false,
  };
}

/**
 * Returns a resolver that uses OpenAI or, with `baseUrl`, any server with OpenAI's chat completions API, such
 * as Ollama or Groq.
 */
export function openAiResolver(options: ResolverOptions = {}): Resolver {
  const settings = validate(resolverOptions, options, 'invalid-option', 'the options of openAiResolver');
  return modelResolver({ keyProvider: 'openai', connect }, settings);
}
