/** Every error this package raises. Each `code` is in a table of the manual. */
export class RteError extends Error {
  override readonly name = 'RteError';

  constructor(
    readonly code: string,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** The text of anything that was thrown. */
export function messageOf(thrown: unknown): string {
  if (typeof thrown === 'string') return thrown;
  const message = (thrown as { message?: unknown } | null | undefined)?.message;
  return typeof message === 'string' && message ? message : 'no reason was given';
}

/** Keeps an `RteError` as it is, and wraps anything else under `code`. */
export function asRteError(thrown: unknown, code: string, context: string): RteError {
  if (thrown instanceof RteError) return thrown;
  // `dist/cdn/prompts.js` is a separate bundle with its own copy of the class, so `instanceof` misses its errors.
  if (thrown instanceof Error && thrown.name === 'RteError' && 'code' in thrown)
    return new RteError(String(thrown.code), thrown.message, { cause: thrown });
  return new RteError(code, `${context}: ${messageOf(thrown)}`, { cause: thrown });
}

/** Logs a mistake that does not stop the editor from working. */
export function warn(code: string, message: string): void {
  console.warn(`rte-ai-editor: ${message} (${code})`);
}

export function invalidArgument(message: string): RteError {
  return new RteError('invalid-argument', message);
}

export function notReady(): RteError {
  return new RteError('not-ready', 'The editor is not running. Wait for its "ready" promise first.');
}
