import type { Prompt } from '../../prompts/build-prompt.js';
import type { Usage } from '../../protocol/types.js';
import { onAbort, untilAborted } from '../abort.js';
import { activityListeners } from './adaptive-fetch.js';
import type { CallOptions, Connection, StreamPart } from './connection.js';
import type { ModelTurn } from './model-turn.js';
import type { ResolverSettings } from './options.js';
import { promptTruncated, interrupted, providerError, timedOut } from './provider-errors.js';
import { wasCut } from './tokens.js';
import { textOf, turnsOf } from './turns.js';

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
  prompt: Prompt;
  maxOutputTokens: number;
  signal: AbortSignal;
  /**
   * Collects the model's output. The caller owns it, so that the output is known even if the call is stopped.
   */
  turn: ModelTurn;
  onText: (text: string) => void;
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
  { prompt, maxOutputTokens, signal, turn, onText, turns = [], tools, toolChoice }: Completion,
): Promise<CallResult> {
  const stop = new AbortController();
  const stopListening = onAbort(signal, () => stop.abort(signal.reason));
  // The timeout measures silence, not the whole call, so that a slow model can finish a long text.
  const silence = setTimeout(() => stop.abort(timedOut(timeout)), timeout);
  let lastPart = performance.now();
  activityListeners.set(
    stop.signal,
    () => performance.now() - lastPart < LONGEST_WAIT_ON_PINGS && silence.refresh(),
  );

  async function read(): Promise<CallResult> {
    const { stream } = await connection.languageModel.doStream({
      prompt: turnsOf(prompt, turns, connection),
      tools: tools?.map((tool) => ({ ...tool, ...connection.toolOptions })),
      toolChoice,
      temperature,
      maxOutputTokens,
      providerOptions: connection.providerOptions,
      includeRawChunks: connection.isCutShort !== undefined,
      abortSignal: stop.signal,
    });
    const reader = stream.getReader();
    let isCutShort = false;
    for (let part; (part = (await reader.read()).value);) {
      stop.signal.throwIfAborted();
      lastPart = performance.now();
      turn.add(part);
      if (part.type === 'text-delta') onText(part.delta);
      else if (part.type === 'error') throw part.error;
      else if (part.type === 'raw') isCutShort ||= connection.isCutShort?.(part.rawValue) ?? false;
      else if (part.type === 'finish') {
        const result = resultOf(part, turn);
        return isCutShort && !part.finishReason.raw ? { ...result, finishReason: 'length' } : result;
      }
    }
    throw interrupted();
  }

  try {
    const result = await untilAborted(stop.signal, read);
    const { inputTokens = 0, cachedInputTokens = 0 } = result.usage;
    // Cached tokens are added, because some gateways leave them out of `inputTokens`.
    if (connection.mayCutPrompt && wasCut(textOf(prompt, turns), inputTokens + cachedInputTokens))
      throw promptTruncated(inputTokens);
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
