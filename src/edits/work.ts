/** A computation that yields wherever it can be interrupted. */
export type Work<Result> = Generator<void, Result>;

/** Short enough that a keystroke in between is not felt. */
const SLICE = 12;

/** Lets the browser handle input and paint. Unlike a timer, a message is not delayed in a hidden tab. */
export function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(undefined);
  });
}

export function atOnce<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

export async function inSlices<Result>(work: Work<Result>): Promise<Result> {
  for (let start = performance.now(); ;) {
    const step = work.next();
    if (step.done) return step.value;
    if (performance.now() - start < SLICE) continue;
    await nextTask();
    start = performance.now();
  }
}

export function* mapped<Item, Result>(items: Item[], map: (item: Item) => Result): Work<Result[]> {
  const results: Result[] = [];
  for (const item of items) {
    results.push(map(item));
    yield;
  }
  return results;
}
