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
import type { Connection } from './connection.js';
import { DEFAULT_MODELS } from './default-models.js';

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
 * Returns how many seconds the provider asks to wait. `Retry-After` holds seconds or a date, and OpenAI and
 * Azure also send `retry-after-ms`.
 */
function retryAfterIn(headers: Record<string, string>): number | undefined {
  const stated = headers['retry-after'] ?? '';
  const readings = [
    parseFloat(headers['retry-after-ms'] ?? '') / 1000,
    /^[\d.]+$/.test(stated) ? Number(stated) : (Date.parse(stated) - Date.now()) / 1000,
  ];
  const seconds = readings.find(Number.isFinite);
  return seconds === undefined ? undefined : Math.max(0, seconds);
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

const NO_CREDIT =
  /insufficient_quota|credit balance|spend(?:ing)?[ _](?:limit|cap)|billing_hard_limit|your (?:\w+ )?API usage limits/i;
const TOO_LONG =
  /context.(?:length|window|size|limit)|(?:prompt|input) is too long|request too large|input token count.{0,20} exceeds|maximum prompt length/i;
const NO_SUCH_MODEL =
  /model_not_found|model_decommissioned|DeploymentNotFound|not_found_error|\bmodels?\b.{0,80}(?:not found|not exist|decommissioned|retired|has been deprecated|no longer (?:available|supported))/i;
/**
 * Captures the token limit from the error messages of OpenAI, vLLM, Groq, Anthropic, Gemini and llama.cpp.
 */
const STATED_LIMIT =
  /(?:maximum (?:context|prompt) length (?:is|of)|\bLimit|(?:tokens|\d) >|tokens allowed|context size|context window of) \(?(\d[\d,]{3,})/;

/**
 * Extracts the message from an error's JSON body. The SDK misses it when the error is in a list, as Gemini's
 * is, or is a bare string.
 */
function messageIn(body: string): string | undefined {
  try {
    const [first] = [JSON.parse(body) as { error?: unknown; message?: unknown; detail?: unknown }].flat();
    const stated = [
      (first?.error as { message?: unknown })?.message,
      first?.error,
      first?.message,
      first?.detail,
    ];
    return stated.find((text) => typeof text === 'string');
  } catch {
    return undefined;
  }
}

function noSuchModel({ provider, model }: CalledModel): string {
  const current = DEFAULT_MODELS[provider as keyof typeof DEFAULT_MODELS] as string | undefined;
  const option = provider === 'azure' ? 'deploymentName' : 'model';
  const example = current && current !== model ? `, such as ${current}` : '';
  return `The AI provider has no model "${model}", which may have been retired. Set "${option}" (RTE_AI_MODEL for serve), or the model of the tenant's key, to a current one${example}.`;
}

type CalledModel = Pick<Connection, 'provider' | 'model'>;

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
  const retryAfter = retryAfterIn(headers);
  const again = retryAfter ? `Try again in ${inSeconds(retryAfter)}.` : 'Try again shortly.';
  if (status === 401 || status === 403 || /API_KEY_INVALID|valid API key/.test(body)) {
    return new RteError(
      'provider-auth',
      say("The AI provider did not accept the server's API key. Check the key."),
    );
  }
  if (status === 402 || NO_CREDIT.test(body)) {
    return new RteError(
      'provider-quota',
      say(
        "The AI provider's account has no credit left, or has reached its spending limit. Check its billing.",
      ),
    );
  }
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
  if (/"content_(?:filter|policy_violation)"/.test(body)) {
    return new RteError('provider-refused', say("The AI provider's content filter declined this text."));
  }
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

/** The error for a server that silently truncated the prompt. */
export function promptTruncated(tokensRead: number): RteError {
  return new TooLongError(
    `The model read only ${tokensRead.toLocaleString('en')} tokens of the text, so its reply was not used. Select less, or give it more context: for Ollama, raise OLLAMA_CONTEXT_LENGTH.`,
    tokensRead,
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
  const body = JSON.stringify(thrown) ?? '';
  if (NO_CREDIT.test(body) || TOO_LONG.test(body))
    return statusError({ status: 400, detail: messageOf(thrown), body }, apiKey, called);
  return new TransientError(
    'provider-failed',
    withDetail('The AI provider failed while replying. Try again.', messageOf(thrown), apiKey),
  );
}
