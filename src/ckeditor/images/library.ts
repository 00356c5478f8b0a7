import {
  ButtonView,
  IconImageAssetManager,
  type Locale,
  MenuBarMenuListItemButtonView,
  type ModelElement,
  Plugin,
} from 'ckeditor5';
import { asRteError, messageOf } from '../../protocol/errors.js';
import { mediaOf } from '../media/host.js';
import { isInDocument } from '../media/model.js';
import { Notices } from '../media/notices.js';
import { selectedImage, setFile } from './markup.js';
import { type ImageFile, checkedFile } from './provider.js';

/** Offers `imageProvider.pick` in the Insert image menu and as the toolbar item `pickImage`. */
export class ImageLibrary extends Plugin {
  declare canPick: boolean;
  readonly #media = mediaOf(this.editor);
  #unsubscribe: (() => void) | undefined;

  static get pluginName() {
    return 'RteImageLibrary' as const;
  }

  static get requires() {
    return [Notices];
  }

  init(): void {
    const { editor } = this;
    const { host } = this.#media;
    const refresh = () => this.set('canPick', !!host.element.imageProvider?.pick);
    refresh();
    this.#unsubscribe = host.subscribe(refresh);
    editor.ui.componentFactory.add('pickImage', () => this.#button(ButtonView, false));
    editor.plugins.get('ImageInsertUI').registerIntegration({
      name: 'rteLibrary',
      observable: () => editor.commands.get('insertImage')!,
      buttonViewCreator: () => this.#button(ButtonView, false),
      formViewCreator: () => this.#button(ButtonView, true),
      menuBarButtonViewCreator: () => this.#button(MenuBarMenuListItemButtonView, true),
    });
  }

  override destroy(): void {
    this.#unsubscribe?.();
    super.destroy();
  }

  #button<View extends ButtonView>(Kind: new (locale: Locale) => View, withText: boolean): View {
    const { commands, locale, plugins } = this.editor;
    const { t } = this.#media;
    const view = new Kind(locale);
    const button: ButtonView = view;
    button.set({ icon: IconImageAssetManager, withText, tooltip: !withText });
    button.bind('isVisible').to(this as ImageLibrary, 'canPick');
    button
      .bind('label')
      .to(plugins.get('ImageInsertUI'), 'isImageSelected', (is) => t(is ? 'imagePickOther' : 'imagePick'));
    const able = [commands.get('insertImage')!, commands.get('replaceImageSource')!];
    button.bind('isEnabled').toMany(able, 'isEnabled', (...each) => each.includes(true));
    button.on('execute', () => void this.#pick());
    return view;
  }

  async #pick(): Promise<void> {
    const { editor } = this;
    const { host, t } = this.#media;
    const replaced = editor.model.document.selection.getSelectedElement() && selectedImage(editor);
    // Focusing the text also closes the dropdown that the button is in.
    editor.editing.view.focus();
    try {
      const files = [(await host.element.imageProvider?.pick?.()) ?? []]
        .flat()
        .map((file) => checkedFile(file, 'pick'));
      if (editor.state !== 'ready' || !files.length) return;
      if (editor.isReadOnly) throw new Error(t('imagePlaceGone'));
      this.#insert(files, replaced && isInDocument(replaced) ? replaced : null);
      editor.editing.view.focus();
    } catch (thrown) {
      const isCancelled = thrown instanceof DOMException && thrown.name === 'AbortError';
      if (isCancelled || editor.state !== 'ready') return;
      editor.plugins
        .get(Notices)
        .show({ text: t('imagePickFailed', { reason: messageOf(thrown) }), kind: 'error' });
      host.report(asRteError(thrown, 'image-pick-failed', 'No image could be picked'));
    }
  }

  #insert(files: ImageFile[], replaced: ModelElement | null): void {
    const { model, plugins } = this.editor;
    const utils = plugins.get('ImageUtils');
    const added = model.change((writer) => {
      let last: ModelElement | null = null;
      for (const file of files) {
        const place: ReturnType<typeof writer.createPositionAfter> | null =
          last && writer.createPositionAfter(last);
        last =
          !last && replaced
            ? replaced
            : utils.insertImage({ src: file.src }, place, null, { setImageSizes: false });
        if (last) setFile(writer, last, file);
      }
      return last;
    });
    if (!added) throw new Error(this.#media.t('imagePlaceGone'));
  }
}
