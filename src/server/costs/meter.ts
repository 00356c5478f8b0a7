// Measures the tokens and time of each call to a provider, and reports them to the host's cost sink.

import type { Usage } from '../../protocol/types.js';
import { type Logger, traceOf } from '../log.js';
import type { Caller } from '../resolver.js';

interface Estimate {
  inputTokens: number;
  outputTokens: number;
}

/** What one call to a provider has cost, and who made it. */
export interface CostRecord extends Caller {
  provider: string;
  model: string | undefined;
  mode: string;
  inputTokens: number;
  outputTokens: number;
  totalTokens: number;
  /** How many of `inputTokens` the provider read from its prompt cache. It is absent if there were none. */
  cachedInputTokens?: number;
  /** How many of `inputTokens` the provider wrote to its prompt cache. It is absent if there were none. */
  cacheWriteTokens?: number;
  /**
   * Whether the provider reported token counts. If it did not, as when a call fails or is stopped, the counts
   * are 0.
   */
  isCounted: boolean;
  /**
   * Token counts estimated from the length of the texts, for a call that the provider did not count but may
   * still bill.
   */
  estimate?: Estimate;
  outcome: 'answered' | 'failed' | 'stopped';
  latencyMs: number;
  /** The id of the tenant's key that was used, or `undefined` if the server's own key was. */
  keyId: string | undefined;
  /** When the call began, in ISO 8601. */
  timestamp: string;
}

export interface CostSink {
  record(record: CostRecord): unknown;
  /** Called when the server closes. */
  close?(): unknown;
}

type Payer = Pick<CostRecord, 'provider'> & Partial<Pick<CostRecord, 'model' | 'keyId'>>;

interface Counted {
  usage?: Usage;
}

function tokensOf(usage: Usage = {}) {
  const count = (name: keyof Usage) => (Number.isFinite(usage[name]) ? usage[name]! : 0);
  return {
    inputTokens: count('inputTokens'),
    outputTokens: count('outputTokens'),
    totalTokens: count('inputTokens') + count('outputTokens'),
    ...(count('cachedInputTokens') && { cachedInputTokens: count('cachedInputTokens') }),
    ...(count('cacheWriteTokens') && { cacheWriteTokens: count('cacheWriteTokens') }),
    isCounted: [usage.inputTokens, usage.outputTokens].some(Number.isFinite),
  };
}

type Guess = (outcome: CostRecord['outcome']) => Estimate | undefined;

/**
 * Hands cost records to the sink without waiting for it. If the sink fails, the writer's request still
 * succeeds.
 */
export class Accounts {
  readonly #pending = new Set<Promise<unknown>>();

  constructor(
    private readonly sink: CostSink | undefined,
    private readonly logger: Logger,
  ) {}

  record(record: CostRecord): void {
    if (!this.sink) return;
    const recording = (async () => await this.sink?.record(record))()
      // The whole record is logged, so that it can be recovered from the log.
      .catch((thrown: unknown) =>
        this.logger.error({ ...record, exception: traceOf(thrown) }, 'cost sink failed'),
      )
      .finally(() => this.#pending.delete(recording));
    this.#pending.add(recording);
  }

  async close(): Promise<void> {
    await Promise.all(this.#pending);
    await this.sink?.close?.();
  }
}

/** Records the provider calls of one request. */
export class Meter {
  /** The provider, model and key that this request is known to use so far. */
  readonly payer: Partial<Payer> = {};
  readonly #accounts: Accounts;
  #isClaimed = false;

  constructor(
    accounts: Accounts,
    private readonly about: Caller & { mode: string },
    private readonly signal: AbortSignal,
  ) {
    this.#accounts = accounts;
  }

  /**
   * A built-in resolver calls this to say that it measures each of its calls, so that `measureRequest`
   * records nothing.
   */
  claim(): void {
    this.#isClaimed = true;
  }

  measureCall<Result extends Counted>(
    payer: Payer,
    call: () => Promise<Result>,
    guess: Guess,
  ): Promise<Result> {
    Object.assign(this.payer, payer);
    return this.#measure(call, () => payer, guess);
  }

  /**
   * Records the whole request as one call, unless the resolver has called `claim`. This is how custom
   * resolvers are measured.
   */
  measureRequest<Result extends Counted>(resolver: Payer, call: () => Promise<Result>): Promise<Result> {
    return this.#measure(call, () => (this.#isClaimed ? undefined : { ...resolver, ...this.payer }));
  }

  async #measure<Result extends Counted>(
    call: () => Promise<Result>,
    whoPaid: () => Payer | undefined,
    guess?: Guess,
  ) {
    const timestamp = new Date().toISOString();
    const started = performance.now();
    let result: Result | undefined;
    try {
      return (result = await call());
    } finally {
      const payer = whoPaid();
      if (payer) {
        const { provider, model, keyId } = payer;
        const outcome = result ? 'answered' : this.signal.aborted ? 'stopped' : 'failed';
        const latencyMs = Math.round(performance.now() - started);
        const spent = { ...tokensOf(result?.usage), outcome, latencyMs, timestamp } as const;
        const estimate = spent.isCounted ? undefined : guess?.(outcome);
        this.#accounts.record({
          ...this.about,
          provider,
          model,
          keyId,
          ...spent,
          ...(estimate && { estimate }),
        });
      }
    }
  }
}
