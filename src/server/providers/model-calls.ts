import type { Prompt } from '../../prompts/build-prompt.js';
import type { Reply } from '../../prompts/readers/reply.js';
import type { Usage } from '../../protocol/types.js';
import { addUsage } from '../../protocol/usage.js';
import { type Emit, NO_TOOLS } from '../resolver.js';
import { EMIT, METER, type MeteredRequest } from '../server-request.js';
import type { FoundKey } from '../vaults/vault.js';
import type { ModelAccess } from './model-access.js';
import { type CallResult, type Round, complete } from './complete.js';
import { ModelTurn } from './model-turn.js';
import type { ResolverSettings } from './options.js';
import { RejectedError, TooLongError } from './provider-errors.js';
import { withRetries } from './retry.js';
import { estimateTokens, withReasoning } from './tokens.js';
import type { ToolLoop } from './tool-loop.js';
import { textOf } from './turns.js';

/** For how many milliseconds a context limit that the provider stated is remembered. */
const LIMIT_LAPSES_AFTER = 10 * 60_000;
/** The fewest tokens that must be left for the reply to make a call worthwhile. */
const LEAST_FOR_REPLY = 256;

/** The estimated tokens for one attachment. This is about what an image or one page of a PDF takes. */
const PER_FILE = 1500;

interface Question extends Round {
  prompt: Prompt;
  /** How many tokens the reply may have, not counting reasoning. */
  budget: number;
  onText?: (text: string) => void;
}

export const promptTokens = ({ prompt, turns, tools }: Omit<Question, 'budget'>) =>
  estimateTokens(textOf(prompt, turns) + (tools ? JSON.stringify(tools) : '')) +
  (prompt.files?.length ?? 0) * PER_FILE;

/**
 * Makes the provider calls of one request. Each call is fitted to the model's limits, has its cost recorded,
 * and is retried after a temporary failure.
 */
export class ModelCalls {
  /** The total of the token counts that the provider reported for this request. */
  readonly usage: Usage = {};
  readonly signal: AbortSignal;
  readonly emit: Emit;
  readonly onDelta: (text: string) => void;
  #hasHadEffect = false;
  #narrowed = Infinity;

  constructor(
    private readonly access: ModelAccess,
    private readonly request: Partial<MeteredRequest>,
    private readonly key: FoundKey | undefined,
  ) {
    this.signal = request.signal ?? new AbortController().signal;
    this.emit = request[EMIT] ?? (() => {});
    this.onDelta = (text) => {
      this.#hasHadEffect ||= text !== '';
      request.onDelta?.(text);
    };
  }

  get settings(): ResolverSettings {
    return this.access.settings;
  }

  get model(): string {
    return this.access.connection.model;
  }

  /** How many tokens prompt and reply may have together, or `Infinity` while that is unknown. */
  get context(): number {
    const { statedLimit, settings } = this.access;
    const learned = statedLimit && statedLimit.until > Date.now() ? statedLimit.tokens : Infinity;
    return Math.min(settings.contextTokens ?? Infinity, learned, this.#narrowed);
  }

  /**
   * Whether the request may be tried again from the start. It may not once text has been streamed or an MCP
   * tool has run.
   */
  get canStartOver(): boolean {
    return !this.#hasHadEffect;
  }

  get startsInReasoning(): boolean {
    return this.access.startsInReasoning ?? false;
  }

  /** Assumes a smaller context. That is only a guess, so it holds for this request alone. */
  narrowTo(context: number): void {
    this.#narrowed = context;
  }

  /**
   * Remembers whether the model reasoned in this reply, so that later replies get extra tokens for reasoning. If the
   * reasoning had no opening `<think>`, the next reply is not streamed until its `</think>` has come.
   */
  noteReasoning({ hasReasoned, startedInReasoning }: Reply): void {
    this.access.reasons ||= hasReasoned;
    this.access.startsInReasoning = startedInReasoning;
  }

  /** Returns the request's MCP tools. Unless `isWanted`, the servers are not asked and no tool is offered. */
  async toolset(isWanted: boolean): Promise<Pick<ToolLoop, 'tools' | 'offered'>> {
    const { tools = NO_TOOLS } = this.request;
    return {
      offered: isWanted ? await tools.list() : [],
      tools: {
        call: (name, input) => ((this.#hasHadEffect = true), tools.call(name, input)),
        get isSpent() {
          return tools.isSpent;
        },
      },
    };
  }

  /**
   * Calls the model. It tries again with a lower token limit if the provider says that the context is
   * exceeded, and on the Responses API if the provider asks for that.
   */
  async ask(question: Question): Promise<CallResult> {
    const { access, signal } = this;
    let hasText = false;
    const onText = (text: string) => {
      hasText ||= text !== '';
      question.onText?.(text);
    };
    for (let limit = this.#limitFor(question), shrinkings = 0; ;) {
      const { connection } = access;
      try {
        return await withRetries(
          () => this.#call({ ...question, onText }, limit),
          (retries) => !hasText && retries < access.settings.maxRetries,
          signal,
        );
      } catch (error) {
        if (error instanceof TooLongError && error.limit) {
          access.statedLimit = { tokens: error.limit, until: Date.now() + LIMIT_LAPSES_AFTER };
          const left = error.limit - promptTokens(question);
          // The prompt may fit, and only the limit for the reply be too high. That limit is lowered to what
          // is left, or halved if the estimate says that it should have fitted.
          limit = Math.min(this.#limitFor(question), left < limit ? left : Math.floor(limit / 2));
          if (hasText || limit < LEAST_FOR_REPLY || ++shrinkings > 2) throw error;
        } else if (error instanceof RejectedError && error.match(/\/v1\/responses/) && connection.responses) {
          access.connection = { ...connection, ...connection.responses(), responses: undefined };
          access.reasons = true;
          limit = this.#limitFor(question);
        } else throw error;
      }
    }
  }

  #limitFor(question: Question): number {
    const { context, access } = this;
    const { budget } = question;
    const wanted = access.settings.maxTokens ?? (access.reasons ? withReasoning(budget, context) : budget);
    if (context === Infinity) return wanted;
    const left = context - promptTokens(question);
    // If the estimate leaves almost no room for a reply, the full limit is requested anyway, and the
    // provider's exact count decides.
    return left < LEAST_FOR_REPLY ? wanted : Math.min(wanted, left);
  }

  async #call(
    question: Question & Required<Pick<Question, 'onText'>>,
    maxOutputTokens: number,
  ): Promise<CallResult> {
    const { access, signal, key } = this;
    const { connection, settings } = access;
    signal.throwIfAborted();
    const turn = new ModelTurn();
    const call = () => complete(connection, settings, { ...question, maxOutputTokens, signal, turn });
    const guess = (outcome: string) => {
      const outputTokens = estimateTokens(turn.reasoning + turn.text);
      // A call that failed before any output is not billed, so it gets no estimate.
      if (outcome !== 'failed' || outputTokens) return { inputTokens: promptTokens(question), outputTokens };
    };
    const payer = {
      provider: connection.provider,
      model: connection.model,
      ...(key && { keyId: key.keyId }),
    };
    const result = await (this.request[METER]?.measureCall(payer, call, guess) ?? call());
    access.reasons ||= result.hasReasoned;
    addUsage(this.usage, result.usage);
    return result;
  }
}
