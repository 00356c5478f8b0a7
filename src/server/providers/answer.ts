// Answers a request with a model. If the text turns out to be too long for the model's context, it is read in
// parts instead.

import { buildPrompt } from '../../prompts/build-prompt.js';
import { unsupportedFile } from '../../protocol/attachments.js';
import { RteError } from '../../protocol/errors.js';
import type { AiResponse, Attachment, RequestFields } from '../../protocol/types.js';
import { LongAnswer } from '../long/answer-long.js';
import { type Toolset, converse } from './converse.js';
import { type ModelCalls, promptTokens } from './model-calls.js';
import { NoToolsError, TooLongError, TruncatedError } from './provider-errors.js';
import { estimateTokens, leastForReply } from './tokens.js';
import { SMALLEST_CONTEXT } from './truncation.js';

const MOST_TRIES = 6;
/**
 * If a provider rejects a text as too long without stating its limit, smaller contexts are tried. These are
 * the bounds of those guesses, in tokens.
 */
const GUESSES = { least: 4000, most: 100_000 };
/** Ollama's context, in tokens, unless it is set or the machine has much memory. */
const USUAL_LOCAL_CONTEXT = 4096;
/** Matches a provider's error that seems to be about an attached image or PDF. */
const ABOUT_FILES =
  /image|vision|modal|pdf|\bfile|document|media|message format|content.{0,30}(?:string|type)/i;

const namesOf = (files: Attachment[]) => files.map(({ name }) => name).join('”, “');

/**
 * If an error was probably caused by the attachments, returns one that names them. Any other error is
 * returned unchanged.
 */
function blamingFiles(error: unknown, files: Attachment[], model: string): unknown {
  if (!(error instanceof RteError) || !files.length) return error;
  if (error instanceof TooLongError) {
    const message = `With “${namesOf(files)}”, the message is too long for the model ${model}. Attach less, or pick another model.`;
    return new RteError(error.code, message);
  }
  const said = /It said: .*/.exec(error.message)?.[0] ?? '';
  const binary = files.filter(({ data }) => data);
  if (
    !binary.length ||
    !['provider-rejected', 'provider-failed'].includes(error.code) ||
    !ABOUT_FILES.test(said)
  )
    return error;
  const named = binary.filter(({ type }) =>
    (type.startsWith('image/') ? /image|vision/i : /pdf|\bfile|document/i).test(said),
  );
  return unsupportedFile(
    namesOf(named.length ? named : binary),
    `cannot be read by the model ${model}. Remove it, or pick another model. ${said}`,
  );
}

function promptFor({ settings }: ModelCalls, fields: RequestFields) {
  return buildPrompt(fields, settings.prompts, settings.systemSuffix);
}

/**
 * Returns the request without as many of its oldest messages as make up `excess` tokens, or `undefined` if that would
 * take the last ones, which may hold the question or the draft that is being refined.
 */
function withShorterHistory(fields: RequestFields, excess: number): RequestFields | undefined {
  const messages = [...fields.messages];
  while (excess > 0 && messages.length > 2)
    for (const { content } of messages.splice(0, 2)) excess -= estimateTokens(content);
  return excess > 0 ? undefined : { ...fields, messages };
}

/** Answers from the whole text and the later part of the conversation, and says so. */
async function answerFromRecent(
  calls: ModelCalls,
  all: RequestFields,
  recent: RequestFields,
  toolset: Toolset,
) {
  const response = await converse(calls, recent, promptFor(calls, recent), toolset);
  const count = all.messages.length - recent.messages.length;
  const message = `The ${count} oldest messages did not fit the model’s context, and were left out.`;
  calls.emit({ event: 'notice', data: { code: 'history-left-out', message } });
  return response;
}

/**
 * Guesses the context after a prompt of `size` tokens has failed within `context`. Returns `undefined` if there is no
 * smaller one to try.
 */
function nextGuess(error: TooLongError, size: number, context: number, stated: number): number | undefined {
  if (error instanceof TruncatedError) {
    const guess = Math.min(Math.max(error.tokensRead, USUAL_LOCAL_CONTEXT), size, context * 0.7);
    return guess < SMALLEST_CONTEXT ? undefined : guess;
  }
  if (context <= GUESSES.least) return undefined;
  const guess = Math.min(error.limit ? stated * 0.7 : context / 2, Math.max(size * 0.7, GUESSES.least * 2));
  return Math.max(Math.min(guess, GUESSES.most), GUESSES.least);
}

async function answerWithin(calls: ModelCalls, fields: RequestFields): Promise<AiResponse> {
  const prompt = promptFor(calls, fields);
  // A long text to edit needs no handling here, because the page splits it into several requests.
  if (prompt.output === 'edit' || prompt.output === 'text') return converse(calls, fields, prompt);

  let toolset = await calls.toolset(prompt.output === 'message');
  const size = () => promptTokens({ prompt }) + estimateTokens(JSON.stringify(toolset.offered));
  for (let tries = 1; ; tries++) {
    const { context } = calls;
    const excess = context < Infinity ? size() + leastForReply(context) - context : 0;
    const recent = excess > 0 ? withShorterHistory(fields, excess) : undefined;
    const isTooLong = excess > 0 && !recent;
    const long =
      isTooLong && fields.source.trim() ? new LongAnswer(calls, fields, prompt, toolset) : undefined;
    try {
      if (recent) return await answerFromRecent(calls, fields, recent, toolset);
      // If even reading in parts would not fit, the whole text is sent anyway. The token count is only an
      // estimate, so the provider decides.
      return await (long?.isPossible ? long.answer() : converse(calls, fields, prompt, toolset));
    } catch (error) {
      // A truncation may show only in the count of tokens, which comes after the reply.
      if (error instanceof TruncatedError) calls.discardStreamed();
      if (!calls.canStartOver || tries === MOST_TRIES) throw error;
      if (error instanceof NoToolsError && toolset.offered.length) {
        toolset = { ...toolset, offered: [] };
        continue;
      }
      const isHopeless = isTooLong && !long?.isPossible;
      if (!(error instanceof TooLongError) || isHopeless) throw error;
      // If the provider stated a limit that explains the failure, the next try uses it. Otherwise a smaller
      // context is guessed.
      const hasLearned = calls.context < context;
      if (hasLearned && size() + leastForReply(calls.context) > calls.context) continue;
      const guess = nextGuess(error, size(), context, calls.context);
      if (!guess) throw error;
      calls.narrowTo(Math.floor(guess));
    }
  }
}

/** Whether the model has refused a request because it cannot take the document's pictures. */
const refusesPictures = (error: unknown) =>
  error instanceof TooLongError ||
  (error instanceof RteError && ABOUT_FILES.test(/It said: .*/.exec(error.message)?.[0] ?? ''));

/** Answers from the whole text if it fits the model's context, and otherwise by reading it in parts. */
export function answer(calls: ModelCalls, fields: RequestFields): Promise<AiResponse> {
  return answerWithin(calls, fields).catch(async (error: unknown) => {
    if (fields.pictures && calls.canStartOver && refusesPictures(error)) {
      const response = await answer(calls, { ...fields, pictures: undefined });
      const message = `The model ${calls.model} cannot see pictures, so it went by the text around them.`;
      calls.emit({ event: 'notice', data: { code: 'pictures-left-out', message } });
      return response;
    }
    throw blamingFiles(error, fields.attachments ?? [], calls.model);
  });
}
