import type { Usage } from '../../protocol/types.js';
import { onAbort, untilAborted } from '../abort.js';
import { activityListeners } from './adaptive-fetch.js';
import type { Api, CallOptions, Connection, StreamPart } from './connection.js';
import type { ModelTurn } from './model-turn.js';
import type { ResolverSettings } from './options.js';
import { TruncatedError, interrupted, providerError, timedOut } from './provider-errors.js';
import { estimateTokens } from './tokens.js';
import { fewestTokens, wasCut } from './truncation.js';
import { type SentPrompt, isTrimmed, textOf, turnsOf } from './turns.js';

/**
 * Pings from the provider restart the timeout, but only for this many milliseconds after the last real part
 * of the reply.
 */
const LONGEST_WAIT_ON_PINGS = 10 * 60_000;

/** The tools of a call, and the tool use that has come before it. */
export interface Round extends Pick<CallOptions, 'tools' | 'toolChoice'> {
  /** The model's tool calls and their results so far. */
  turns?: CallOptions['prompt'];
}

interface Completion extends Round {
  api: Api;
  prompt: SentPrompt;
  /** The model is known to reason. */
  reasons: boolean;
  maxOutputTokens: number;
  signal: AbortSignal;
  /**
   * Collects the model's output. The caller owns it, so that the output is known even if the call is stopped.
   */
  turn: ModelTurn;
  onText: (text: string) => void;
  /** Called with the model's context in tokens, if the server tells it. */
  onContext: (tokens: number) => void;
}

/** The result of a finished call to the provider. */
export interface CallResult {
  finishReason: string;
  usage: Usage;
  hasReasoned: boolean;
  turn: ModelTurn;
}

function resultOf(
  { finishReason, usage }: Extract<StreamPart, { type: 'finish' }>,
  turn: ModelTurn,
): CallResult {
  const { inputTokens, outputTokens } = usage;
  const { raw, unified } = finishReason;
  // The SDK also reports a finish when the stream merely breaks off. Such a finish has no reason from the
  // provider.
  if (!raw && (unified === 'other' || unified === 'error')) throw interrupted();
  return {
    // Some OpenAI-compatible servers report a normal end as `eos` or `eos_token`.
    finishReason: /^eos(?:_token)?$/.test(raw ?? '') ? 'stop' : unified,
    usage: {
      inputTokens: inputTokens.total,
      outputTokens: outputTokens.total,
      ...(inputTokens.cacheRead && { cachedInputTokens: inputTokens.cacheRead }),
      ...(inputTokens.cacheWrite && { cacheWriteTokens: inputTokens.cacheWrite }),
    },
    hasReasoned: turn.hasReasoned || Boolean(outputTokens.reasoning),
    turn,
  };
}

/**
 * Makes one streamed call to the provider. It rejects with an `RteError` that is safe to show, or with the
 * signal's reason. It calls the SDK's model directly, because `streamText` about doubles the delay to the
 * first delta.
 */
export async function complete(
  connection: Connection,
  { temperature, timeout, apiKey }: ResolverSettings,
  completion: Completion,
): Promise<CallResult> {
  const {
    api,
    prompt,
    reasons,
    maxOutputTokens,
    signal,
    turn,
    onText,
    turns = [],
    tools,
    toolChoice,
  } = completion;
  const stop = new AbortController();
  const stopListening = onAbort(signal, () => stop.abort(signal.reason));
  // The timeout measures silence, not the whole call, so that a slow model can finish a long text.
  const silence = setTimeout(() => stop.abort(timedOut(timeout)), timeout);
  let lastPart = performance.now();
  activityListeners.set(
    stop.signal,
    () => performance.now() - lastPart < LONGEST_WAIT_ON_PINGS && silence.refresh(),
  );

  /**
   * Throws if the server says that its context is too small for the prompt, before the reply is shown. The loss of an
   * earlier message may not show in the count of tokens, so for a conversation the estimate is enough.
   */
  async function checkContext(event: unknown): Promise<void> {
    const context = await connection.contextOf?.(event);
    if (!context) return;
    completion.onContext(context);
    const text = textOf(prompt, turns) + (tools ? JSON.stringify(tools) : '');
    const isConversation = prompt.messages.length + turns.length > 1;
    if ((isConversation ? estimateTokens(text) : fewestTokens(text)) > context) throw new TruncatedError();
  }

  async function read(): Promise<CallResult> {
    const isUrgent = prompt.output === 'continuation';
    const { stream } = await api.languageModel.doStream({
      prompt: turnsOf(prompt, turns, api),
      tools: tools?.map((tool) => ({ ...tool, ...api.toolOptions })),
      toolChoice,
      temperature,
      maxOutputTokens,
      providerOptions: api.optionsFor({ isUrgent, reasons, isTrimmed: isTrimmed(turns) }),
      includeRawChunks: api.needsRawEvents,
      abortSignal: stop.signal,
    });
    const reader = stream.getReader();
    let rawEvents = 0;
    for (let part; (part = (await reader.read()).value);) {
      stop.signal.throwIfAborted();
      lastPart = performance.now();
      turn.add(part);
      if (part.type === 'text-delta') onText(part.delta);
      else if (part.type === 'error') throw providerError(turn.raw.error ?? part.error, apiKey, connection);
      else if (part.type === 'raw' && !rawEvents++) await checkContext(part.rawValue);
      else if (part.type === 'finish') {
        const result = resultOf(part, turn);
        return turn.raw.isCutShort && !part.finishReason.raw ? { ...result, finishReason: 'length' } : result;
      }
    }
    throw interrupted();
  }

  try {
    const result = await untilAborted(stop.signal, read);
    const { inputTokens = 0, cachedInputTokens = 0 } = result.usage;
    // Cached tokens are added, because some gateways leave them out of `inputTokens`.
    if (connection.mayCutPrompt && wasCut(textOf(prompt, turns), inputTokens + cachedInputTokens))
      throw new TruncatedError(inputTokens);
    return result;
  } catch (thrown) {
    signal.throwIfAborted();
    // The request is aborted, because a provider may keep the connection open after it sends an error in the
    // stream.
    stop.abort();
    throw providerError(thrown, apiKey, connection);
  } finally {
    activityListeners.delete(stop.signal);
    clearTimeout(silence);
    stopListening();
  }
}
