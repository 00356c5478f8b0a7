import type { Editor } from 'ckeditor5';
import type * as EditorReview from '../../../ckeditor/document/index.js';
import type { Translate } from '../../../i18n/index.js';
import type { ReviewHost } from '../../../review/host.js';
import { Review } from '../../../review/review.js';
import { ReviewApi } from '../../../review/review-api.js';
import type { OpenPanels } from '../../panels/open-panels.js';
import { StatusBar } from '../../status-bar/status-bar.js';
import { hostOf } from '../events.js';
import { EditModes } from './edit-modes.js';
import { type EditorElement, hasPeople } from './editor-element.js';

/** The parts of an element that exist only while suggestions and comments are on. This module loads on demand. */
export class ReviewSupport {
  readonly review: Review;
  readonly facade: ReviewApi;
  readonly statusBar: StatusBar;
  /** Absent while no editor is running. */
  modes: EditModes | undefined;
  readonly #saveOnLeaving = () => {
    this.review.queue.suggestMode?.flush();
    this.review.queue.updateAnchors();
  };

  constructor(
    private readonly element: EditorElement,
    private readonly panels: OpenPanels,
    checkpoint: ReviewHost['checkpoint'],
    suggestValue: ReviewApi['suggestValue'],
  ) {
    this.review = new Review({ ...hostOf(element), checkpoint });
    this.facade = new ReviewApi(this.review, panels, suggestValue);
    this.statusBar = new StatusBar(element, this.review, panels);
    this.review.subscribe(() => element.requestUpdate());
    const root = element.shadowRoot!;
    const sheets = StatusBar.styles.map((style) => style.styleSheet!);
    root.adoptedStyleSheets = [...new Set([...root.adoptedStyleSheets, ...sheets])];
  }

  /** Resolves once the stored suggestions are in the text, and a ledger that is not slow has reported the role. */
  async connect(editor: Editor, code: typeof EditorReview, t: Translate): Promise<void> {
    const { review, element, panels } = this;
    const { permissions } = review.queue;
    if (hasPeople(element))
      code.addPeopleItems(editor, {
        t,
        mode: () => permissions.mode,
        isAllowed: (mode) => permissions.has(mode === 'edit' ? 'decide' : mode),
        setMode: (mode) => (element.editMode = mode),
        comment: () => {
          if (!element.disabled && review.startComment()) panels.switchTo('review');
        },
        subscribe: (listener) => review.subscribe(listener),
      });
    // The source view and the page's own locks change what the panels may offer.
    editor.ui.on('update', () => review.refreshLock());
    editor.on('change:isReadOnly', () => review.refreshLock());
    document.addEventListener('visibilitychange', this.#saveOnLeaving);
    const loading = review.connect(
      (listener) => code.openDocument(editor, t, listener),
      (id) => {
        review.queue.suggestMode?.flush();
        review.discuss(id);
        panels.switchTo('review');
      },
    );
    const modes = (this.modes = new EditModes(editor, review, code.caretWhileLocked(editor)));
    modes.follow();
    await Promise.all([loading, permissions.isAwaitingRole && modes.ready]);
  }

  disconnect(isSound: boolean): void {
    document.removeEventListener('visibilitychange', this.#saveOnLeaving);
    this.modes?.stop(isSound);
    this.modes = undefined;
    this.review.disconnect(isSound);
  }
}
