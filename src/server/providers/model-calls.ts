import type { Prompt } from '../../prompts/build-prompt.js';
import type { Reply } from '../../prompts/readers/reply.js';
import type { Usage } from '../../protocol/types.js';
import { addUsage } from '../../protocol/usage.js';
import { type Emit, NO_TOOLS } from '../resolver.js';
import { EMIT, METER, type MeteredRequest } from '../server-request.js';
import type { FoundKey } from '../vaults/vault.js';
import type { ModelAccess } from './model-access.js';
import { type CallResult, type Round, complete } from './complete.js';
import type { Api } from './connection.js';
import { ModelTurn } from './model-turn.js';
import type { ResolverSettings } from './options.js';
import { NoToolsError, QuotaError, RejectedError, TooLongError } from './provider-errors.js';
import { withRetries } from './retry.js';
import { estimateTokens, withReasoning } from './tokens.js';
import type { ToolLoop } from './tool-loop.js';
import { withMaterialSafe } from './truncation.js';
import { textOf } from './turns.js';

/** For how many milliseconds a limit that the provider stated, of its context or on tools, is remembered. */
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
  #hasStreamed = false;
  #isMuted = false;
  #hasRunTool = false;
  /** MCP tools are on offer, and the writer has not been told that the model cannot call them. */
  #promisesTools = false;
  #narrowed = Infinity;

  constructor(
    private readonly access: ModelAccess,
    private readonly request: Partial<MeteredRequest>,
    private readonly key: FoundKey | undefined,
  ) {
    this.signal = request.signal ?? new AbortController().signal;
    this.emit = request[EMIT] ?? (() => {});
    this.onDelta = (text) => {
      this.#hasStreamed ||= text !== '' && !this.#isMuted;
      request.onDelta?.(this.#isMuted ? '' : text);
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
    return !this.#hasStreamed && !this.#hasRunTool;
  }

  /**
   * Gives up the text that has been streamed, so that the request can start over. The page cannot take that text back
   * until the response replaces it, so later deltas are empty.
   */
  discardStreamed(): void {
    this.#isMuted ||= this.#hasStreamed;
    this.#hasStreamed = false;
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
    const listed = isWanted ? await tools.list() : [];
    const lacksTools = (this.access.lacksToolsUntil ?? 0) > Date.now();
    this.#promisesTools = listed.length > 0;
    if (lacksTools) this.#tellOfNoTools();
    return {
      offered: lacksTools ? [] : listed,
      tools: {
        call: (name, input) => ((this.#hasRunTool = true), tools.call(name, input)),
        get isSpent() {
          return tools.isSpent;
        },
      },
    };
  }

  /**
   * Calls the model. It tries again with a lower token limit if the provider says that the context or the credit does
   * not cover it, and on the provider's other API if this one cannot serve the request.
   */
  async ask(question: Question): Promise<CallResult> {
    const { access, signal } = this;
    let hasText = false;
    const onText = (text: string) => {
      hasText ||= text !== '';
      question.onText?.(text);
    };
    let api = access.api ?? access.connection.api;
    let firstRejection: RejectedError | undefined;
    for (let limit = this.#limitFor(question, api), shrinkings = 0; ;) {
      try {
        return await withRetries(
          () => this.#call({ ...question, onText }, api, limit),
          (retries) => !hasText && retries < access.settings.maxRetries,
          signal,
        );
      } catch (error) {
        if (error instanceof TooLongError && error.limit) {
          this.#learnContext(error.limit);
          const left = error.limit - promptTokens(question);
          // The prompt may fit, and only the limit for the reply be too high. That limit is lowered to what
          // is left, or halved if the estimate says that it should have fitted.
          limit = Math.min(this.#limitFor(question, api), left < limit ? left : Math.floor(limit / 2));
          if (hasText || limit < LEAST_FOR_REPLY || ++shrinkings > 2) throw error;
        } else if (error instanceof QuotaError) {
          // OpenRouter wants credit for the longest reply that is allowed, though a real one is far shorter.
          limit = Math.floor(Math.min(limit, error.affordable) * 0.9);
          if (hasText || limit < LEAST_FOR_REPLY || ++shrinkings > 2) throw error;
        } else if (error instanceof NoToolsError) {
          if (question.tools && !question.turns?.length) {
            access.lacksToolsUntil = Date.now() + LIMIT_LAPSES_AFTER;
            this.#tellOfNoTools();
          }
          throw error;
        } else {
          if (!(error instanceof RejectedError) || hasText) throw error;
          const other: Api | undefined = api.insteadAfter?.(error, access.api !== undefined);
          if (!other) throw error;
          // The second API only points back to the first, so the first one's rejection has the cause.
          if (firstRejection) throw firstRejection;
          [api, firstRejection] = [other, error];
          limit = this.#limitFor(question, api);
        }
      }
    }
  }

  #learnContext(tokens: number): void {
    this.access.statedLimit = { tokens, until: Date.now() + LIMIT_LAPSES_AFTER };
  }

  #tellOfNoTools(): void {
    if (!this.#promisesTools) return;
    this.#promisesTools = false;
    const message = 'This model cannot use tools, so it answered without them.';
    this.emit({ event: 'notice', data: { code: 'tools-unsupported', message } });
  }

  #limitFor(question: Question, api: Api): number {
    const { context, access } = this;
    const { budget } = question;
    const wanted =
      access.settings.maxTokens ?? (access.reasons || api.reasons ? withReasoning(budget, context) : budget);
    if (context === Infinity) return wanted;
    const left = context - promptTokens(question);
    // If the estimate leaves almost no room for a reply, the full limit is requested anyway, and the
    // provider's exact count decides.
    return left < LEAST_FOR_REPLY ? wanted : Math.min(wanted, left);
  }

  async #call(
    question: Question & Required<Pick<Question, 'onText'>>,
    api: Api,
    maxOutputTokens: number,
  ): Promise<CallResult> {
    const { access, signal, key } = this;
    const { connection, settings } = access;
    signal.throwIfAborted();
    const turn = new ModelTurn();
    const prompt = connection.mayCutPrompt
      ? withMaterialSafe(question.prompt, estimateTokens(JSON.stringify(question.tools) ?? ''), this.context)
      : question.prompt;
    const { api: apiBefore, reasons } = access;
    const onContext = (tokens: number) => this.#learnContext(tokens);
    const call = () =>
      complete(connection, settings, {
        ...question,
        api,
        prompt,
        reasons,
        maxOutputTokens,
        signal,
        turn,
        onContext,
      });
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
    access.reasons ||= result.hasReasoned || Boolean(api.reasons);
    // Another API is kept only once it has worked, so that a passing failure of both changes nothing.
    if (access.api === apiBefore)
      access.api = (result.usage.cacheWriteTokens && api.withExplicitCache?.()) || api;
    addUsage(this.usage, result.usage);
    return result;
  }
}
