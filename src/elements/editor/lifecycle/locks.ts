import { checkedLock } from '../options/option-checks.js';
import { type EditorElement, hasReview } from './editor-element.js';
import type { Runtime } from './runtime.js';

const OWN_LOCK = 'rte-editor';

/** Decides when the text cannot be edited, and locks CKEditor to match. */
export class Locks {
  readonly #ids = new Set<string | symbol>();

  constructor(
    private readonly element: EditorElement,
    private readonly runtime: Runtime<EditorElement>,
    private readonly isDisabled: () => boolean,
  ) {}

  /** Whether the page has locked the text: by `readonly`, by disabling it, or with an id of its own. */
  get isLockedByPage(): boolean {
    return this.element.readonly || this.isDisabled() || this.#ids.size > 0;
  }

  add(lockId: string | symbol): void {
    this.#ids.add(checkedLock(lockId));
  }

  delete(lockId: string | symbol): void {
    this.#ids.delete(checkedLock(lockId));
  }

  apply(): void {
    const { element, runtime } = this;
    const modes = runtime.review?.modes;
    modes?.follow();
    // A mode or a role may forbid edits, so the text is locked until the code that enforces them runs.
    const mayBeLimited =
      element.editMode !== 'edit' || (hasReview(element) && !!element.aiToolkitSuggestionLedgerUrl);
    const isLocked = this.isLockedByPage || (mayBeLimited && !modes) || runtime.live.isLocked;
    runtime.handle?.editor[isLocked ? 'enableReadOnlyMode' : 'disableReadOnlyMode'](OWN_LOCK);
  }
}
