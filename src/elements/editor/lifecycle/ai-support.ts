import type { Editor } from 'ckeditor5';
import { AiToolkit } from '../../../ai/ai-toolkit.js';
import { Assistant } from '../../../ai/assistant.js';
import type * as AskMenu from '../../../ckeditor/toolbar/ask-menu.js';
import type { Translate } from '../../../i18n/index.js';
import type { Review } from '../../../review/review.js';
import type { OpenPanels } from '../../panels/open-panels.js';
import { titleOf } from '../../shared/titles.js';
import { hostOf } from '../events.js';
import type { EditorElement } from './editor-element.js';

/** All that an element has only while AI is on. It is loaded apart from the element. */
export class AiSupport<Element extends EditorElement> {
  readonly assistant: Assistant;
  readonly facade: AiToolkit<Element>;

  constructor(
    element: Element,
    private readonly panels: OpenPanels,
    review: Review,
  ) {
    this.assistant = new Assistant(hostOf(element), review, panels);
    this.facade = new AiToolkit(this.assistant, review, panels);
    this.assistant.subscribe(() => element.requestUpdate());
  }

  connect(editor: Editor, { addAskMenu }: typeof AskMenu, t: Translate): void {
    const { assistant, panels } = this;
    addAskMenu(editor, {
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
    editor.model.document.selection.on('change:range', () => assistant.selectionChanged());
    editor.editing.view.document.once(
      'focus',
      () => void import('../../ask-dialog/dialog-view.js').catch(() => {}),
    );
  }
}
