import type { Context } from 'ckeditor5';
import type { ContextOptions, startContext } from '../../ckeditor/start.js';

/** One CKEditor `Context`. It starts with its first editor, and is destroyed after its last. */
export class SharedContext {
  readonly #members = new Set<object>();
  #starting: Promise<Context> | undefined;

  constructor(
    readonly options: ContextOptions,
    /** Called after a crash, so that the owner replaces this context with a new one. */
    readonly crashed: () => void,
  ) {}

  join(member: object, start: typeof startContext): Promise<Context> {
    this.#members.add(member);
    return (this.#starting ??= start(this.options));
  }

  async leave(member: object): Promise<void> {
    this.#members.delete(member);
    if (this.#members.size) return;
    const ending = this.#starting;
    this.#starting = undefined;
    // A failure to start was reported by the editor that asked for it.
    await ending?.then((context) => context.destroy()).catch(() => {});
  }
}
