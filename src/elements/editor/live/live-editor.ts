// One running CKEditor as the binding sees it: it publishes the writer's edits, and shows those of other people.

import type * as EditorCode from '../../../ckeditor/live/index.js';
import type { EditorHandle } from '../../../ckeditor/start.js';
import type { Binding, BoundEditor } from '../../../collaboration/binding.js';
import type { SharedFormat, WriteOptions } from '../../../collaboration/text/shared-source.js';
import type { Translate } from '../../../i18n/index.js';
import type { RteError } from '../../../protocol/errors.js';
import type { Review } from '../../../review/review.js';
import type { Content } from '../form/content.js';
import { BAR_HEIGHT } from './live-bar.js';

export interface RunningEditor {
  handle: EditorHandle;
  /** Undefined while both the AI and suggestions are off. */
  review: Review | undefined;
  t: Translate;
}

export interface LiveEditorListener {
  /** Whether the running change is a value that the page has written, which the session publishes itself. */
  isWritten(): boolean;
  caughtUp: BoundEditor['caughtUp'];
  selectionMoved(): void;
  holdChanged(): void;
}

/** Edits that each keep to the size limit can pass it together. The text must still show, so that it can be cut. */
const SIZE_ALLOWANCE = 3;

export class LiveEditor implements BoundEditor {
  readonly carets: EditorCode.PeerCarets;
  /**
   * Why the writer's edits are not being published: the source view is open, where markup is half typed most of the
   * time, or the value is past a limit. Other people's edits wait meanwhile.
   */
  hold: 'source-view' | RteError | undefined;

  readonly #ownSpace: EditorCode.OwnSpace;
  readonly #stop: () => void;
  /** The undo step that takes back all the edits that were held. */
  #heldStep: object | undefined;
  /** The suggestions that the running model change applies. */
  #applying: WriteOptions['accepted'];

  constructor(
    readonly running: RunningEditor,
    private readonly code: typeof EditorCode,
    private readonly binding: Binding,
    private readonly content: Content,
    private readonly listener: LiveEditorListener,
  ) {
    const { handle, review, t } = running;
    const { model, editing } = handle.editor;
    this.#ownSpace = new code.OwnSpace(handle.editor);
    /** The caret after a key that is being moved to its place, and is published once it is there. */
    let movingKey: WriteOptions['caret'];
    const stopWatching = code.watchEdits(handle.editor, handle.getValue, {
      edited: (undoStep, caret) => {
        const old = movingKey || this.hold ? undefined : binding.shown;
        if (old && caret?.isTyping && this.#ownSpace.typed(caret, old, this.value, undoStep!)) {
          movingKey = caret;
          return;
        }
        const options = { caret: movingKey ?? caret, accepted: this.#applying };
        movingKey = this.#applying = undefined;
        if (!listener.isWritten()) this.publish(undoStep, options);
        listener.selectionMoved();
      },
      hasSharedUndo: () => !this.hold,
      revert: (undoStep, reverting) => binding.revert(undoStep, reverting),
      reverted: () => binding.reverted(this.value),
    });
    const moved = () => listener.selectionMoved();
    const keepAboveBar = (_event: unknown, { viewportOffset }: { viewportOffset: { bottom: number } }) =>
      void (viewportOffset.bottom += BAR_HEIGHT);
    model.document.selection.on('change:range', moved);
    editing.view.on('scrollToTheSelection', keepAboveBar);
    this.carets = new code.PeerCarets(handle.editor, t('live.unnamed'));
    if (review)
      review.live = {
        applying: (id, isRewording) => (this.#applying ??= { ids: [], isRewording }).ids.push(id),
        isApplied: (id) => binding.isApplied(id),
      };
    this.#stop = () => {
      stopWatching();
      model.document.selection.off('change:range', moved);
      editing.view.off('scrollToTheSelection', keepAboveBar);
    };
  }

  get value(): string {
    return this.running.handle.getValue();
  }

  get format(): SharedFormat {
    return this.running.handle.markdown ? 'markdown' : 'html';
  }

  get givenValue(): string {
    return this.content.given;
  }

  /** Shares the editor's value, unless that has to wait. */
  publish(undoStep?: object, options?: Pick<WriteOptions, 'caret' | 'accepted'>): void {
    if (this.format !== this.binding.format) return;
    const [{ value, hold: wasHeld }, { shown }] = [this, this.binding];
    // Checking the limits takes a pass over the document, and a few words cannot take it far past them.
    const isSmall = !wasHeld && (!!options?.caret?.isTyping || !!options?.accepted);
    const mayWait = this.binding.mayWrite && value !== shown;
    if (mayWait && this.code.isInSourceView(this.running.handle.editor)) this.hold = 'source-view';
    else
      this.hold =
        mayWait && !isSmall && value.length > shown!.length ? this.content.refusalOf(value) : undefined;
    this.#heldStep = undoStep ?? this.#heldStep;
    if (!this.hold) {
      this.binding.publish(value, this.#heldStep, wasHeld ? undefined : options);
      this.#heldStep = undefined;
    }
    if (!this.hold !== !wasHeld) this.listener.holdChanged();
  }

  isBusy(): boolean {
    // To change the text under an input method would cut short the word that it is composing.
    return !!this.hold || this.running.handle.editor.editing.view.document.isComposing;
  }

  show(source: string, edit?: Parameters<BoundEditor['show']>[1]): void {
    const { handle, review } = this.running;
    const check = () => {
      const refusal = this.content.refusalOf(source, SIZE_ALLOWANCE);
      if (refusal) throw refusal;
    };
    if (source === this.value && !edit?.applied.length && !edit?.unapplied.length) return;
    if (!edit) {
      check();
      return handle.setValue(source);
    }
    this.code.noteSelection(handle.editor);
    let restoreSelection!: () => void;
    handle.silently(
      () => (restoreSelection = this.#ownSpace.keepSelection(this.value, source, edit.patches)),
    );
    // Suggest mode is lifted while the edit is taken in, so it is asked for now.
    const caret = this.code.isSuggesting(handle.editor) ? null : handle.editor.model.document.selection.focus;
    const takeIn = () =>
      this.code.showRemoteEdit(handle.editor, handle.getValue, source, edit.patches, check, caret);
    handle.silently(() => (review ? review.receive(edit, takeIn) : takeIn()));
    handle.silently(restoreSelection);
  }

  caughtUp(hasChanged: boolean, isFirst: boolean): void {
    this.listener.caughtUp(hasChanged, isFirst);
  }

  stop(): void {
    const { review } = this.running;
    this.#stop();
    this.carets.destroy();
    if (review) review.live = undefined;
  }
}
