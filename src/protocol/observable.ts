/** The base class for state that a view shows. A view subscribes, and renders again after each change. */
export class Observable {
  /** This number increases with every change, so a view can tell whether its cached results are still valid. */
  version = 0;
  readonly #listeners = new Set<() => void>();

  /** Returns the function that ends the subscription. */
  subscribe(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  protected notify(): void {
    this.version++;
    for (const listener of [...this.#listeners]) listener();
  }
}
