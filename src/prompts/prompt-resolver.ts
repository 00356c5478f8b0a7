import { untaggedText } from '../edits/document/tags.js';
import { unsupportedFile } from '../protocol/attachments.js';
import { RteError, invalidArgument } from '../protocol/errors.js';
import type { AiRequest, AiResponse, Attachment, Message, RequestFields, Usage } from '../protocol/types.js';
import { buildPrompt } from './build-prompt.js';
import { type AskModel, exchange } from './exchange.js';
import type { Prompts } from './rules.js';

export interface CompletionRequest {
  system: string;
  messages: Message[];
  /** With `takesImages`: the images that belong to the first message, each with `type` and `data` in base64. */
  images?: Attachment[];
  signal: AbortSignal;
  /** Call this with each new piece of the model's text, if your backend streams it. */
  onText: (text: string) => void;
}

export type Completion = string | { text: string; finishReason?: string; usage?: Usage };

export interface PromptResolverOptions {
  /** Prompts by mode. They replace those of built-in modes, or define modes of your own. */
  prompts?: Prompts;
  /** Text that is added to every system prompt, for example a house style. */
  systemSuffix?: string;
  /** Set it if your model takes images. It then gets those that the writer attaches or asks about. */
  takesImages?: boolean;
}

/**
 * Maps the finish reasons of various providers, such as `end_turn` or `max_tokens`, to `stop`, `length` and
 * `content-filter`. Any other is passed on.
 */
function finishReasonOf(stated = 'stop'): string {
  if (/^(?:stop|end_turn|stop_sequence|eos|eos_token|completed?)$/i.test(stated)) return 'stop';
  return /^max_(?:output_)?tokens$/i.test(stated) ? 'length' : stated.replace('_filter', '-filter');
}

/**
 * Fills in defaults for missing request fields, so that a script can call the resolver with only the fields
 * that it needs.
 */
function filledIn(request: Partial<RequestFields>): RequestFields {
  const { segments = [], selectionText = '', documentText = '' } = request;
  const mode = request.mode ?? request.actionId ?? '';
  const snapshot = {
    hasSelection: !!selectionText,
    rangeHTML: '',
    text: selectionText,
    wholeText: documentText,
  };
  const defaults = {
    actionId: mode,
    scope: 'document' as const,
    prompt: '',
    language: '',
    messages: [],
    snapshot,
    contract: { operations: [] },
  };
  const stated = Object.fromEntries(Object.entries(request).filter(([, value]) => value != null));
  return {
    ...defaults,
    ...stated,
    mode,
    segments,
    selectionText,
    documentText,
    source: request.source || untaggedText(segments) || selectionText || documentText,
  };
}

/**
 * Returns a resolver that builds this package's prompts and reads the replies. `complete` calls the model,
 * and can use any backend that takes text and returns text.
 */
export function promptResolver(
  complete: (request: CompletionRequest) => Completion | Promise<Completion>,
  { prompts = {}, systemSuffix, takesImages }: PromptResolverOptions = {},
): (request: Partial<AiRequest>) => Promise<AiResponse> {
  if (typeof complete !== 'function')
    throw invalidArgument('promptResolver() needs a function that asks your model.');
  return async (request) => {
    const { signal = new AbortController().signal, onDelta = () => {} } = request;
    const pictures = takesImages ? (request.pictures ?? (await request.loadPictures?.())) : undefined;
    const fields = { ...filledIn(request), pictures };
    const prompt = buildPrompt(fields, prompts, systemSuffix);
    const file = prompt.files?.find(({ type }) => !takesImages || !type.startsWith('image/'));
    if (file)
      throw unsupportedFile(
        file.name,
        `cannot be read by this model, which takes only text${takesImages ? ' and images' : ''}. Remove it.`,
      );
    const ask: AskModel = async ({ system, messages, files }, reply) => {
      signal.throwIfAborted();
      let streamed = '';
      const onText = (piece: string) => {
        if (typeof piece !== 'string' || signal.aborted) return;
        streamed += piece;
        reply.push(piece);
      };
      const answer = await complete({ system, messages, ...(files && { images: files }), signal, onText });
      const { text, finishReason, usage } = typeof answer === 'string' ? { text: answer } : (answer ?? {});
      if (typeof text !== 'string')
        throw new RteError(
          'resolver-failed',
          'The function given to promptResolver() must resolve to a string, or to { text }.',
        );
      // The returned text is what counts. If it does not continue what was streamed, it is read again from
      // the start.
      if (text.startsWith(streamed)) reply.push(text.slice(streamed.length));
      else reply.startOver(text);
      return { text, finishReason: finishReasonOf(finishReason ?? undefined), usage: usage ?? undefined };
    };
    return exchange(fields, prompt, ask, onDelta);
  };
}
