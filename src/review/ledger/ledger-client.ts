import { RteError } from '../../protocol/errors.js';
import { eventsOf, isEventStream } from '../../protocol/event-stream.js';
import { call, failureOf, readJson } from '../../protocol/http.js';
import type { ReviewHost } from '../host.js';
import { type Viewer, isRole } from '../permissions.js';
import type { LogEntry } from '../queue/entry.js';
import type { LedgerRecord } from './record.js';

const TIMEOUT = 20_000;

/**
 * The error for a write that the server rejected for its content or for lack of rights, so that retrying is
 * useless.
 */
export class Refusal extends RteError {}

const objectsIn = <Item>(list: unknown) =>
  (Array.isArray(list) ? list.filter((item) => typeof item === 'object' && item) : []) as Item[];

/** One page of the records that have changed in the ledger since a cursor. */
export interface LedgerPage {
  records: LedgerRecord[];
  cursor: string | undefined;
  more: boolean;
  /** Who the server takes the user to be. A host's own ledger server may omit this, and `canStream` too. */
  viewer: Viewer | undefined;
  canStream: boolean;
}

const textIn = (value: unknown) => (typeof value === 'string' && value ? value : undefined);

function pageOf({ suggestions, cursor, more, you, stream }: Record<string, unknown>): LedgerPage {
  const { userId, name, role } = (you ?? {}) as Record<string, unknown>;
  return {
    records: objectsIn(suggestions),
    cursor: textIn(cursor),
    more: more === true,
    viewer: isRole(role) ? { userId: textIn(userId), name: textIn(name), role } : undefined,
    canStream: stream === true,
  };
}

/** Makes the HTTP requests to the ledger and the review log, for one document. */
export class LedgerClient {
  constructor(
    private readonly key: string,
    private readonly host: ReviewHost,
  ) {}

  async changesSince(since: string): Promise<LedgerPage> {
    return pageOf(
      await this.#request(this.host.element.aiToolkitSuggestionLedgerUrl, { since, threads: '1' }),
    );
  }

  /**
   * Yields a page of changes whenever records are written, until the connection ends. `onAlive` is called
   * whenever data arrives.
   */
  async *stream(since: string, signal: AbortSignal, onAlive: () => void): AsyncGenerator<LedgerPage> {
    const { aiToolkitSuggestionLedgerUrl, aiToolkitHeaders: headers } = this.host.element;
    const url = this.#urlOf(aiToolkitSuggestionLedgerUrl, { key: this.key, since, threads: '1' });
    url.pathname = url.pathname.replace(/\/?$/, '/stream');
    const response = await call(url.href, { body: undefined, headers, signal, accept: 'text/event-stream' });
    if (!response.ok || !response.body || !isEventStream(response)) return;
    for await (const { event, data } of eventsOf(response.body, onAlive))
      if (event === 'records') yield pageOf(JSON.parse(data) as Record<string, unknown>);
  }

  /**
   * Writes records, and returns the server's current version of each, which is someone else's if our write lost
   * a conflict.
   */
  async write(suggestions: LedgerRecord[]): Promise<LedgerRecord[]> {
    return objectsIn(
      (await this.#request(this.host.element.aiToolkitSuggestionLedgerUrl, {}, { suggestions })).suggestions,
    );
  }

  async appendToLog(entries: LogEntry[]): Promise<void> {
    await this.#request(this.host.element.aiToolkitReviewLogUrl, {}, { entries });
  }

  /** Reads one page of the review log, newest first. Pass the returned `next` as `before` to get the older page. */
  async readLog(before = '') {
    const { entries, next } = await this.#request(this.host.element.aiToolkitReviewLogUrl, { before });
    return {
      entries: objectsIn<LogEntry>(entries),
      next: typeof next === 'string' || typeof next === 'number' ? String(next) : '',
    };
  }

  #urlOf(address: string, query: Record<string, string>): URL {
    const url = new URL(address, document.baseURI);
    for (const [name, value] of Object.entries(query)) if (value) url.searchParams.set(name, value);
    return url;
  }

  /**
   * Posts `fields` if they are given, and otherwise makes a GET request with `query`. Returns the response's
   * JSON.
   */
  async #request(
    address: string,
    query: Record<string, string>,
    fields?: object,
  ): Promise<Record<string, unknown>> {
    const url = this.#urlOf(address, fields ? {} : { key: this.key, ...query });
    const response = await call(url.href, {
      body: fields && { key: this.key, ...fields },
      headers: this.host.element.aiToolkitHeaders,
      signal: AbortSignal.timeout(TIMEOUT),
      accept: 'application/json',
    });
    if (response.ok) return ((await readJson(response)) ?? {}) as Record<string, unknown>;
    const error = await failureOf(response);
    const isRefused = [400, 413].includes(response.status) || error.code === 'forbidden';
    throw fields && isRefused ? new Refusal(error.code, error.message) : error;
  }
}
