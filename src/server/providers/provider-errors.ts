// Turns the failures of providers into errors that can be shown to a writer. The AI SDK's errors contain the
// whole prompt, so they are never attached as a `cause`.

import {
  APICallError,
  InvalidResponseDataError,
  JSONParseError,
  TypeValidationError,
} from '@ai-sdk/provider';
import { RteError, messageOf } from '../../protocol/errors.js';
import { TransientError, inSeconds } from '../errors.js';
import { DEFAULT_MODELS } from './default-models.js';
import { messageIn, retryAfterIn } from './error-body.js';

const LONGEST_MESSAGE = 500;
/**
 * Matches text that looks like an API key, in order to hide it. Providers quote a wrong key in their errors,
 * whole or partly starred, and gateways may quote their own keys.
 */
const KEY_LIKE = /\b(?:sk|gsk|xai)[-_][\w*.-]{6,}|\bBearer +[\w*.~+/=-]{8,}/g;

/** Appends the provider's own message to the advice, with keys hidden and the length limited. */
function withDetail(advice: string, detail: string, apiKey: string): string {
  const said = (apiKey ? detail.replaceAll(apiKey, '[hidden]') : detail)
    .replace(KEY_LIKE, '[hidden]')
    .replace(/\s+/g, ' ')
    .trim();
  const message = said ? `${advice} It said: ${said}` : advice;
  return message.length > LONGEST_MESSAGE
    ? `${message.slice(0, LONGEST_MESSAGE - 1).toWellFormed()}…`
    : message;
}

/**
 * The prompt, or prompt and reply together, exceed the model's context. `limit` is that context in tokens, if
 * it is known.
 */
export class TooLongError extends RteError {
  constructor(
    message: string,
    readonly limit?: number,
  ) {
    super('text-too-long', message);
  }
}

/**
 * The server silently left out some of the prompt. `tokensRead` is what was left, if the server said. The context is at
 * least that large, and may be far larger.
 */
export class TruncatedError extends TooLongError {
  constructor(readonly tokensRead = 0) {
    const read = tokensRead ? `only ${tokensRead.toLocaleString('en')} tokens` : 'only a part';
    super(
      `The model read ${read} of the text, so its reply was not used. Select less, or give it more context: for Ollama, raise OLLAMA_CONTEXT_LENGTH.`,
    );
  }
}

/** The account has too little credit. `affordable` is how many tokens of a reply it still covers, if that was stated. */
export class QuotaError extends RteError {
  constructor(
    message: string,
    readonly affordable = 0,
  ) {
    super('provider-quota', message);
  }
}

/**
 * The provider rejected the request, and retrying it unchanged cannot help. `match` searches the provider's
 * full message, which is kept private because it may contain a key.
 */
export class RejectedError extends RteError {
  readonly #complaint: string;

  constructor(message: string, complaint: string) {
    super('provider-rejected', message);
    this.#complaint = complaint;
  }

  match(pattern: RegExp): RegExpExecArray | null {
    return pattern.exec(this.#complaint);
  }
}

/** The provider has said that the model cannot call tools at all. */
export class NoToolsError extends RejectedError {}

/** Matches how Ollama, OpenRouter, DeepSeek, Groq, Gemini, OpenAI, vLLM and llama.cpp refuse all tools. */
const NO_TOOLS =
  /(?:not|n't|no endpoints found that) support (?:the provided )?\W?(?:tools|tool.(?:use|call|choice)|function.call)|(?:^|[.:] )\W?(?:tools|tool.(?:use|calling)|function.calling)\W? (?:is|are) not (?:supported|enabled)|(?:unsupported parameter|unrecognized request argument supplied): \W?tools\b|--enable-auto-tool-choice|tools param requires --jinja/i;
/** Matches OpenRouter's 403 for a text that its moderation or a guardrail has stopped. */
const FLAGGED = /flagged|moderation|guardrail|request blocked/i;
/** Matches a limit of Gemini or OpenRouter that lasts until the next day. Gemini still names a wait of seconds. */
const DAILY_LIMIT = /PerDayPer|free-models-per-day/;
const NO_CREDIT =
  /insufficient_quota|credit balance|spend(?:ing)?[ _](?:limit|cap)|billing_hard_limit|key limit exceeded|your (?:\w+ )?API usage limits/i;
const TOO_LONG =
  /context.(?:length|window|size|limit)|(?:prompt|input) is too long|request too large|input token count.{0,20} exceeds|maximum prompt length/i;
const NO_SUCH_MODEL =
  /model_not_found|model_decommissioned|DeploymentNotFound|not a valid model ID|not_found_error|\bmodels?\b.{0,80}(?:not found|not exist|decommissioned|retired|has been deprecated|no longer (?:available|supported))/i;
/**
 * Captures the token limit from the error messages of OpenAI, vLLM, Groq, Anthropic, Gemini and llama.cpp.
 */
const STATED_LIMIT =
  /(?:maximum (?:context|prompt) length (?:is|of)|\bLimit|(?:tokens|\d) >|tokens allowed|context size|context window of) \(?(\d[\d,]{3,})/;

function noSuchModel({ provider, model }: CalledModel): string {
  const current = DEFAULT_MODELS[provider as keyof typeof DEFAULT_MODELS] as string | undefined;
  const option = provider === 'azure' ? 'deploymentName' : 'model';
  const example = current && current !== model ? `, such as ${current}` : '';
  return `The AI provider has no model "${model}", which may have been retired. Set "${option}" (RTE_AI_MODEL for serve), or the model of the tenant's key, to a current one${example}.`;
}

interface CalledModel {
  provider: string;
  model: string;
}

interface Refusal {
  status: number;
  detail?: string;
  body?: string;
  headers?: Record<string, string>;
}

/** Classifies a provider's error response by its status and body. */
export function statusError(
  { status, body = '', headers = {}, ...refusal }: Refusal,
  apiKey: string,
  called: CalledModel,
): RteError {
  const detail = messageIn(body) ?? refusal.detail ?? '';
  const say = (advice: string) => withDetail(advice, detail, apiKey);
  const retryAfter = retryAfterIn(headers, body);
  const again = retryAfter ? `Try again in ${inSeconds(retryAfter)}.` : 'Try again shortly.';
  const refused = () =>
    new RteError('provider-refused', say("The AI provider's content filter declined this text."));
  // The body of such a 403 quotes the flagged text, so this comes before the patterns that search the whole body.
  if (status === 403 && (FLAGGED.test(detail) || body.includes('"flagged_input"'))) return refused();
  if (status === 402 || (status !== 401 && NO_CREDIT.test(body))) {
    return new QuotaError(
      say(
        "The AI provider's account has no credit left, or has reached its spending limit. Check its billing.",
      ),
      Number(/can only afford (\d+)/.exec(detail)?.[1] ?? 0),
    );
  }
  if (status === 401 || status === 403 || /API_KEY_INVALID|valid API key/.test(body)) {
    return new RteError(
      'provider-auth',
      say("The AI provider did not accept the server's API key. Check the key."),
    );
  }
  if (status === 429 && DAILY_LIMIT.test(body)) {
    return new QuotaError(
      say("The AI provider's daily limit is used up. Try again tomorrow, or check its billing."),
    );
  }
  if (NO_TOOLS.test(detail) && !detail.includes('/v1/responses'))
    return new NoToolsError(say('The model cannot call tools.'), detail);
  // Ollama answers this after it has dropped the writer's message to make room for tool results.
  if (/no user query found/i.test(detail)) return new TruncatedError();
  // A 429 that says "request too large" means that this one request exceeds the tokens allowed per minute, so
  // waiting would not help.
  if (status === 413 || (status === 429 ? /request too large/i.test(body) : TOO_LONG.test(body))) {
    const limit = Number(STATED_LIMIT.exec(detail)?.[1]?.replaceAll(',', '')) || undefined;
    return new TooLongError(say('The text is too long for this model. Select less of it.'), limit);
  }
  if (status === 429) {
    return new TransientError('provider-rate-limited', say(`The AI provider is busy. ${again}`), retryAfter);
  }
  if (status >= 500 || status === 408) {
    return new TransientError(
      'provider-failed',
      say(`The AI provider failed (${status}). ${again}`),
      retryAfter,
    );
  }
  if (/"content_(?:filter|policy_violation)\\?"/.test(body)) return refused();
  if (status === 410 || NO_SUCH_MODEL.test(body)) return new RejectedError(say(noSuchModel(called)), '');
  const advice = status === 404 || status < 400 ? ' Check the model name and the base URL.' : '';
  return new RejectedError(say(`The AI provider rejected the request (${status}).${advice}`), detail);
}

export function unreachable(thrown: unknown): RteError {
  const code = (thrown as { cause?: { code?: unknown } } | undefined)?.cause?.code;
  return new TransientError(
    'provider-unreachable',
    `The AI provider could not be reached${typeof code === 'string' ? ` (${code})` : ''}. Check the base URL and the network.`,
  );
}

export function interrupted(): RteError {
  return new RteError(
    'provider-interrupted',
    'The AI provider stopped before the reply was finished. Try again.',
  );
}

export function timedOut(milliseconds: number): RteError {
  return new RteError(
    'provider-timeout',
    `The AI provider sent nothing for ${inSeconds(milliseconds / 1000)}. Try again.`,
  );
}

/**
 * Turns what the SDK threw, or an error event in the stream, into an error that can be shown to the writer.
 */
export function providerError(thrown: unknown, apiKey: string, called: CalledModel): RteError {
  if (thrown instanceof RteError) return thrown;
  if (APICallError.isInstance(thrown)) {
    const { statusCode: status, message: detail, responseBody: body, responseHeaders: headers } = thrown;
    // The SDK has found the events of chat completions on the route of the Responses API.
    if (detail.includes('Chat Completions stream'))
      return new RejectedError(
        'The AI provider does not have the Responses API. Check the base URL.',
        detail,
      );
    if (status === undefined) return unreachable(thrown);
    return status < 300 ? interrupted() : statusError({ status, detail, body, headers }, apiKey, called);
  }
  if (JSONParseError.isInstance(thrown) || TypeValidationError.isInstance(thrown)) {
    return new RteError('provider-failed', 'The AI provider sent a reply that could not be read. Try again.');
  }
  if (InvalidResponseDataError.isInstance(thrown)) return interrupted();
  // An error event in the stream is a plain object, so any `Error` that is left comes from the network
  // connection.
  if (thrown instanceof Error) return thrown.message === 'terminated' ? interrupted() : unreachable(thrown);
  const body = JSON.stringify({ error: thrown });
  const detail = messageIn(body) ?? messageOf(thrown);
  // Once its stream has begun, OpenRouter gives the status as the error's code.
  const code = Number((thrown as { code?: unknown } | null)?.code);
  if (code >= 400 && code < 500) return statusError({ status: code, detail, body }, apiKey, called);
  if (NO_CREDIT.test(body) || TOO_LONG.test(body))
    return statusError({ status: 400, detail, body }, apiKey, called);
  return new TransientError(
    'provider-failed',
    withDetail('The AI provider failed while replying. Try again.', detail, apiKey),
  );
}
