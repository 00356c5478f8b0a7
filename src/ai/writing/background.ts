import { type RteError, asRteError } from '../../protocol/errors.js';
import type { AiResponse, RequestFields, Resolver } from '../../protocol/types.js';
import type { Status } from '../../review/status.js';
import type { AiHost } from '../host.js';
import type { RequestContext } from '../requests/context.js';
import { send } from '../requests/send.js';

/** How long nothing is asked after a failure. It doubles with each in a row. */
const [FIRST_REST, LONGEST_REST] = [30_000, 600_000];

/** The page said no, or there was nothing to say. */
const HARMLESS = ['request-cancelled', 'empty-reply'];

/** The fields of a request that tells of nothing but `source`. */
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
  /** Answers in place of the editor's own resolver, and with no events. */
  resolver?: Resolver;
}

/** Requests that the writer did not ask for. The first failure is told, and after each there is a rest. */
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

  /** Resolves to nothing if it failed or was stopped. */
  async ask<Result>({ resolver, ...exchange }: Question<Result>): Promise<Result | undefined> {
    const { host, backend } = this.context;
    const quiet: AiHost = {
      ...host,
      // Most of these are stopped by the next key, which is no error.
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
