import { type DowncastInsertEvent, type ModelElement, Plugin } from 'ckeditor5';

/**
 * Saves the text of a `<dt>` or `<dd>` without a `<p>` around it. CKEditor wraps that text in a paragraph, which would
 * add a margin on the page.
 */
export class BareDefinitions extends Plugin {
  static get pluginName() {
    return 'RteBareDefinitions' as const;
  }

  init(): void {
    this.editor.data.downcastDispatcher.on<DowncastInsertEvent<ModelElement>>(
      'insert:paragraph',
      (_event, { item }, { mapper, writer }) => {
        const isAlone = /^htmlD[dt]$/.test(item.parent?.name ?? '') && item.parent!.childCount === 1;
        const view = mapper.toViewElement(item);
        if (view && isAlone && item.getAttributeKeys().next().done) {
          writer.setCustomProperty('dataPipeline:transparentRendering', true, view);
        }
      },
      { priority: 'low' },
    );
  }
}
