import type { EditorHandle } from '../../../ckeditor/start.js';
import type { RteError } from '../../../protocol/errors.js';
import type { ValueFormat } from '../../../protocol/types.js';
import { reportError } from '../events.js';
import { refusalOf, sizeRefusalOf } from '../../../html/value-limits.js';

/**
 * Holds the element's value. The value comes from the page's markup at first, from CKEditor while that runs, and from a
 * copy in this class at other times.
 */
export class Content {
  /**
   * True once the writer or a script has changed the value. From then on, a change to the default value no longer
   * replaces it, as with a `<textarea>`.
   */
  isDirty = false;
  /** How often the writer has edited the value. */
  edits = 0;
  /** How often the page has replaced the value with another. */
  writes = 0;
  /** The value as the page last gave it, before any edits. */
  given = '';
  /** While the document is live, this says which of the values that the page writes must not replace it. */
  ignores: ((html: string, isDefault: boolean) => boolean) | undefined;
  #running: EditorHandle | undefined;
  /**
   * The last value that was read or written. It is undefined until a write or the editor's start, because the element's
   * children may not have been parsed before that.
   */
  #held: string | undefined;
  /**
   * The last string that the page assigned, until the next edit. Reading gives that string without its script, so this
   * copy is needed to recognise the same assignment again.
   */
  #written: string | undefined;
  #isWriteUntold = false;

  constructor(
    private readonly element: HTMLElement & { defaultValue: string; valueFormat: ValueFormat },
    /** Called after the page has replaced the content of a running editor. */
    private readonly onWritten: () => void,
  ) {}

  /** The editor, unless it is about to restart because the page has switched to or from Markdown. */
  get #handle(): EditorHandle | undefined {
    return !this.#running?.markdown === (this.element.valueFormat !== 'markdown') ? this.#running : undefined;
  }

  /** The error for a value that is past the limits, or undefined if it can be loaded. */
  refusalOf(value: string, allowance?: number): RteError | undefined {
    if (this.element.valueFormat !== 'markdown') return refusalOf(value, allowance);
    // The nesting of Markdown can be measured only once its code has loaded. Until then, the editor's start does that.
    return sizeRefusalOf(value, allowance) ?? this.#handle?.markdown!.refusalOf(value);
  }

  read(): string {
    if (this.#handle) this.#held = this.#handle.getValue();
    // What was written just before the format must be read afresh, since the old format may have taken code for script.
    else if (this.#running) this.#held = this.#written ?? this.#held;
    return this.#held ?? this.element.defaultValue;
  }

  write(html: string): void {
    if (this.#put(html)) this.isDirty = true;
  }

  reset(): void {
    if (this.#put(this.element.defaultValue, true)) this.isDirty = false;
  }

  edited(): void {
    this.edits++;
    this.merged();
  }

  merged(): void {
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
    const refusal = this.#held === undefined ? this.refusalOf(value) : undefined;
    if (refusal) throw refusal;
    this.#held = value;
    const handle = await startWith(value);
    if (this.#held !== value) handle.setValue(this.#held);
    [this.#running, this.#written] = [handle, this.#held];
    if (!this.edits || this.#isWriteUntold) this.given = handle.getValue();
    if (this.#isWriteUntold) this.onWritten();
    this.#isWriteUntold = false;
    return handle;
  }

  /**
   * Detaches from the editor. Its content is kept if the editor `isSound` and can be read, and otherwise the last copy
   * is. Returns whether the kept value differs from the last copy.
   */
  stop(isSound: boolean): boolean {
    const lastGood = this.#held;
    try {
      if (isSound) this.read();
    } catch {
      this.#held = lastGood;
    }
    this.#running = undefined;
    return this.#held !== lastGood;
  }

  #put(html: string, isDefault = false): boolean {
    if (this.ignores?.(html, isDefault)) return false;
    if (this.#handle && (html === this.#written || html === this.read())) {
      this.given = this.read();
      return true;
    }
    const refusal = this.refusalOf(html);
    if (refusal) {
      reportError(this.element, refusal);
      return false;
    }
    if (html !== this.read()) this.writes++;
    this.#handle?.setValue(html);
    this.#held = this.#written = html;
    this.given = this.#handle?.getValue() ?? html;
    if (this.#handle) this.onWritten();
    else this.#isWriteUntold = true;
    return true;
  }
}
