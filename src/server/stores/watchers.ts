/** Who wants to hear of writes to which document. While anyone does, `check` runs at an interval. */
export class Watchers {
  readonly #listeners = new Map<string, Set<() => void>>();
  #timer: NodeJS.Timeout | undefined;
  #isChecking = false;

  constructor(
    private readonly interval: number,
    private readonly check: () => Promise<void>,
  ) {}

  get documents(): string[] {
    return [...this.#listeners.keys()];
  }

  add(document: string, listener: () => void): () => void {
    const own = this.#listeners.get(document) ?? new Set();
    this.#listeners.set(document, own.add(listener));
    if (!this.#timer) {
      this.#timer = setInterval(() => this.#check(), this.interval).unref();
      this.#check();
    }
    return () => {
      if (own.delete(listener) && !own.size) this.#listeners.delete(document);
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

  /** If the check fails, everyone looks for themselves, and finds out what is wrong. */
  #check(): void {
    if (this.#isChecking) return;
    this.#isChecking = true;
    void this.check()
      .catch(() => this.tellAll())
      .finally(() => (this.#isChecking = false));
  }
}
