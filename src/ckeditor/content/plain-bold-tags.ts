import { Plugin, type UpcastElementEvent } from 'ckeditor5';

/**
 * Reads `<b style="font-weight:normal">` as no formatting. Google Docs puts one around all that it exports, and CKEditor
 * undoes that only on paste, so a stored document would be shown in bold throughout.
 */
export class PlainBoldTags extends Plugin {
  static get pluginName() {
    return 'RtePlainBoldTags' as const;
  }

  init(): void {
    this.editor.data.upcastDispatcher.on<UpcastElementEvent>(
      'element:b',
      (event, data, api) => {
        if (!/^(?:normal|400)$/.test(data.viewItem.getStyle('font-weight') ?? '')) return;
        Object.assign(data, api.convertChildren(data.viewItem, data.modelCursor));
        event.stop();
      },
      { priority: 'highest' },
    );
  }
}
