import type { Editor } from 'ckeditor5';
import { type LitElement, html, nothing } from 'lit';
import type * as EditorAi from '../../../ckeditor/document/index.js';
import type { Translate } from '../../../i18n/index.js';
import { AiToolkit } from '../../../ai/ai-toolkit.js';
import type { Host, PanelName, ToolkitOptions } from '../../../ai/host.js';
import { Toolkit } from '../../../ai/assistant.js';
import { titleOf } from '../../shared/titles.js';
import { StatusBar } from '../../status-bar/status-bar.js';
import { emit, reportError } from '../events.js';

const TAGS = {
  dialog: 'ai-ask-dialog',
  review: 'ai-review-drawer',
  chat: 'ai-chat-panel',
  history: 'rte-revision-history',
};
const SIDE_PANELS: PanelName[] = ['review', 'chat'];

/** All that an element has only while AI is on. It is loaded apart from the element. */
export class AiSupport<Element extends LitElement & ToolkitOptions> {
  readonly toolkit: Toolkit;
  readonly facade: AiToolkit<Element>;
  readonly statusBar: StatusBar;
  /** The panels that have been open. They stay, so that they keep their state. */
  readonly #needed = new Set<PanelName>();
  readonly #saveOnLeaving = () => this.toolkit.queue.noteAnchors();

  /** `isPlaced` says whether the page has placed a panel with that tag itself. */
  constructor(
    element: Element,
    private readonly isPlaced: (tag: string) => boolean,
    checkpoint: Host['checkpoint'],
  ) {
    const host: Host = {
      element,
      emit: (type, detail) => emit(element, type, detail as never),
      isDocked: (panel) =>
        SIDE_PANELS.includes(panel) &&
        (!isPlaced(TAGS[panel]) || !!element.querySelector(`:scope > ${TAGS[panel]}`)),
      checkpoint,
      report: (error) => reportError(element, error),
    };
    this.toolkit = new Toolkit(host);
    this.facade = new AiToolkit(this.toolkit);
    this.statusBar = new StatusBar(this.toolkit, element);
    this.toolkit.subscribe(() => element.requestUpdate());
    const root = element.shadowRoot!;
    const sheets = StatusBar.styles.map((style) => style.styleSheet!);
    root.adoptedStyleSheets = [...new Set([...root.adoptedStyleSheets, ...sheets])];
  }

  /** Whether a panel is open beside the text, rather than somewhere else on the page. */
  get hasSidePanel(): boolean {
    const { panels, host } = this.toolkit;
    return SIDE_PANELS.some((panel) => panels.isOpen(panel) && host.isDocked(panel));
  }

  /** Resolves once the stored suggestions are in the text. */
  async connect(editor: Editor, ai: typeof EditorAi, t: Translate): Promise<void> {
    const { toolkit } = this;
    const { panels, registry } = toolkit;
    ai.addAskMenu(editor, {
      t,
      label: () => t('askAi'),
      actions: () => registry.actions.map((action) => ({ ...action, title: titleOf(t, action) })),
      choose: (action) => {
        if (action) toolkit.choose(action);
        else toolkit.openDialog();
        // While the dialog loads, an instruction typed ahead would replace the selection.
        if (panels.awaitsFocus('dialog')) editor.ui.getEditableElement()?.blur();
      },
    });
    const addButton = (
      name: Parameters<typeof ai.addPanelButton>[1],
      label: string,
      panel: PanelName,
      open: () => void,
    ) => {
      const isOn = () => panels.isOpen(panel) && (panel !== 'dialog' || toolkit.dialogUse === 'write');
      const press = () => (isOn() ? panels.set(panel, false) : open());
      ai.addPanelButton(editor, name, {
        label,
        isOn,
        press,
        subscribe: (listener) => panels.subscribe(listener),
      });
    };
    addButton('aiWrite', t('writeTitle'), 'dialog', () => toolkit.openWriter());
    addButton('aiChat', t('chatTitle'), 'chat', () => panels.switchTo('chat'));
    addButton('aiReview', t('reviewTitle'), 'review', () => panels.switchTo('review'));
    // The source view and the page's own locks change what the panels may offer.
    editor.ui.on('update', () => toolkit.refreshLock());
    editor.on('change:isReadOnly', () => toolkit.refreshLock());
    editor.model.document.selection.on('change:range', () => toolkit.selectionChanged());
    editor.editing.view.document.once(
      'focus',
      () => void import('../../ask-dialog/dialog-view.js').catch(() => {}),
    );
    document.addEventListener('visibilitychange', this.#saveOnLeaving);

    await toolkit.connect(new ai.EditorDocument(editor, t));
  }

  disconnect(isSound: boolean): void {
    document.removeEventListener('visibilitychange', this.#saveOnLeaving);
    this.toolkit.disconnect(isSound);
  }

  /** The panels that are needed and that the page has not placed itself. */
  panels() {
    const own = (panel: PanelName, view: unknown) => {
      if (this.toolkit.panels.isOpen(panel)) this.#needed.add(panel);
      return this.#needed.has(panel) && !this.isPlaced(TAGS[panel]) ? view : nothing;
    };
    return [
      own('review', html`<ai-review-drawer exportparts="drawer, card"></ai-review-drawer>`),
      own('chat', html`<ai-chat-panel exportparts="chat, message"></ai-chat-panel>`),
      own('dialog', html`<ai-ask-dialog exportparts="dialog"></ai-ask-dialog>`),
    ];
  }
}
