import type { Editor } from 'ckeditor5';
import type { Sandbox } from '../../../edits/compare/original.js';
import { asRteError } from '../../../protocol/errors.js';
import type { Review } from '../../../review/review.js';
import type { Suggesting } from '../../../review/suggesting.js';

const LOCK = 'rte-edit-mode';

const load = () =>
  Promise.all([
    import('../../../review/suggesting.js'),
    import('../../../ckeditor/suggesting/model-sandbox.js'),
  ]);

let code: Awaited<ReturnType<typeof load>> | undefined;

/** Keeps one running editor in the mode that the page asks for and the person's role allows. */
export class EditModes {
  /** Settles once the editor is in that mode. */
  ready: Promise<void> = Promise.resolve();
  #sandbox: Sandbox | undefined;
  #suggesting: Suggesting | undefined;
  #mode = 'edit';
  #isOver = false;

  constructor(
    private readonly editor: Editor,
    private readonly review: Review,
    private readonly keepCaret: (isOn: boolean) => void,
  ) {}

  follow(): void {
    const { editor, review } = this;
    const { mode } = review.queue.permissions;
    if (mode === this.#mode || this.#isOver) return;
    this.#mode = mode;
    const suggesting = this.#suggesting;
    this.#suggesting = undefined;
    suggesting?.stop();
    if (mode === 'suggest' && code) this.#suggest(code);
    else if (mode === 'suggest') this.ready = this.#loadAndSuggest();
    // The editor also stays locked until suggest mode has loaded. Otherwise an edit would change the document directly.
    editor[mode === 'edit' || this.#suggesting ? 'disableReadOnlyMode' : 'enableReadOnlyMode'](LOCK);
    this.keepCaret(mode === 'comment');
    review.refreshLock();
  }

  stop(isSound: boolean): void {
    this.#isOver = true;
    this.#suggesting?.stop(isSound);
  }

  #suggest([{ Suggesting }, { ModelSandbox }]: NonNullable<typeof code>): void {
    const { queue, running } = this.review;
    this.#sandbox ??= new ModelSandbox(this.editor, running.reader);
    this.#suggesting ??= new Suggesting(queue, running, this.#sandbox);
    this.editor.disableReadOnlyMode(LOCK);
  }

  async #loadAndSuggest(): Promise<void> {
    try {
      code ??= await load();
      if (this.#mode === 'suggest' && !this.#isOver) this.#suggest(code);
    } catch (thrown) {
      const error = asRteError(
        thrown,
        'load-failed',
        'Suggest mode did not load, so the text is locked. Reload the page',
      );
      this.review.status.tell({ type: 'error', error });
    }
  }
}
