import type { Prompt } from '../../prompts/build-prompt.js';
import type { Usage } from '../../protocol/types.js';
import { onAbort, untilAborted } from '../abort.js';
import { signsOfLife } from './adaptive-fetch.js';
import type { CallOptions, Connection, StreamPart } from './connection.js';
import type { ModelTurn } from './model-turn.js';
import type { ResolverSettings } from './options.js';
import { cutInSilence, interrupted, providerError, timedOut } from './provider-errors.js';
import { wasCut } from './token-estimate.js';
import { textOf, turnsOf } from './turns.js';

/** Pings restart the clock, but not for ever. */
const LONGEST_THOUGHT = 10 * 60_000;

/** What a round of tool use adds to a call. */
export interface Round extends Pick<CallOptions, 'tools' | 'toolChoice'> {
  /** The calls and results so far. */
  turns?: CallOptions['prompt'];
}

interface Completion extends Round {
  prompt: Prompt;
  maxOutputTokens: number;
  signal: AbortSignal;
  /** Collects what the model says, so that it is known even if the call is stopped. */
  turn: ModelTurn;
  onText: (text: string) => void;
}

export interface Ending {
  finishReason: string;
  usage: Usage;
  hasReasoned: boolean;
  turn: ModelTurn;
}

function endingOf({ finishReason, usage }: Extract<StreamPart, { type: 'finish' }>, turn: ModelTurn): Ending {
  const { inputTokens, outputTokens } = usage;
  const { raw, unified } = finishReason;
  // The SDK also says that it has finished when the stream just ends.
  if (!raw && (unified === 'other' || unified === 'error')) throw interrupted();
  return {
    // Some compatible servers have a name of their own for a normal end.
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
 * One call to the provider. Rejects with a plain `RteError`, or with the signal's reason.
 * It uses the SDK's model directly: `streamText` about doubles the delay to the first delta.
 */
export async function complete(
  connection: Connection,
  { temperature, timeout, apiKey }: ResolverSettings,
  { prompt, maxOutputTokens, signal, turn, onText, turns = [], tools, toolChoice }: Completion,
): Promise<Ending> {
  const stop = new AbortController();
  const stopListening = onAbort(signal, () => stop.abort(signal.reason));
  // The clock measures silence, so that a slow model may take its time over a long text.
  const silence = setTimeout(() => stop.abort(timedOut(timeout)), timeout);
  let lastPart = performance.now();
  signsOfLife.set(stop.signal, () => performance.now() - lastPart < LONGEST_THOUGHT && silence.refresh());

  async function read(): Promise<Ending> {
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
        const ending = endingOf(part, turn);
        return isCutShort && !part.finishReason.raw ? { ...ending, finishReason: 'length' } : ending;
      }
    }
    throw interrupted();
  }

  try {
    const ending = await untilAborted(stop.signal, read);
    const { inputTokens = 0, cachedInputTokens = 0 } = ending.usage;
    // Some gateways leave cached tokens out of their count.
    if (connection.mayCutPrompt && wasCut(textOf(prompt, turns), inputTokens + cachedInputTokens))
      throw cutInSilence(inputTokens);
    return ending;
  } catch (thrown) {
    signal.throwIfAborted();
    // After an error frame the provider may well keep the connection open.
    stop.abort();
    throw providerError(thrown, apiKey, connection);
  } finally {
    signsOfLife.delete(stop.signal);
    clearTimeout(silence);
    stopListening();
  }
}
