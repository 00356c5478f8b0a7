import { RteError } from '../../protocol/errors.js';
import { call, failureOf, readJson } from '../../protocol/http.js';
import type { ReviewHost } from '../host.js';
import type { LogEntry } from '../queue/entry.js';
import type { LedgerRecord } from './record.js';

const TIMEOUT = 20_000;

/** The server has refused this very content, so sending it again would not help. */
export class Refusal extends RteError {}

const objectsIn = <Item>(list: unknown) =>
  (Array.isArray(list) ? list.filter((item) => typeof item === 'object' && item) : []) as Item[];

/** The ledger's and the review log's routes, for one document. */
export class LedgerClient {
  constructor(
    private readonly key: string,
    private readonly host: ReviewHost,
  ) {}

  async changesSince(since: string) {
    const { suggestions, cursor, more } = await this.#ask(this.host.element.aiToolkitSuggestionLedgerUrl, {
      since,
    });
    return {
      records: objectsIn<LedgerRecord>(suggestions),
      cursor: typeof cursor === 'string' ? cursor : since,
      more: more === true,
    };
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

  async #ask(
    address: string,
    query: Record<string, string>,
    fields?: object,
  ): Promise<Record<string, unknown>> {
    const url = new URL(address, document.baseURI);
    if (!fields)
      for (const [name, value] of Object.entries({ key: this.key, ...query }))
        if (value) url.searchParams.set(name, value);
    const response = await call(url.href, {
      body: fields && { key: this.key, ...fields },
      headers: this.host.element.aiToolkitHeaders,
      signal: AbortSignal.timeout(TIMEOUT),
      accept: 'application/json',
    });
    if (response.ok) return ((await readJson(response)) ?? {}) as Record<string, unknown>;
    const error = await failureOf(response);
    throw fields && [400, 413].includes(response.status) ? new Refusal(error.code, error.message) : error;
  }
}
