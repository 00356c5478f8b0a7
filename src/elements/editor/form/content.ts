import type { EditorHandle } from '../../../ckeditor/start.js';
import { reportError } from '../events.js';
import { refusalOf } from './value-limits.js';

/** The element's value, wherever it lives: in the page's markup at first, in CKEditor while that runs, else here. */
export class Content {
  /** The writer or a script has changed it, so the `value` attribute no longer does. */
  isDirty = false;
  #handle: EditorHandle | undefined;
  /** The last good copy. Undefined until something is written or the editor starts: the children may not be parsed yet. */
  #held: string | undefined;
  /** The last text written, while the editor still has just that. It is read back without its script. */
  #written: string | undefined;
  #isWriteUntold = false;

  constructor(
    private readonly element: HTMLElement & { defaultValue: string },
    /** The page has given a running editor other content. */
    private readonly onWritten: () => void,
  ) {}

  read(): string {
    if (this.#handle) this.#held = this.#handle.getValue();
    return this.#held ?? this.element.defaultValue;
  }

  write(html: string): void {
    if (this.#put(html)) this.isDirty = true;
  }

  reset(): void {
    if (this.#put(this.element.defaultValue)) this.isDirty = false;
  }

  edited(): void {
    this.isDirty = true;
    this.#written = undefined;
  }

  async whenParsed(): Promise<void> {
    if (document.readyState !== 'loading') return;
    await new Promise((resolve) => document.addEventListener('readystatechange', resolve, { once: true }));
  }

  async start(startWith: (value: string) => Promise<EditorHandle>): Promise<EditorHandle> {
    const value = this.read();
    // Starting empty instead would let the form overwrite the document with nothing.
    const refusal = this.#held === undefined ? refusalOf(value) : undefined;
    if (refusal) throw refusal;
    this.#held = value;
    const handle = await startWith(value);
    if (this.#held !== value) handle.setValue(this.#held);
    [this.#handle, this.#written] = [handle, this.#held];
    if (this.#isWriteUntold) this.onWritten();
    this.#isWriteUntold = false;
    return handle;
  }

  /** Keeps the editor's content if it `isSound` and can be read, else the last good copy. Returns whether they differed. */
  stop(isSound: boolean): boolean {
    const lastGood = this.#held;
    try {
      if (isSound) this.read();
    } catch {
      this.#held = lastGood;
    }
    this.#handle = undefined;
    return this.#held !== lastGood;
  }

  #put(html: string): boolean {
    if (this.#handle && (html === this.#written || html === this.read())) return true;
    const refusal = refusalOf(html);
    if (refusal) {
      reportError(this.element, refusal);
      return false;
    }
    this.#handle?.setValue(html);
    this.#held = this.#written = html;
    if (this.#handle) this.onWritten();
    else this.#isWriteUntold = true;
    return true;
  }
}
