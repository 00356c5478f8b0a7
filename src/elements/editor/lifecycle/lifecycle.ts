import { RteError, messageOf } from '../../../protocol/errors.js';
import { areSame } from '../options/same-settings.js';

export type EditorState = 'initializing' | 'ready' | 'crashed' | 'crashedPermanently' | 'destroyed';

export interface Lifespan<Settings> {
  /** The settings that the editor should run with, or `undefined` if it should not run. */
  wanted(): Settings | undefined;
  start(settings: Settings): Promise<void>;
  /** Must also cope with a start that failed halfway. */
  stop(): Promise<void>;
  changed(state: EditorState): void;
  failed(error: RteError): void;
}

function startError(thrown: unknown): RteError {
  if (thrown instanceof RteError) return thrown;
  const cause = messageOf(thrown);
  const explain = (code: string, message: string) => new RteError(code, message, { cause: thrown });
  if (cause.includes('ckeditor-duplicated-modules')) {
    return explain(
      'duplicate-ckeditor',
      'The page has loaded another copy of CKEditor 5, and two cannot run together. Remove it, or import "rte-ai-editor" through a bundler so that both share one.',
    );
  }
  if (/license-key/.test(cause)) {
    return explain(
      'invalid-license-key',
      'CKEditor refused the licence key. Check "license-key", or use "GPL".',
    );
  }
  if (thrown instanceof TypeError && /module/i.test(cause)) {
    return explain(
      'load-failed',
      `A part of the editor did not load (${cause}). Check the connection and reload the page.`,
    );
  }
  return explain('start-failed', `CKEditor reported: ${cause.split('\n')[0]}. Check "config" and "plugins".`);
}

/**
 * Starts, stops and restarts the editor one step at a time, however fast the page mounts, unmounts and reconfigures it.
 */
export class Lifecycle<Settings> {
  state: EditorState = 'initializing';
  /** The error that keeps the editor from running. */
  failure: RteError | undefined;
  ready!: Promise<void>;
  #settle: { resolve(): void; reject(error: RteError): void } | undefined;
  #running: Settings | undefined;
  #isWorking = false;
  #mustRestart = false;
  /** Set by a crash after which the editor is not to start again by itself. */
  #verdict: RteError | undefined;

  constructor(private readonly lifespan: Lifespan<Settings>) {
    this.#awaitStart();
  }

  /** Call whenever `wanted()` may give something else. */
  reconcile(): void {
    if (this.#isWorking || this.#isAsWanted()) return;
    this.#isWorking = true;
    this.#awaitStart();
    void this.#work();
  }

  restart(): void {
    this.#mustRestart = true;
    this.reconcile();
  }

  /** Restarts the editor after a crash. With a `verdict`, the editor stays stopped and reports that error. */
  crash(verdict?: RteError): void {
    [this.#verdict, this.#mustRestart] = [verdict, true];
    this.#awaitStart();
    this.#enter('crashed');
    // The code that threw is still on the stack, so the editor must not be destroyed synchronously.
    queueMicrotask(() => this.reconcile());
  }

  #isAsWanted(): boolean {
    return !this.#mustRestart && areSame(this.#running, this.lifespan.wanted());
  }

  #awaitStart(): void {
    if (this.#settle) return;
    this.ready = new Promise((resolve, reject) => (this.#settle = { resolve, reject }));
    // A failure is also shown and dispatched, so a page need not listen here.
    this.ready.catch(() => {});
  }

  async #work(): Promise<void> {
    do {
      if (this.#running) await this.lifespan.stop();
      [this.#running, this.failure] = [this.lifespan.wanted(), this.#verdict];
      [this.#mustRestart, this.#verdict] = [false, undefined];
      if (this.#running && this.failure) continue;
      this.#enter(this.#running ? 'initializing' : 'destroyed');
      try {
        if (this.#running) await this.lifespan.start(this.#running);
      } catch (thrown) {
        this.failure = startError(thrown);
        await this.lifespan.stop();
      }
    } while (!this.#isAsWanted());
    this.#isWorking = false;
    if (!this.#running) return;

    const [settle, failure] = [this.#settle!, this.failure];
    this.#settle = undefined;
    if (failure) settle.reject(failure);
    else settle.resolve();
    this.#enter(failure ? 'crashedPermanently' : 'ready');
    if (failure && failure.code !== 'editor-crashed') this.lifespan.failed(failure);
  }

  #enter(state: EditorState): void {
    if (state === this.state) return;
    this.state = state;
    this.lifespan.changed(state);
  }
}
