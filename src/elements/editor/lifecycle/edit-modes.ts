import type { Editor } from 'ckeditor5';
import type { Sandbox } from '../../../edits/compare/original.js';
import { asRteError } from '../../../protocol/errors.js';
import type { Review } from '../../../review/review.js';
import type { Suggesting } from '../../../review/suggesting/suggesting.js';

const LOCK = 'rte-edit-mode';
/** How many milliseconds `ready` waits for the ledger to report the person's role. */
const LONGEST_WAIT_FOR_ROLE = 1500;

const load = () =>
  Promise.all([
    import('../../../review/suggesting/suggesting.js'),
    import('../../../ckeditor/suggesting/model-sandbox.js'),
  ]);

let code: Awaited<ReturnType<typeof load>> | undefined;

/** Keeps one running editor in the mode that the page asks for and the person's role allows. */
export class EditModes {
  /** Settles once the editor is in that mode. */
  ready: Promise<void> = Promise.resolve();
  #loading: Promise<void> | undefined;
  #sandbox: Sandbox | undefined;
  #suggesting: Suggesting | undefined;
  #mode = 'edit';
  #isOver = false;
  #endWait: (() => void) | undefined;

  constructor(
    private readonly editor: Editor,
    private readonly review: Review,
    private readonly keepCaret: (isOn: boolean) => void,
  ) {}

  follow(): void {
    const { editor, review } = this;
    const { permissions } = review.queue;
    const mode = permissions.isAwaitingRole ? 'awaiting-role' : permissions.mode;
    if (mode === this.#mode || this.#isOver) return;
    this.#mode = mode;
    this.#endWait?.();
    const suggesting = this.#suggesting;
    this.#suggesting = undefined;
    suggesting?.stop();
    if (mode === 'suggest' && code) this.#suggest(code);
    else if (mode === 'suggest') this.ready = this.#loading = this.#loadAndSuggest();
    else if (mode === 'awaiting-role') this.ready = this.#waitForRole();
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

  /** Lets a page that awaits `ready` go on to edit the text, unless the ledger is slow. */
  async #waitForRole(): Promise<void> {
    await new Promise<void>((resolve) => {
      this.#endWait = resolve;
      setTimeout(resolve, LONGEST_WAIT_FOR_ROLE);
    });
    // The role may call for suggest mode, which has to load.
    if (this.#mode !== 'awaiting-role') await this.#loading;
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
