/**
 * A long computation, written as a generator that yields wherever it can pause. Run it with `atOnce` or
 * `inSlices`.
 */
export type Work<Result> = Generator<void, Result>;

/** How many milliseconds work runs before it pauses. This is short enough that typing does not feel delayed. */
const SLICE = 12;

/**
 * Waits for the next task, so that the browser can handle input and paint. It uses a message because timers are
 * throttled in hidden tabs.
 */
export function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(undefined);
  });
}

/** Runs work to its end without pausing. */
export function atOnce<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** Runs work in short slices, and lets the browser handle input between them. */
export async function inSlices<Result>(work: Work<Result>): Promise<Result> {
  for (let start = performance.now(); ;) {
    const step = work.next();
    if (step.done) return step.value;
    if (performance.now() - start < SLICE) continue;
    await nextTask();
    start = performance.now();
  }
}

/** Maps an array as interruptible work, with a chance to pause after each item. */
export function* mapped<Item, Result>(items: Item[], map: (item: Item) => Result): Work<Result[]> {
  const results: Result[] = [];
  for (const item of items) {
    results.push(map(item));
    yield;
  }
  return results;
}
