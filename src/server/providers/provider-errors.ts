import { APICallError, InvalidResponseDataError, JSONParseError, TypeValidationError } from 'ai';
import { RteError, messageOf } from '../../protocol/errors.js';
import { TransientError, inSeconds } from '../errors.js';

// The SDK's errors hold the whole prompt, so none is kept as a cause.

const LONGEST_MESSAGE = 500;
/** Providers quote a wrong key, whole or with its middle starred out, and gateways quote their own. */
const KEY_LIKE = /\b(?:sk|gsk|xai)[-_][\w*.-]{6,}|\bBearer +[\w*.~+/=-]{8,}/g;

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

/** In seconds. The header holds a number or a date; OpenAI and Azure also send milliseconds. */
function retryAfterIn(headers: Record<string, string>): number | undefined {
  const stated = headers['retry-after'] ?? '';
  const readings = [
    parseFloat(headers['retry-after-ms'] ?? '') / 1000,
    /^[\d.]+$/.test(stated) ? Number(stated) : (Date.parse(stated) - Date.now()) / 1000,
  ];
  const seconds = readings.find(Number.isFinite);
  return seconds === undefined ? undefined : Math.max(0, seconds);
}

export interface Refusal {
  status: number;
  detail?: string;
  body?: string;
  headers?: Record<string, string>;
}

export function statusError(
  { status, detail = '', body = '', headers = {} }: Refusal,
  apiKey: string,
): RteError {
  const say = (advice: string) => withDetail(advice, detail, apiKey);
  const retryAfter = retryAfterIn(headers);
  const again = retryAfter ? `Try again in ${inSeconds(retryAfter)}.` : 'Try again shortly.';
  if (status === 401 || status === 403) {
    return new RteError(
      'provider-auth',
      say("The AI provider did not accept the server's API key. Check the key."),
    );
  }
  if (status === 402 || /insufficient_quota|credit balance/.test(body)) {
    return new RteError(
      'provider-quota',
      say("The AI provider's account has no credit left. Check its billing."),
    );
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
  if (status === 413 || /context.(?:length|window)|prompt is too long/i.test(body)) {
    return new RteError('text-too-long', say('The text is too long for this model. Select less of it.'));
  }
  const advice = status === 404 || status < 400 ? ' Check the model name and the base URL.' : '';
  return new RteError('provider-rejected', say(`The AI provider rejected the request (${status}).${advice}`));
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

/** Says in plain words what the SDK threw, or found as an error frame in the stream. */
export function providerError(thrown: unknown, apiKey: string): RteError {
  if (thrown instanceof RteError) return thrown;
  if (APICallError.isInstance(thrown)) {
    const { statusCode: status, message: detail, responseBody: body, responseHeaders: headers } = thrown;
    if (status === undefined) return unreachable(thrown);
    return status < 300 ? interrupted() : statusError({ status, detail, body, headers }, apiKey);
  }
  if (JSONParseError.isInstance(thrown) || TypeValidationError.isInstance(thrown)) {
    return new RteError('provider-failed', 'The AI provider sent a reply that could not be read. Try again.');
  }
  if (InvalidResponseDataError.isInstance(thrown)) return interrupted();
  // An error frame is a plain object. An exception at this point comes from the connection.
  if (thrown instanceof Error) return thrown.message === 'terminated' ? interrupted() : unreachable(thrown);
  return new TransientError(
    'provider-failed',
    withDetail('The AI provider failed while replying. Try again.', messageOf(thrown), apiKey),
  );
}
