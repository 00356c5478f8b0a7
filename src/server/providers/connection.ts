import type {
  LanguageModelV3,
  LanguageModelV3CallOptions,
  LanguageModelV3StreamPart,
} from '@ai-sdk/provider';

export type CallOptions = LanguageModelV3CallOptions;
export type StreamPart = LanguageModelV3StreamPart;

/** How a model is spoken to. */
export interface Api {
  languageModel: LanguageModelV3;
  providerOptions?: CallOptions['providerOptions'];
  /** Added to each tool. */
  toolOptions?: { strict: boolean };
  /** Whether an event of the stream says that the reply is not whole, where the SDK may miss that. */
  isCutShort?: (event: unknown) => boolean;
  /** Marks the end of what is worth caching. Absent where the provider finds that by itself. */
  cacheMark?: CallOptions['providerOptions'];
}

/** All that differs between providers. */
export interface Connection extends Api {
  provider: string;
  model: string;
  /** For a model that turns out to take tools only through the Responses API. */
  responses?: () => Api;
  /** It may be a server that shortens a prompt to its context, and says nothing. */
  mayCutPrompt?: boolean;
  /** A request that needs the key and costs nothing. */
  probe: { url: string; headers: Record<string, string> };
  /** Whether no request can succeed without a key. */
  needsKey: boolean;
}

/** Takes a base URL as people paste it: a bare host, with a last slash, or with the route on its end. */
export function apiRoot(baseUrl: string, route: string): { root: string; query: Record<string, string> } {
  const { origin, pathname, searchParams } = new URL(baseUrl);
  const path = pathname.replace(/\/+$/, '');
  const root = origin + (path.endsWith(route) ? path.slice(0, -route.length) : path || '/v1');
  return { root, query: Object.fromEntries(searchParams) };
}
