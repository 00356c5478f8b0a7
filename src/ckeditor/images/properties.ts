import { Command, IconCog, Plugin } from 'ckeditor5';
import { asRteError } from '../../protocol/errors.js';
import { mediaOf } from '../media/host.js';
import { isInDocument } from '../media/model.js';
import { toolbarButton } from '../media/toolbar-item.js';
import { selectedImage } from './markup.js';

class OpenImageProperties extends Command {
  override refresh(): void {
    this.isEnabled = !!selectedImage(this.editor);
  }

  override execute(): void {
    const { editor } = this;
    const { host } = mediaOf(editor);
    const image = selectedImage(editor)!;
    import('./properties-dialog.js').then(
      ({ openPropertiesDialog }) =>
        editor.state === 'ready' && isInDocument(image) && openPropertiesDialog(editor, image),
      (thrown) => host.report(asRteError(thrown, 'load-failed', 'The image dialog did not load')),
    );
  }
}

/** Adds the command and the toolbar item `imageProperties`. A double click on an image also runs the command. */
export class ImageProperties extends Plugin {
  static get pluginName() {
    return 'RteImageProperties' as const;
  }

  init(): void {
    const { editor } = this;
    const command = 'imageProperties';
    const press = () => void editor.execute(command);
    const item = { label: mediaOf(editor).t('imageProperties'), icon: IconCog, command, press };
    editor.commands.add(command, new OpenImageProperties(editor));
    editor.ui.componentFactory.add(command, () => toolbarButton(editor, item));
    editor.ui.once('ready', () =>
      editor.ui.getEditableElement()!.addEventListener('dblclick', ({ target, currentTarget }) => {
        // An image inside a widget is in the light DOM, so `contains()` is false for it and it opens no dialog.
        if (target instanceof HTMLImageElement && (currentTarget as Node).contains(target)) press();
      }),
    );
  }
}
