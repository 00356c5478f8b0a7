/** Calls `listener` once the signal is aborted, or at once if it is. Returns a function that stops listening. */
export function onAbort(signal: AbortSignal, listener: () => void): () => void {
  if (signal.aborted) listener();
  else signal.addEventListener('abort', listener, { once: true });
  return () => signal.removeEventListener('abort', listener);
}

/** Settles with the work, or with the signal's reason as soon as it aborts, even if the work ignores it. */
export function untilAborted<Result>(signal: AbortSignal, work: () => Result | Promise<Result>) {
  return new Promise<Result>((resolve, reject) => {
    signal.throwIfAborted();
    const stopListening = onAbort(signal, () => reject(signal.reason as Error));
    void (async () => work())().then(resolve, reject).finally(stopListening);
  });
}
