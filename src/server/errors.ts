import { RteError } from '../protocol/errors.js';

/** The HTTP status for each error code. Any other code is a failure of the resolver or its provider, and gets 502. */
const STATUS = new Map([
  ['invalid-content-type', 400],
  ['invalid-json', 400],
  ['invalid-request', 400],
  ['document-too-deep', 400],
  ['invalid-edit', 400],
  ['quote-not-found', 400],
  ['quote-ambiguous', 400],
  ['attachment-empty', 400],
  ['attachment-unsupported', 400],
  ['unauthorized', 401],
  ['host-not-allowed', 403],
  ['origin-not-allowed', 403],
  ['forbidden', 403],
  ['endpoint-not-allowed', 403],
  ['dev-mode-only', 403],
  ['not-found', 404],
  ['approval-not-found', 404],
  ['method-not-allowed', 405],
  ['connection-timeout', 408],
  ['key-id-taken', 409],
  ['document-changed', 409],
  ['stale-version', 409],
  ['document-replaced', 409],
  ['format-mismatch', 409],
  ['out-of-sync', 409],
  ['text-not-kept', 409],
  ['attachment-too-large', 413],
  ['body-too-large', 413],
  ['document-too-large', 413],
  ['record-too-large', 413],
  ['ledger-full', 413],
  ['review-log-full', 413],
  ['folder-too-large', 413],
  ['document-unreadable', 422],
  ['rate-limited', 429],
  ['too-many-streams', 429],
  ['too-many-connections', 429],
  ['cancelled', 499],
  ['internal-error', 500],
  ['filter-failed', 500],
  ['package-missing', 500],
  ['store-damaged', 500],
  ['vault-damaged', 500],
  ['vault-wrong-secret', 500],
  ['server-closing', 503],
  ['store-unavailable', 503],
  ['document-unavailable', 503],
  ['vault-unavailable', 503],
]);

/** A temporary failure, after which the request may be retried. `retryAfter` is the wait in seconds, if it is known. */
export class TransientError extends RteError {
  constructor(
    code: string,
    message: string,
    readonly retryAfter?: number,
  ) {
    super(code, message);
  }
}

export const statusOf = (error: RteError) => STATUS.get(error.code) ?? 502;

export const failureBody = ({ code, message }: RteError) => ({ error: { code, message } });

export function failureResponse(error: RteError): Response {
  const wait = error instanceof TransientError ? error.retryAfter : undefined;
  const headers = wait === undefined ? undefined : { 'Retry-After': String(Math.ceil(wait)) };
  return Response.json(failureBody(error), { status: statusOf(error), headers });
}

/**
 * Whether a value is an `RteError`. This checks the name and not the class, because a resolver may import its own copy
 * of the class from another entry point of this package.
 */
export const isRteError = (thrown: unknown): thrown is RteError =>
  thrown instanceof Error && thrown.name === 'RteError';

/** Whether an error is the fault of one reply. Any other, such as a rejected key, would also meet the next request. */
export const isBadReply = (thrown: unknown) =>
  isRteError(thrown) && ['invalid-reply', 'empty-reply', 'incomplete-reply'].includes(thrown.code);

/**
 * The error for a file that cannot be read or written. It omits the operating system's message, which would reveal the
 * server's paths.
 */
export function systemFailure(code: string, what: string, cause: unknown): RteError {
  const label = (cause as NodeJS.ErrnoException | undefined)?.code ?? 'no reason was given';
  const message = `${what} could not be read or written (${label}). Check its permissions and the free space.`;
  return new RteError(code, message, { cause });
}

/**
 * The error to send to the client. An `RteError` is written for users and passes unchanged. Any other exception may
 * contain secrets, so its message is replaced.
 */
export function toPublicError(thrown: unknown, code: string, whatFailed: string): RteError {
  if (isRteError(thrown)) return thrown;
  return new RteError(code, `${whatFailed} failed unexpectedly. The server's log says where.`, {
    cause: thrown,
  });
}

export function inSeconds(seconds: number): string {
  const whole = Math.max(1, Math.ceil(seconds));
  return whole === 1 ? '1 second' : `${whole} seconds`;
}
