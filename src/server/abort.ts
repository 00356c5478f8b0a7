/**
 * Calls `listener` when the signal is aborted, or at once if it already is. Returns a function that stops listening.
 */
export function onAbort(signal: AbortSignal, listener: () => void): () => void {
  if (signal.aborted) listener();
  else signal.addEventListener('abort', listener, { once: true });
  return () => signal.removeEventListener('abort', listener);
}

/** Returns the result of `work`, but rejects as soon as the signal is aborted, even if `work` ignores the signal. */
export function untilAborted<Result>(signal: AbortSignal, work: () => Result | Promise<Result>) {
  return new Promise<Result>((resolve, reject) => {
    signal.throwIfAborted();
    const stopListening = onAbort(signal, () => reject(signal.reason as Error));
    void (async () => work())().then(resolve, reject).finally(stopListening);
  });
}
