/** Something a view can draw, and draw again when it changes. */
export class Observable {
  /** Goes up with every change, for views that keep what they worked out. */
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
