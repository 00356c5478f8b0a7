import { RteError } from '../protocol/errors.js';

/** Whatever is not listed went wrong behind the resolver, and is a 502. */
const STATUS = new Map([
  ['invalid-content-type', 400],
  ['invalid-json', 400],
  ['invalid-request', 400],
  ['unauthorized', 401],
  ['host-not-allowed', 403],
  ['origin-not-allowed', 403],
  ['not-found', 404],
  ['approval-not-found', 404],
  ['method-not-allowed', 405],
  ['body-too-large', 413],
  ['rate-limited', 429],
  ['cancelled', 499],
  ['internal-error', 500],
  ['server-closing', 503],
]);

/** A failure that may pass with time. `retryAfter` is in seconds, and known only if someone stated it. */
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

/** An `RteError` was written for people to read. Any other exception may hold anything, so its text stays here. */
export function toPublicError(thrown: unknown, code: string, whatFailed: string): RteError {
  // By name, because a resolver may take the class from another entry of this package.
  if (thrown instanceof Error && thrown.name === 'RteError') return thrown as RteError;
  return new RteError(code, `${whatFailed} failed unexpectedly. The server's log says where.`, {
    cause: thrown,
  });
}

export function inSeconds(seconds: number): string {
  const whole = Math.max(1, Math.ceil(seconds));
  return whole === 1 ? '1 second' : `${whole} seconds`;
}
