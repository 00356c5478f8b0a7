import type { Usage } from '../../protocol/types.js';
import { onAbort, untilAborted } from '../abort.js';
import type { Prompt } from '../../prompts/build-prompt.js';
import type { CallOptions, Connection, StreamPart } from './connection.js';
import type { ResolverSettings } from './options.js';
import { interrupted, providerError, timedOut } from './provider-errors.js';

export type ToolCall = Extract<StreamPart, { type: 'tool-call' }>;

/** What a round of tool use adds to a call. */
export interface Round extends Pick<CallOptions, 'tools' | 'toolChoice'> {
  /** The calls and results so far. */
  turns?: CallOptions['prompt'];
}

export interface Completion extends Round {
  prompt: Prompt;
  maxOutputTokens: number;
  signal: AbortSignal;
  onText: (text: string) => void;
}

export interface Ending {
  finishReason: string;
  usage: Usage;
  hasReasoned: boolean;
  text: string;
  toolCalls: ToolCall[];
}

function turnsOf({ system, messages }: Prompt): CallOptions['prompt'] {
  return [
    { role: 'system', content: system },
    ...messages.map(({ role, content }) => ({ role, content: [{ type: 'text' as const, text: content }] })),
  ];
}

/**
 * One call to the provider. Rejects with a plain `RteError`, or with the signal's reason.
 * It uses the SDK's model directly: `streamText` about doubles the delay to the first delta.
 */
export async function complete(
  { languageModel, providerOptions }: Connection,
  { temperature, timeout, apiKey }: ResolverSettings,
  { prompt, maxOutputTokens, signal, onText, turns = [], tools, toolChoice }: Completion,
): Promise<Ending> {
  const stop = new AbortController();
  const stopListening = onAbort(signal, () => stop.abort(signal.reason));
  // The clock measures silence, so that a slow model may take its time over a long text.
  const silence = setTimeout(() => stop.abort(timedOut(timeout)), timeout);

  async function read(): Promise<Ending> {
    const { stream } = await languageModel.doStream({
      prompt: [...turnsOf(prompt), ...turns],
      tools,
      toolChoice,
      temperature,
      maxOutputTokens,
      providerOptions,
      abortSignal: stop.signal,
    });
    const reader = stream.getReader();
    let hasReasoned = false;
    let text = '';
    const toolCalls: ToolCall[] = [];
    for (let part; (part = (await reader.read()).value);) {
      stop.signal.throwIfAborted();
      silence.refresh();
      if (part.type === 'text-delta') {
        text += part.delta;
        onText(part.delta);
      } else if (part.type === 'tool-call') toolCalls.push(part);
      else if (part.type === 'reasoning-delta') hasReasoned = true;
      else if (part.type === 'error') throw part.error;
      else if (part.type === 'finish' && part.finishReason.raw) {
        const { inputTokens, outputTokens } = part.usage;
        const { raw, unified } = part.finishReason;
        return {
          // Some compatible servers have a name of their own for a normal end.
          finishReason: /^eos(?:_token)?$/.test(raw) ? 'stop' : unified,
          usage: { inputTokens: inputTokens.total, outputTokens: outputTokens.total },
          hasReasoned: hasReasoned || Boolean(outputTokens.reasoning),
          text,
          toolCalls,
        };
      }
    }
    throw interrupted();
  }

  try {
    return await untilAborted(stop.signal, read);
  } catch (thrown) {
    signal.throwIfAborted();
    // After an error frame the provider may well keep the connection open.
    stop.abort();
    throw providerError(thrown, apiKey);
  } finally {
    clearTimeout(silence);
    stopListening();
  }
}
