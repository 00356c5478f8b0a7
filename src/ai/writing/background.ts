import { type RteError, asRteError } from '../../protocol/errors.js';
import type { AiResponse, RequestFields, Resolver } from '../../protocol/types.js';
import type { Status } from '../../review/status.js';
import type { AiHost } from '../host.js';
import type { RequestContext } from '../requests/context.js';
import { send } from '../requests/send.js';

/**
 * The pause after a failed request, in milliseconds. It doubles with each further failure in a row, up to the longest.
 */
const [FIRST_REST, LONGEST_REST] = [30_000, 600_000];

/** These error codes are not failures: the page cancelled the request, or the model had nothing to say. */
const HARMLESS = ['request-cancelled', 'empty-reply'];

/** The fields of a request that sends only `source`, and nothing else of the document. */
export function fieldsFor(actionId: string, mode: string, source: string): RequestFields {
  return {
    actionId,
    mode,
    scope: 'document',
    source,
    segments: [],
    selectionText: '',
    documentText: source,
    snapshot: { hasSelection: false, rangeHTML: '', text: '', wholeText: source },
    prompt: '',
    language: '',
    messages: [],
    contract: { operations: [] },
  };
}

interface Question<Result> {
  fields: RequestFields;
  signal: AbortSignal;
  read: (response: AiResponse) => Result | Promise<Result>;
  /** A resolver to use instead of the editor's. Its requests dispatch no events. */
  resolver?: Resolver;
}

/**
 * Sends the requests that the writer did not ask for. Only the first failure is reported, and each failure pauses
 * further requests.
 */
export class BackgroundRequests {
  #failures = 0;
  #restsUntil = 0;
  #hasTold = false;

  constructor(
    private readonly context: Pick<RequestContext, 'host' | 'backend'>,
    private readonly status: Status,
    private readonly notice: 'checkingPaused' | 'completingPaused',
  ) {}

  get isResting(): boolean {
    return Date.now() < this.#restsUntil;
  }

  /** Resolves to `undefined` if the request failed or was stopped. */
  async ask<Result>({ resolver, ...exchange }: Question<Result>): Promise<Result | undefined> {
    const { host, backend } = this.context;
    const quiet: AiHost = {
      ...host,
      // No `ai-error` event is dispatched, because most background requests are stopped by the next keystroke. A
      // request to a separate `resolver` dispatches no events at all.
      emit: (type, detail) => !!resolver || type === 'ai-error' || host.emit(type, detail),
    };
    try {
      const result = await send({ host: quiet, backend }, { ...exchange, resolver });
      this.#failures = 0;
      return result;
    } catch (thrown) {
      const error = asRteError(thrown, 'resolver-failed', 'The request failed');
      if (!exchange.signal.aborted && !HARMLESS.includes(error.code)) this.#failed(error);
      return undefined;
    }
  }

  #failed(error: RteError): void {
    this.#restsUntil = Date.now() + Math.min(LONGEST_REST, FIRST_REST * 2 ** this.#failures++);
    if (this.#hasTold) return;
    this.#hasTold = true;
    this.status.tell({ type: this.notice });
    this.context.host.report(error);
  }
}
