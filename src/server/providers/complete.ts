import { type LanguageModelMiddleware, streamText, wrapLanguageModel } from 'ai';
import type { Usage } from '../../protocol/types.js';
import { onAbort, untilAborted } from '../abort.js';
import type { Prompt } from '../prompts/build-prompt.js';
import type { Connection } from './connection.js';
import type { ResolverSettings } from './options.js';
import { interrupted, providerError, timedOut } from './provider-errors.js';

export interface Completion {
  prompt: Prompt;
  maxOutputTokens: number;
  signal: AbortSignal;
  onText: (text: string) => void;
}

export interface Ending {
  finishReason: string;
  usage: Usage;
  hasReasoned: boolean;
}

/** The SDK prints a warning for every parameter it leaves out for a model, which here is expected. */
const withoutWarnings: LanguageModelMiddleware = {
  specificationVersion: 'v3',
  async wrapStream({ doStream }) {
    const result = await doStream();
    const stream: typeof result.stream = result.stream.pipeThrough(
      new TransformStream({
        transform: (part, next) =>
          next.enqueue(part.type === 'stream-start' ? { ...part, warnings: [] } : part),
      }),
    );
    return { ...result, stream };
  },
};

/** One call to the provider. Rejects with a plain `RteError`, or with the signal's reason. */
export async function complete(
  { languageModel, providerOptions }: Connection,
  { temperature, timeout, apiKey }: ResolverSettings,
  { prompt: { system, messages }, maxOutputTokens, signal, onText }: Completion,
): Promise<Ending> {
  const stop = new AbortController();
  const stopListening = onAbort(signal, () => stop.abort(signal.reason));
  // The clock measures silence, so that a slow model may take its time over a long text.
  const silence = setTimeout(() => stop.abort(timedOut(timeout)), timeout);

  async function read(): Promise<Ending> {
    const { fullStream } = streamText({
      model: wrapLanguageModel({ model: languageModel, middleware: withoutWarnings }),
      system,
      messages,
      temperature,
      maxOutputTokens,
      providerOptions,
      maxRetries: 0,
      abortSignal: stop.signal,
      // The default prints the error with the prompt in it. It also arrives as a part, below.
      onError() {},
    });
    let hasReasoned = false;
    for await (const part of fullStream) {
      stop.signal.throwIfAborted();
      silence.refresh();
      if (part.type === 'text-delta') onText(part.text);
      else if (part.type === 'reasoning-delta') hasReasoned = true;
      else if (part.type === 'error') throw part.error;
      else if (part.type === 'finish' && part.rawFinishReason) {
        const { inputTokens, outputTokens, outputTokenDetails } = part.totalUsage;
        hasReasoned ||= Boolean(outputTokenDetails.reasoningTokens);
        // Together AI and Hugging Face's server have names of their own for a normal end.
        const finishReason = /^eos(?:_token)?$/.test(part.rawFinishReason) ? 'stop' : part.finishReason;
        return { finishReason, usage: { inputTokens, outputTokens }, hasReasoned };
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
