import { destination, pino } from 'pino';
import type { RteError } from '../protocol/errors.js';
import { statusOf } from './errors.js';

type Write = (fields: Record<string, unknown>, message: string) => void;

/** The part of pino's interface that the server uses. `console` can also be used as a logger. */
export interface Logger {
  info: Write;
  warn: Write;
  error: Write;
}

export function createLogger(option: Logger | false | undefined): Logger {
  return option || pino({ name: 'rte-ai-editor', enabled: option !== false }, destination(2));
}

/**
 * An exception's type and stack trace, for the log. Its message is left out, because that may quote a document or a
 * key.
 */
export function traceOf(thrown: unknown) {
  if (!(thrown instanceof Error)) return { type: typeof thrown };
  const frames = (thrown.stack ?? '').replace(thrown.message, '').split('\n');
  return {
    type: thrown.name,
    stack: frames.filter((line) => /^ +at /.test(line)).map((line) => line.trim()),
  };
}

const AUDIT_EVENTS = {
  AiKeyVaultMiss: 8204,
  AiKeyVaultHit: 8205,
  AiResponseFilterMatched: 8206,
  AiKeyStored: 8207,
  AiKeyDeleted: 8208,
};

export function audit(
  logger: Logger,
  event: keyof typeof AUDIT_EVENTS,
  fields: Record<string, unknown>,
): void {
  logger.info({ eventId: AUDIT_EVENTS[event], event, ...fields }, event);
}

export function logFailure(logger: Logger, error: RteError, fields: Record<string, unknown>): void {
  const status = statusOf(error);
  const level = error.code === 'cancelled' ? 'info' : status < 500 ? 'warn' : 'error';
  const exception = error.cause === undefined ? undefined : traceOf(error.cause);
  logger[level]({ ...fields, status, code: error.code, exception }, 'request failed');
}
