/**
 * The listeners for writes to each document. While there is at least one, `check` runs at an interval to find
 * writes by other processes.
 */
export class Watchers {
  readonly #listeners = new Map<string, Set<() => void>>();
  #timer: NodeJS.Timeout | undefined;
  #isChecking = false;

  constructor(
    private readonly interval: number,
    private readonly check: () => Promise<void>,
  ) {}

  /** Returns watchers that poll. `stampsOf` gives a value for each document, which every write changes. */
  static polling(interval: number, stampsOf: (documents: string[]) => Promise<unknown[]>): Watchers {
    let stamps = new Map<string, unknown>();
    const watchers: Watchers = new Watchers(interval, async () => {
      const [{ documents }, seen] = [watchers, stamps];
      stamps = new Map((await stampsOf(documents)).map((stamp, at) => [documents[at]!, stamp]));
      for (const [document, stamp] of stamps)
        if (!seen.has(document) || seen.get(document) !== stamp) watchers.tell(document);
    });
    return watchers;
  }

  get documents(): string[] {
    return [...this.#listeners.keys()];
  }

  add(document: string, listener: () => void): () => void {
    const listeners = this.#listeners.get(document) ?? new Set();
    this.#listeners.set(document, listeners.add(listener));
    if (!this.#timer) {
      this.#timer = setInterval(() => this.#check(), this.interval).unref();
      this.#check();
    }
    return () => {
      if (listeners.delete(listener) && !listeners.size) this.#listeners.delete(document);
      if (!this.#listeners.size) this.close();
    };
  }

  tell(document: string): void {
    for (const listener of this.#listeners.get(document) ?? []) listener();
  }

  tellAll(): void {
    for (const document of this.documents) this.tell(document);
  }

  close(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
  }

  /**
   * Runs `check`, unless it is still running. If it fails, all listeners are notified, so that each reads the
   * store itself and meets the error.
   */
  #check(): void {
    if (this.#isChecking) return;
    this.#isChecking = true;
    void this.check()
      .catch(() => this.tellAll())
      .finally(() => (this.#isChecking = false));
  }
}
