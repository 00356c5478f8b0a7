import type { Caller } from './resolver.js';

/** Counts what each user has open in this process, such as event streams or WebSockets. */
export class OpenCounts {
  readonly #counts = new Map<string, number>();

  constructor(
    private readonly mostPerUser: number,
    private readonly refusal: () => Error,
  ) {}

  /** Counts one more for the user, or throws at the limit. Returns the function to call, once, when it has ended. */
  add({ tenantId, userId }: Caller): () => void {
    const name = JSON.stringify([tenantId, userId]);
    const count = this.#counts.get(name) ?? 0;
    if (count >= this.mostPerUser) throw this.refusal();
    this.#counts.set(name, count + 1);
    return () => {
      const left = this.#counts.get(name)! - 1;
      if (left) this.#counts.set(name, left);
      else this.#counts.delete(name);
    };
  }
}
