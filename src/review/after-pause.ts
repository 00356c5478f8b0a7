/**
 * Runs `work` once calls of `request()` have paused for `pause` milliseconds, and at least every `longestWait`
 * milliseconds while they go on.
 */
export class AfterPause {
  #timer: ReturnType<typeof setTimeout> | undefined;
  #requestedAt: number | undefined;

  constructor(
    private readonly work: () => void,
    private readonly pause: number,
    private readonly longestWait: number,
  ) {}

  get isRequested(): boolean {
    return this.#requestedAt !== undefined;
  }

  request(): void {
    clearTimeout(this.#timer);
    const waited = Date.now() - (this.#requestedAt ??= Date.now());
    this.#timer = setTimeout(() => this.flush(), Math.min(this.pause, this.longestWait - waited));
  }

  /** Runs the work now, if it is requested. */
  flush(): void {
    if (!this.isRequested) return;
    this.cancel();
    this.work();
  }

  cancel(): void {
    clearTimeout(this.#timer);
    this.#requestedAt = undefined;
  }
}
