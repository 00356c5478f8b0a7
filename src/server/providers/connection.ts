import type {
  LanguageModelV3,
  LanguageModelV3CallOptions,
  LanguageModelV3StreamPart,
} from '@ai-sdk/provider';

export type CallOptions = LanguageModelV3CallOptions;
export type StreamPart = LanguageModelV3StreamPart;

/** A model of the AI SDK, with the options that its API needs. */
export interface Api {
  languageModel: LanguageModelV3;
  providerOptions?: CallOptions['providerOptions'];
  /** Options that are added to the definition of every tool. */
  toolOptions?: { strict: boolean };
  /**
   * Whether a raw event of the stream says that the reply is incomplete. It covers cases that the SDK misses.
   */
  isCutShort?: (event: unknown) => boolean;
  /**
   * The options that mark the end of a prefix to cache. They are absent for a provider that caches by itself.
   */
  cacheMark?: CallOptions['providerOptions'];
}

/** Everything about calling a model that differs between providers. */
export interface Connection extends Api {
  provider: string;
  model: string;
  /**
   * Returns the same model on OpenAI's Responses API. It is used if the provider says that the model takes
   * tools only there.
   */
  responses?: () => Api;
  /** The server may silently truncate a prompt that exceeds its context, as Ollama does. */
  mayCutPrompt?: boolean;
  /**
   * A request that costs nothing but needs the key, to check that the provider is reachable and accepts it.
   */
  probe: { url: string; headers: Record<string, string> };
  /** Whether the provider always requires an API key. */
  needsKey: boolean;
}

/**
 * Normalises a base URL as people paste it. A bare host gets `/v1`, and a trailing slash or a trailing
 * `route` is removed.
 */
export function apiRoot(baseUrl: string, route: string): { root: string; query: Record<string, string> } {
  const { origin, pathname, searchParams } = new URL(baseUrl);
  const path = pathname.replace(/\/+$/, '');
  const root = origin + (path.endsWith(route) ? path.slice(0, -route.length) : path || '/v1');
  return { root, query: Object.fromEntries(searchParams) };
}
