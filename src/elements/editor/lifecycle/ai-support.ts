import type { Editor } from 'ckeditor5';
import { AiToolkit } from '../../../ai/ai-toolkit.js';
import { Assistant, CHECK_STYLE } from '../../../ai/assistant.js';
import type { WriterSelection } from '../../../ai/host.js';
import type { MenuAi } from '../../../ckeditor/menus/host.js';
import type * as AskMenu from '../../../ckeditor/toolbar/ask-menu.js';
import type { Translate } from '../../../i18n/index.js';
import type { Action } from '../../../protocol/types.js';
import type { Review } from '../../../review/review.js';
import type { OpenPanels } from '../../panels/open-panels.js';
import { titleOf } from '../../shared/titles.js';
import { hostOf } from '../events.js';
import type { EditorElement } from './editor-element.js';
import { WritingAids } from './writing-aids.js';

/** The parts of an element that exist only while AI is on. This module loads on demand. */
export class AiSupport<Element extends EditorElement> {
  readonly assistant: Assistant;
  readonly facade: AiToolkit<Element>;
  readonly #aids = new WritingAids();
  #running: { editor: Editor; t: Translate } | undefined;
  /** What the menus of the running editor offer. */
  menu: MenuAi | undefined;

  constructor(
    private readonly element: Element,
    panels: OpenPanels,
    private readonly review: Review,
  ) {
    this.assistant = new Assistant(hostOf(element), review, panels);
    this.facade = new AiToolkit(this.assistant, review, panels);
    this.assistant.subscribe(() => element.requestUpdate());
  }

  /** What the writer can pick from a menu. */
  get actions(): Action[] {
    const { registry } = this.assistant;
    const hasTerms = !!this.element.styleGuide?.terms?.length && !registry.find(CHECK_STYLE);
    return [...registry.actions, ...(hasTerms ? [{ id: CHECK_STYLE, title: CHECK_STYLE }] : [])];
  }

  /** Starts and stops the writing aids, as the options say. Resolves once those that are on are running. */
  async follow(): Promise<void> {
    const { element, assistant, review } = this;
    if (this.#running) await this.#aids.follow({ element, assistant, review, ...this.#running });
  }

  /** Called before the running editor is destroyed. */
  disconnect(): void {
    void this.follow();
    this.#running = undefined;
  }

  connect(editor: Editor, { addAskMenu }: typeof AskMenu, selection: WriterSelection, t: Translate): void {
    const { assistant } = this;
    assistant.selection = selection;
    this.#running = { editor, t };
    this.menu = {
      t,
      label: () => t('askAi'),
      actions: () => this.actions.map((action) => ({ ...action, title: titleOf(t, action) })),
      choose: (action) => (action ? assistant.choose(action) : assistant.openDialog()),
      write: () => assistant.openWriter(),
    };
    addAskMenu(editor, this.menu);
    editor.model.document.selection.on('change:range', () => assistant.selectionChanged());
    editor.editing.view.document.once(
      'focus',
      () => void import('../../ask-dialog/dialog-view.js').catch(() => {}),
    );
  }
}
