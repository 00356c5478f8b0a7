import { z } from 'zod';
import { RteError } from '../protocol/errors.js';
import { toResponse } from '../protocol/response.js';
import type { AiResponse, RequestFields } from '../protocol/types.js';
import { onAbort, untilAborted } from './abort.js';
import { TransientError, toPublicError } from './errors.js';
import { type Logger, logFailure } from './log.js';
import { type ToolServices, Toolbox } from './mcp/toolbox.js';
import { infoOf } from './resolver-info.js';
import type { Caller, Emit, ServerRequest, ServerResolver } from './resolver.js';
import { validate } from './validate.js';

export interface Call {
  fields: RequestFields;
  caller: Caller;
  /** Aborted when the page stops listening. */
  signal: AbortSignal;
  emit: Emit;
  /** Whether the page hears events as they happen. */
  isLive: boolean;
}

const TOOL_DATA = z.object({
  type: z.enum(['notification', 'result']),
  toolName: z.string().min(1),
  data: z.unknown(),
  attributes: z.record(z.string(), z.unknown()).optional(),
});

const closing = () => new TransientError('server-closing', 'The server is shutting down. Try again shortly.');

/** Runs the resolver: every call can be stopped, is checked and logged, and is known while it runs. */
export class Calls {
  readonly #running = new Map<AbortController, Promise<unknown>>();
  #isClosing = false;

  constructor(
    private readonly resolver: ServerResolver,
    private readonly tools: ToolServices,
    private readonly logger: Logger,
  ) {}

  assertOpen(): void {
    if (this.#isClosing) throw closing();
  }

  /** Rejects only with an `RteError` that is fit to be shown, and has been logged. */
  run(call: Call): Promise<AiResponse> {
    const stop = new AbortController();
    const stopListening = onAbort(call.signal, () =>
      stop.abort(new RteError('cancelled', 'The request was cancelled.')),
    );
    const outcome = this.#resolve(call, stop.signal).finally(() => {
      stopListening();
      this.#running.delete(stop);
    });
    this.#running.set(stop, outcome);
    return outcome;
  }

  /** Takes no more calls, lets those that run finish for `grace` milliseconds, then stops them. */
  async close(grace: number): Promise<void> {
    this.#isClosing = true;
    const timer = setTimeout(() => this.#running.forEach((_outcome, stop) => stop.abort(closing())), grace);
    await Promise.allSettled(this.#running.values());
    clearTimeout(timer);
  }

  #requestFor(call: Call): ServerRequest {
    const { fields, caller, signal, emit } = call;
    return {
      ...fields,
      ...caller,
      signal,
      tools: new Toolbox(this.tools, call),
      onDelta(data: unknown) {
        if (data && typeof data === 'string') emit({ event: 'delta', data });
      },
      onToolData(toolData) {
        const checked = validate(TOOL_DATA, toolData, 'resolver-failed', 'what "onToolData" is given');
        emit({
          event: 'tool',
          data: { ...checked, attributes: checked.attributes ?? fields.attributes ?? {} },
        });
      },
    };
  }

  async #resolve(call: Call, signal: AbortSignal): Promise<AiResponse> {
    const { fields, caller } = call;
    const started = performance.now();
    const { provider, model } = infoOf(this.resolver);
    const about = () => ({
      ...caller,
      provider,
      model,
      mode: fields.mode,
      characters: fields.source.length,
      latencyMs: Math.round(performance.now() - started),
    });
    try {
      this.assertOpen();
      const reply = await untilAborted(signal, () => this.resolver(this.#requestFor({ ...call, signal })));
      const response = toResponse(reply);
      const { finishReason, usage: { inputTokens, outputTokens } = {} } = response;
      this.logger.info({ ...about(), finishReason, inputTokens, outputTokens }, 'request answered');
      return response;
    } catch (thrown) {
      const error = toPublicError(thrown, 'resolver-failed', 'The resolver');
      logFailure(this.logger, error, about());
      throw error;
    }
  }
}
