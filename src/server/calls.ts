import { RteError } from '../protocol/errors.js';
import { toResponse } from '../protocol/response.js';
import type { AiResponse } from '../protocol/types.js';
import { onAbort, untilAborted } from './abort.js';
import { type Accounts, Meter } from './costs/meter.js';
import { TransientError, toPublicError } from './errors.js';
import type { Filter } from './filters/filter.js';
import { Outlet } from './filters/outlet.js';
import { logFailure } from './log.js';
import { infoOf } from './resolver-info.js';
import type { CallEvent } from './resolver.js';
import { type Call, type RequestServices, serverRequest } from './server-request.js';

interface CallServices extends RequestServices {
  filters: Filter[];
  accounts: Accounts;
}

export const serverClosingError = () =>
  new TransientError('server-closing', 'The server is shutting down. Try again shortly.');

/**
 * Runs resolver calls. It validates, filters, logs and bills each call, and tracks the running ones so that a shutdown
 * can wait for them or stop them.
 */
export class Calls {
  readonly #running = new Map<AbortController, Promise<unknown>>();
  #isClosing = false;

  constructor(private readonly services: CallServices) {}

  assertOpen(): void {
    if (this.#isClosing) throw serverClosingError();
  }

  /** Runs one call. It rejects only with an `RteError` that has been logged and is safe to show to the user. */
  run(call: Call): Promise<AiResponse> {
    const stop = new AbortController();
    const stopListening = onAbort(call.signal, () =>
      stop.abort(new RteError('cancelled', 'The request was cancelled.')),
    );
    const outcome = this.#resolve(call, stop).finally(() => {
      stopListening();
      this.#running.delete(stop);
    });
    this.#running.set(stop, outcome);
    return outcome;
  }

  /** Runs work that uses the store and is not a resolver call, so that `close` also waits for that work. */
  finish<Result>(work: () => Promise<Result>): Promise<Result> {
    this.assertOpen();
    const stop = new AbortController();
    const outcome = untilAborted(stop.signal, work).finally(() => this.#running.delete(stop));
    this.#running.set(stop, outcome);
    return outcome;
  }

  /** Refuses new calls, gives the running calls `grace` milliseconds to finish, and then stops them. */
  async close(grace: number): Promise<void> {
    this.#isClosing = true;
    const timer = setTimeout(
      () => this.#running.forEach((_outcome, stop) => stop.abort(serverClosingError())),
      grace,
    );
    await Promise.allSettled(this.#running.values());
    clearTimeout(timer);
    // Provider calls that were just stopped record their cost a moment later, so this waits one turn of the event loop.
    await new Promise(setImmediate);
  }

  async #resolve(call: Call, stop: AbortController): Promise<AiResponse> {
    const { filters, accounts, logger } = this.services;
    const { resolver } = call;
    const { signal } = stop;
    const started = performance.now();
    const context = { ...call.caller, mode: call.fields.mode };
    const { provider, model } = infoOf(resolver);
    const meter = new Meter(accounts, context, signal);
    const outlet = new Outlet(filters, { context, logger, emit: call.emit, stop: (why) => stop.abort(why) });
    const about = () => ({
      ...context,
      provider,
      model,
      ...meter.payer,
      characters: call.fields.source.length,
      latencyMs: Math.round(performance.now() - started),
    });
    try {
      this.assertOpen();
      const emit = (event: CallEvent) => outlet.emit(event);
      const request = serverRequest({ ...call, signal, emit }, this.services, meter);
      const answer = await meter.measureRequest({ provider, model }, async () =>
        toResponse(await untilAborted(signal, () => resolver(request))),
      );
      const response = await untilAborted(signal, () => outlet.finish(answer));
      const { finishReason, usage: { inputTokens, outputTokens } = {} } = response;
      logger.info({ ...about(), finishReason, inputTokens, outputTokens }, 'request answered');
      return response;
    } catch (thrown) {
      const error = toPublicError(thrown, 'resolver-failed', 'The resolver');
      logFailure(logger, error, about());
      outlet.close();
      // Error messages pass through the filters too. A stopped request skips them, because its message is ours and a
      // filter may be slow.
      throw await untilAborted(signal, () => outlet.cleanError(error)).catch(() => signal.reason as RteError);
    }
  }
}
