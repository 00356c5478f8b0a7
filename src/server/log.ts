import { destination, pino } from 'pino';
import type { RteError } from '../protocol/errors.js';
import { statusOf } from './errors.js';

type Write = (fields: Record<string, unknown>, message: string) => void;

/** The part of pino's interface that the server uses. `console` fits too. */
export interface Logger {
  info: Write;
  warn: Write;
  error: Write;
}

export function createLogger(option: Logger | false | undefined): Logger {
  return option || pino({ name: 'rte-ai-editor', enabled: option !== false }, destination(2));
}

/** Where an exception came from, without its message, which may quote a document or a key. */
function traceOf(thrown: unknown) {
  if (!(thrown instanceof Error)) return { type: typeof thrown };
  const frames = (thrown.stack ?? '').replace(thrown.message, '').split('\n');
  return {
    type: thrown.name,
    stack: frames.filter((line) => /^ +at /.test(line)).map((line) => line.trim()),
  };
}

export function logFailure(logger: Logger, error: RteError, fields: Record<string, unknown>): void {
  const status = statusOf(error);
  const level = error.code === 'cancelled' ? 'info' : status < 500 ? 'warn' : 'error';
  const exception = error.cause === undefined ? undefined : traceOf(error.cause);
  logger[level]({ ...fields, status, code: error.code, exception }, 'request failed');
}
