import { IconExportWord, IconImportWord, Plugin, type ViewDocumentClipboardInputEvent } from 'ckeditor5';
import { make } from './dom.js';
import { mediaOf } from './host.js';
import { Notices } from './notices.js';
import { toolbarButton } from './toolbar-item.js';

/**
 * Adds the toolbar items `exportDocx` and `importDocx`, and offers to import a Word file that is dropped or pasted. The
 * code for the conversion loads on first use.
 */
export class WordFiles extends Plugin {
  static get pluginName() {
    return 'RteWordFiles' as const;
  }

  static get requires() {
    return [Notices];
  }

  init(): void {
    const { editor } = this;
    const { host, t } = mediaOf(editor);
    const choose = () => {
      const input = make('input', { type: 'file', accept: '.docx,.docm,.dotx,.doc' });
      input.onchange = () => input.files![0] && host.offerWord(input.files![0]);
      input.click();
    };
    editor.ui.componentFactory.add('exportDocx', () =>
      toolbarButton(editor, { label: t('exportDocx'), icon: IconExportWord, press: () => host.offerWord() }),
    );
    editor.ui.componentFactory.add('importDocx', () => {
      const button = toolbarButton(editor, { label: t('importDocx'), icon: IconImportWord, press: choose });
      button.bind('isEnabled').to(editor, 'isReadOnly', (isReadOnly) => !isReadOnly);
      return button;
    });
    this.listenTo<ViewDocumentClipboardInputEvent>(
      editor.editing.view.document,
      'clipboardInput',
      (_event, { dataTransfer }) => {
        const file = dataTransfer.files.find(({ name }) => /\.do[ct][xm]?$/i.test(name));
        if (file) host.offerWord(file);
      },
    );
  }
}
