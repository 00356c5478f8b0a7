import { RteError } from '../../protocol/errors.js';
import { eventsOf, isEventStream } from '../../protocol/event-stream.js';
import { call, failureOf, readJson } from '../../protocol/http.js';
import type { ReviewHost } from '../host.js';
import { type Viewer, isRole } from '../permissions.js';
import type { LogEntry } from '../queue/entry.js';
import type { LedgerRecord } from './record.js';

const TIMEOUT = 20_000;

/** The server has refused this very content, so sending it again would not help. */
export class Refusal extends RteError {}

const objectsIn = <Item>(list: unknown) =>
  (Array.isArray(list) ? list.filter((item) => typeof item === 'object' && item) : []) as Item[];

/** What has changed in the ledger since some cursor. */
export interface LedgerPage {
  records: LedgerRecord[];
  cursor: string | undefined;
  more: boolean;
  /** A host's own ledger may say nothing of these two. */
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

/** The ledger's and the review log's routes, for one document. */
export class LedgerClient {
  constructor(
    private readonly key: string,
    private readonly host: ReviewHost,
  ) {}

  async changesSince(since: string): Promise<LedgerPage> {
    return pageOf(await this.#ask(this.host.element.aiToolkitSuggestionLedgerUrl, { since, threads: '1' }));
  }

  /** The same, again and again, as records are written. It ends when the connection does. */
  async *stream(since: string, signal: AbortSignal, onAlive: () => void): AsyncGenerator<LedgerPage> {
    const { aiToolkitSuggestionLedgerUrl, aiToolkitHeaders: headers } = this.host.element;
    const url = this.#urlOf(aiToolkitSuggestionLedgerUrl, { key: this.key, since, threads: '1' });
    url.pathname = url.pathname.replace(/\/?$/, '/stream');
    const response = await call(url.href, { body: undefined, headers, signal, accept: 'text/event-stream' });
    if (!response.ok || !response.body || !isEventStream(response)) return;
    for await (const { event, data } of eventsOf(response.body, onAlive))
      if (event === 'records') yield pageOf(JSON.parse(data) as Record<string, unknown>);
  }

  /** Returns the records as they now are, whether or not our writes won. */
  async write(suggestions: LedgerRecord[]): Promise<LedgerRecord[]> {
    return objectsIn(
      (await this.#ask(this.host.element.aiToolkitSuggestionLedgerUrl, {}, { suggestions })).suggestions,
    );
  }

  async appendToLog(entries: LogEntry[]): Promise<void> {
    await this.#ask(this.host.element.aiToolkitReviewLogUrl, {}, { entries });
  }

  /** The newest first. `next` leads to older ones. */
  async readLog(before = '') {
    const { entries, next } = await this.#ask(this.host.element.aiToolkitReviewLogUrl, { before });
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

  async #ask(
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
