import type {
  LanguageModelV3,
  LanguageModelV3CallOptions,
  LanguageModelV3StreamPart,
} from '@ai-sdk/provider';
import type { RejectedError } from './provider-errors.js';

export type CallOptions = LanguageModelV3CallOptions;
export type StreamPart = LanguageModelV3StreamPart;

/** What the options of one call depend on. */
interface Circumstances {
  /** The writer is typing and waits for the reply, so the model should reason as little as it can. */
  isUrgent: boolean;
  /** The model is known to reason. */
  reasons: boolean;
  /** Earlier tool results have been shortened since the model saw them. */
  isTrimmed: boolean;
}

/** A model of the AI SDK, with the options that its API needs. */
export interface Api {
  languageModel: LanguageModelV3;
  optionsFor: (circumstances: Circumstances) => CallOptions['providerOptions'];
  /** Options that are added to the definition of every tool. */
  toolOptions?: { strict: boolean };
  /** The stream has facts that the SDK misses. See `RawEvents`. */
  needsRawEvents?: boolean;
  /** Only a model that reasons is sent to this API. */
  reasons?: boolean;
  /**
   * The options that mark the end of a prefix to cache. They are absent for a provider that caches by itself.
   */
  cacheMark?: CallOptions['providerOptions'];
  /** Returns this API with cache marks, for a model that turns out to bill what it caches by itself. */
  withExplicitCache?: () => Api;
  /**
   * Returns another API for the same model, if that may serve a request which this one has rejected. `hasWorked` says
   * that some call to the model has succeeded before.
   */
  insteadAfter?: (error: RejectedError, hasWorked: boolean) => Api | undefined;
}

/** Everything about calling a model that differs between providers. */
export interface Connection {
  provider: string;
  model: string;
  /** The API on which calls start. */
  api: Api;
  /** Given the first raw event of a reply, finds out the model's context in tokens, if the server can tell. */
  contextOf?: (event: unknown) => Promise<number | undefined> | undefined;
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
