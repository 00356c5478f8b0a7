import { RteError } from '../../protocol/errors.js';
import type { AiResponse } from '../../protocol/types.js';
import { TransientError, toPublicError } from '../errors.js';
import { type Logger, audit, traceOf } from '../log.js';
import type { CallEvent, Emit } from '../resolver.js';
import type { Clean } from './across-tags.js';
import { type Filter, type FilterFunction, type Stage, builtInStages } from './filter.js';
import { cleanEvent, cleanResponse } from './outgoing-texts.js';
import { windowStage } from './window-stage.js';

const USUAL_LONGEST_MATCH = 200;

interface OutletParts {
  context: Parameters<FilterFunction>[1];
  logger: Logger;
  emit: Emit;
  /** Ends the request with an error. It is called when a filter with `failClosed` fails. */
  stop: (reason: RteError) => void;
}

/** Returns a function that calls `action` the first time and does nothing after that. */
function once<Given extends unknown[]>(action: (...given: Given) => void) {
  let isDone = false;
  return (...given: Given) => {
    if (!isDone) action(...given);
    isDone = true;
  };
}

/**
 * Prepares a filter for one request. However often it matches or fails in that request, each is logged only
 * once.
 */
function runOf(
  filter: Filter,
  index: number,
  { context, logger }: OutletParts,
): { clean: Clean; stages: Stage[] } {
  const about = { ...context, filter: filter.name || `filter ${index + 1}` };
  const onMatch = once(() => audit(logger, 'AiResponseFilterMatched', about));
  const onFailure = once((thrown: unknown) =>
    logger.error({ ...about, exception: traceOf(thrown) }, 'filter failed'),
  );

  async function apply(text: string): Promise<string> {
    try {
      const filtered: unknown = await filter.apply(text, context);
      if (typeof filtered !== 'string') throw new TypeError('A filter must return a string.');
      return filtered;
    } catch (thrown) {
      onFailure(thrown);
      if (!filter.failClosed) return text;
      throw new RteError('filter-failed', 'The reply could not be checked, so it was withheld. Try again.');
    }
  }

  return {
    async clean(text) {
      const filtered = await apply(text);
      if (filtered !== text) onMatch();
      return filtered;
    },
    stages: builtInStages.get(filter.apply)?.(onMatch) ?? [
      windowStage(apply, filter.longestMatch ?? USUAL_LONGEST_MATCH, onMatch),
    ],
  };
}

/**
 * Passes all that the server sends for one request through the filters: the events, in their original order,
 * and then the response or error.
 */
export class Outlet {
  readonly #runs: ReturnType<typeof runOf>[];
  #queue = Promise.resolve();
  #isOpen = true;

  constructor(
    filters: Filter[],
    private readonly parts: OutletParts,
  ) {
    this.#runs = filters.map((filter, index) => runOf(filter, index, parts));
  }

  emit(event: CallEvent): void {
    if (!this.#isOpen) return;
    if (!this.#runs.length) return this.parts.emit(event);
    this.#queue = this.#queue.then(async () => {
      if (event.event === 'delta') await this.#stream(event.data);
      else this.parts.emit(await cleanEvent(event, this.#clean));
    });
    this.#queue.catch((thrown) => this.parts.stop(toPublicError(thrown, 'filter-failed', 'Filtering')));
  }

  /** Sends the streamed text that was still held back, and returns the filtered response. */
  async finish(response: AiResponse): Promise<AiResponse> {
    this.close();
    if (!this.#runs.length) return response;
    await this.#queue;
    await this.#stream('', { isLast: true });
    return cleanResponse(response, this.#clean);
  }

  /**
   * Ignores all further events. Unless `finish` sends it, text that is still held back is dropped, because it
   * may be the start of a match.
   */
  close(): void {
    this.#isOpen = false;
  }

  /** Filters an error's message, which may quote the provider. */
  async cleanError(error: RteError): Promise<RteError> {
    if (error.code === 'filter-failed') return error;
    const message = await this.#clean(error.message).catch(() => 'The request failed. Try again.');
    if (message === error.message) return error;
    return new TransientError(error.code, message, (error as TransientError).retryAfter);
  }

  readonly #clean: Clean = async (text) => {
    for (const { clean } of this.#runs) text &&= await clean(text);
    return text;
  };

  async #stream(text: string, { isLast = false } = {}): Promise<void> {
    for (const stage of this.#runs.flatMap(({ stages }) => stages)) {
      text = (await stage.push(text)) + (isLast ? await stage.end() : '');
    }
    if (text) this.parts.emit({ event: 'delta', data: text });
  }
}
