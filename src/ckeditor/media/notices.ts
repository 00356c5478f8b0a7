import { type ClassicEditor, type ObservableSetEvent, Plugin, View } from 'ckeditor5';
import { button, make } from './dom.js';
import { mediaOf } from './host.js';

interface Notice {
  text: string;
  kind?: 'info' | 'error' | 'busy';
  /** The notice's buttons, each of which also closes it. The default is Dismiss, or no button for a `busy` notice. */
  actions?: [label: string, act?: () => void][];
  progress?: HTMLElement;
  /** Whether the first button gets the focus. Set this for a question, so that it can be answered by keyboard. */
  takesFocus?: boolean;
}

/** Short messages below the toolbar, where they stay in sight however long the text is. */
export class Notices extends Plugin {
  readonly #list = new View();
  /** Whether the toolbar would stick to the window if there were no notice. */
  #wouldStick = false;

  static get pluginName() {
    return 'RteNotices' as const;
  }

  init(): void {
    const attributes = { class: 'rte-notices ck-reset_all-excluded', 'aria-live': 'polite' };
    this.#list.setTemplate({ tag: 'div', attributes });
    const { ui } = this.editor as ClassicEditor;
    const { stickyPanel } = ui.view;
    ui.once('ready', () => stickyPanel.content.add(this.#list));
    // The toolbar only sticks to the window while the editor has the focus, but a notice can come at any time.
    stickyPanel.on<ObservableSetEvent<boolean>>('set:isActive', (event, _name, isActive) => {
      this.#wouldStick = isActive;
      event.return = isActive || !!this.#list.element?.childElementCount;
    });
  }

  /**
   * Sets `isActive` again after a notice was added or removed, so that the listener in `init()` decides anew whether
   * the toolbar sticks.
   */
  #updateSticking(): void {
    if (this.editor.state === 'ready')
      (this.editor as ClassicEditor).ui.view.stickyPanel.isActive = this.#wouldStick;
  }

  /** Shows a notice, and returns the function that closes it. */
  show({ text, kind = 'info', actions, progress, takesFocus }: Notice): () => void {
    const { editor } = this;
    const notice = make(
      'div',
      { className: `rte-notice rte-notice--${kind}` },
      make('span', {}, text),
      progress,
    );
    const close = () => {
      if (notice.matches(':focus-within') && editor.state === 'ready') editor.editing.view.focus();
      notice.remove();
      this.#updateSticking();
    };
    const usual: Notice['actions'] = kind === 'busy' ? [] : [[mediaOf(editor).t('noticeDismiss')]];
    for (const [label, act] of actions ?? usual) notice.append(button(label, () => (close(), act?.())));
    this.#list.element?.append(notice);
    this.#updateSticking();
    if (takesFocus) notice.querySelector('button')!.focus({ preventScroll: true });
    return close;
  }
}
