import { type ClassicEditor, Plugin, View } from 'ckeditor5';
import { button, make } from './dom.js';
import { mediaOf } from './host.js';

interface Notice {
  text: string;
  kind?: 'info' | 'error' | 'busy';
  /** Each also closes the notice. Default: one that does nothing else. */
  actions?: [label: string, act?: () => void][];
  progress?: HTMLElement;
  /** For a question, so that the keyboard can answer it. */
  takesFocus?: boolean;
}

/** Short messages below the toolbar, where they stay in sight however long the text is. */
export class Notices extends Plugin {
  readonly #list = new View();

  static get pluginName() {
    return 'RteNotices' as const;
  }

  init(): void {
    const attributes = { class: 'rte-notices ck-reset_all-excluded', 'aria-live': 'polite' };
    this.#list.setTemplate({ tag: 'div', attributes });
    const { ui } = this.editor as ClassicEditor;
    ui.once('ready', () => ui.view.stickyPanel.content.add(this.#list));
  }

  /** Returns the function that closes it. */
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
    };
    const usual: Notice['actions'] = kind === 'busy' ? [] : [[mediaOf(editor).t('noticeDismiss')]];
    for (const [label, act] of actions ?? usual) notice.append(button(label, () => (close(), act?.())));
    this.#list.element?.append(notice);
    if (takesFocus) notice.querySelector('button')!.focus();
    return close;
  }
}
