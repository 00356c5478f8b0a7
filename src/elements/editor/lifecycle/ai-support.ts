import type { Editor } from 'ckeditor5';
import { AiToolkit } from '../../../ai/ai-toolkit.js';
import { Assistant } from '../../../ai/assistant.js';
import type * as EditorAi from '../../../ckeditor/document/index.js';
import type { Translate } from '../../../i18n/index.js';
import type { RteError } from '../../../protocol/errors.js';
import type { ReviewHost } from '../../../review/host.js';
import { Review } from '../../../review/review.js';
import type { OpenPanels } from '../../panels/open-panels.js';
import { titleOf } from '../../shared/titles.js';
import { StatusBar } from '../../status-bar/status-bar.js';
import { type EventDetails, emit, reportError } from '../events.js';
import type { EditorElement } from './editor-element.js';

/** All that an element has only while AI is on. It is loaded apart from the element. */
export class AiSupport<Element extends EditorElement> {
  readonly review: Review;
  readonly assistant: Assistant;
  readonly facade: AiToolkit<Element>;
  readonly statusBar: StatusBar;
  readonly #saveOnLeaving = () => this.review.queue.noteAnchors();

  constructor(
    element: Element,
    private readonly panels: OpenPanels,
    checkpoint: ReviewHost['checkpoint'],
  ) {
    const host = {
      element,
      emit: (type: keyof EventDetails, detail: unknown) => emit(element, type, detail as never),
      checkpoint,
      report: (error: RteError) => reportError(element, error),
    };
    this.review = new Review(host);
    this.assistant = new Assistant(host, this.review, panels);
    this.facade = new AiToolkit(this.assistant, this.review, panels);
    this.statusBar = new StatusBar(element, this.review, panels, this.assistant.activity);
    for (const part of [this.review, this.assistant]) part.subscribe(() => element.requestUpdate());
    const root = element.shadowRoot!;
    const sheets = StatusBar.styles.map((style) => style.styleSheet!);
    root.adoptedStyleSheets = [...new Set([...root.adoptedStyleSheets, ...sheets])];
  }

  /** Resolves once the stored suggestions are in the text. */
  async connect(editor: Editor, ai: typeof EditorAi, t: Translate): Promise<void> {
    const { review, assistant, panels } = this;
    ai.addAskMenu(editor, {
      t,
      label: () => t('askAi'),
      actions: () => assistant.registry.actions.map((action) => ({ ...action, title: titleOf(t, action) })),
      choose: (action) => {
        if (action) assistant.choose(action);
        else assistant.openDialog();
        // While the dialog loads, an instruction typed ahead would replace the selection.
        if (panels.awaitsFocus('dialog')) editor.ui.getEditableElement()?.blur();
      },
    });
    // The source view and the page's own locks change what the panels may offer.
    editor.ui.on('update', () => review.refreshLock());
    editor.on('change:isReadOnly', () => review.refreshLock());
    editor.model.document.selection.on('change:range', () => assistant.selectionChanged());
    editor.editing.view.document.once(
      'focus',
      () => void import('../../ask-dialog/dialog-view.js').catch(() => {}),
    );
    document.addEventListener('visibilitychange', this.#saveOnLeaving);

    await review.connect((listener) => ai.openDocument(editor, t, listener));
  }

  disconnect(isSound: boolean): void {
    document.removeEventListener('visibilitychange', this.#saveOnLeaving);
    this.review.disconnect(isSound);
  }
}
