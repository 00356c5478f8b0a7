import type { Prompt } from '../../prompts/build-prompt.js';
import type { Reply } from '../../prompts/readers/reply.js';
import type { Usage } from '../../protocol/types.js';
import { addUsage } from '../../protocol/usage.js';
import { type Emit, NO_TOOLS } from '../resolver.js';
import { EMIT, METER, type MeteredRequest } from '../server-request.js';
import type { FoundKey } from '../vaults/vault.js';
import type { Access } from './access.js';
import { type Ending, type Round, complete } from './complete.js';
import { ModelTurn } from './model-turn.js';
import type { ResolverSettings } from './options.js';
import { RejectedError, TooLongError } from './provider-errors.js';
import { withRetries } from './retry.js';
import { withReasoning } from './token-budget.js';
import { estimateTokens } from './token-estimate.js';
import type { ToolLoop } from './tool-loop.js';
import { textOf } from './turns.js';

const LIMIT_LAPSES_AFTER = 10 * 60_000;
/** A reply with less room than this is not worth asking for. */
const LEAST_FOR_REPLY = 256;

/** About what an image takes, or a PDF's first page. */
const PER_FILE = 1500;

interface Question extends Round {
  prompt: Prompt;
  /** Tokens for the reply's own words. */
  budget: number;
  onText?: (text: string) => void;
}

export const promptTokens = ({ prompt, turns, tools }: Omit<Question, 'budget'>) =>
  estimateTokens(textOf(prompt, turns) + (tools ? JSON.stringify(tools) : '')) +
  (prompt.files?.length ?? 0) * PER_FILE;

/** The provider calls of one request. Each is fitted to the model's limits, metered, and tried again if that helps. */
export class ModelCalls {
  /** The sum of what the provider counted. */
  readonly usage: Usage = {};
  readonly signal: AbortSignal;
  readonly emit: Emit;
  readonly onDelta: (text: string) => void;
  #hasHadEffect = false;
  #narrowed = Infinity;

  constructor(
    private readonly access: Access,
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

  /** The tokens that prompt and reply may have together. `Infinity` while that is not known. */
  get context(): number {
    const { stated, settings } = this.access;
    const learned = stated && stated.until > Date.now() ? stated.tokens : Infinity;
    return Math.min(settings.contextTokens ?? Infinity, learned, this.#narrowed);
  }

  /** Neither words that were shown nor a tool's work can be taken back. */
  get canStartOver(): boolean {
    return !this.#hasHadEffect;
  }

  get startsInReasoning(): boolean {
    return this.access.startsInReasoning ?? false;
  }

  /** For this request only, since it is a guess. */
  narrowTo(context: number): void {
    this.#narrowed = context;
  }

  /** Later replies get room for reasoning, and are held back while it lasts. */
  noteReasoning({ hasReasoned, startedInReasoning }: Reply): void {
    this.access.reasons ||= hasReasoned;
    this.access.startsInReasoning = startedInReasoning;
  }

  /** The MCP tools, if they are wanted. */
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

  async ask(question: Question): Promise<Ending> {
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
          access.stated = { tokens: error.limit, until: Date.now() + LIMIT_LAPSES_AFTER };
          const left = error.limit - promptTokens(question);
          // The room that was asked for the reply may be all that was too much. Our count of the prompt is a guess.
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
    // With next to nothing left by our count, the provider's own must decide.
    return left < LEAST_FOR_REPLY ? wanted : Math.min(wanted, left);
  }

  async #call(
    question: Question & Required<Pick<Question, 'onText'>>,
    maxOutputTokens: number,
  ): Promise<Ending> {
    const { access, signal, key } = this;
    const { connection, settings } = access;
    signal.throwIfAborted();
    const turn = new ModelTurn();
    const call = () => complete(connection, settings, { ...question, maxOutputTokens, signal, turn });
    const guess = (outcome: string) => {
      const outputTokens = estimateTokens(turn.reasoning + turn.text);
      // A call that was turned away costs nothing.
      if (outcome !== 'failed' || outputTokens) return { inputTokens: promptTokens(question), outputTokens };
    };
    const payer = {
      provider: connection.provider,
      model: connection.model,
      ...(key && { keyId: key.keyId }),
    };
    const ending = await (this.request[METER]?.measureCall(payer, call, guess) ?? call());
    access.reasons ||= ending.hasReasoned;
    addUsage(this.usage, ending.usage);
    return ending;
  }
}
