import { Plugin, type ViewDocumentKeyDownEvent } from 'ckeditor5';
import { make } from '../media/dom.js';
import { mediaOf } from '../media/host.js';

/** Lets Escape followed by Tab move the focus out of the editor. Tab alone edits in tables, lists and code blocks. */
export class LeaveByTab extends Plugin {
  static get pluginName() {
    return 'RteLeaveByTab' as const;
  }

  init(): void {
    const { editing, accessibility } = this.editor;
    let isAfterEscape = false;
    accessibility.addKeystrokeInfos({
      categoryId: 'navigation',
      keystrokes: [{ label: mediaOf(this.editor).t('leaveEditor'), keystroke: ['Esc', 'Tab'] }],
    });
    this.listenTo(editing.view.document, 'mousedown', () => (isAfterEscape = false));
    this.listenTo<ViewDocumentKeyDownEvent>(
      editing.view.document,
      'keydown',
      (event, { domEvent: { key, shiftKey } }) => {
        const leaves = isAfterEscape && key === 'Tab';
        if (key !== 'Shift') isAfterEscape = key === 'Escape';
        if (!leaves) return;
        event.stop();
        // A temporary element beside the text takes the focus. The browser then tabs on from there, and skips the links
        // and widgets in the text.
        const exit = make('span', { tabIndex: -1 });
        editing.view.getDomRoot()![shiftKey ? 'before' : 'after'](exit);
        exit.focus({ preventScroll: true });
        setTimeout(() => exit.remove());
      },
      { context: '$capture', priority: 'highest' },
    );
  }
}
