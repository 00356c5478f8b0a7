import { type HeadersOption, call, errorIn } from '../../protocol/http.js';
import type { ModelChoice } from '../../protocol/types.js';

/** The models and features that the server at `aiToolkitUrl` reports. A custom backend may report none. */
export interface ServerInfo {
  models: ModelChoice[];
  /** The protocol extensions that the server supports. */
  features: string[];
  /**
   * Set for an earlier version of this package's server, which reports no features and drops unknown request fields.
   */
  isOlder?: boolean;
}

const PATIENCE = 5000;
/**
 * How many milliseconds the server's description is cached. It expires because a server may be updated, or given other
 * models, while a page stays open.
 */
const FRESH_FOR = 5 * 60_000;
const NOTHING: ServerInfo = { models: [], features: [] };

export function routeUnder(url: string, name: string): string {
  return url.replace(/\/?(?=[?#]|$)/, `/${name}`);
}

const listIn = (value: unknown) => (Array.isArray(value) ? (value as unknown[]) : []);

function isModel(value: unknown): value is ModelChoice {
  const { id, title } = Object(value) as Partial<ModelChoice>;
  return typeof id === 'string' && typeof title === 'string';
}

/**
 * Fetches the server's description. Resolves to `undefined` for an HTTP error that may be temporary, and rejects if the
 * server cannot be reached.
 */
async function ask(url: string, headers: HeadersOption | null): Promise<ServerInfo | undefined> {
  const signal = AbortSignal.timeout(PATIENCE);
  const answer = await call(routeUnder(url, 'models'), {
    body: undefined,
    headers,
    signal,
    accept: 'application/json',
  });
  const said = Object(await answer.json().catch(() => undefined)) as Record<string, unknown>;
  if (answer.status === 401 || answer.status >= 502) return undefined;
  if (!answer.ok)
    return { ...NOTHING, isOlder: errorIn(said)?.message.startsWith('There is no such route.') };
  return { models: listIn(said.models).filter(isModel), features: listIn(said.features).map(String) };
}

/** Caches the server's description for a few minutes. Its promises never reject. */
export class ServerInfoCache {
  #latest: { url: string; until: number; info: Promise<ServerInfo> } | undefined;

  get(url: string, headers: HeadersOption | null): Promise<ServerInfo> {
    if (this.#latest?.url === url && this.#latest.until > Date.now()) return this.#latest.info;
    const info = ask(url, headers)
      .catch(() => undefined)
      .then((info) => {
        // After a failure, the server is asked again soon, but not once for every part of a long document.
        if (!info) latest.until = Date.now() + 2 * PATIENCE;
        return info ?? NOTHING;
      });
    const latest = (this.#latest = { url, until: Date.now() + FRESH_FOR, info });
    return info;
  }
}
