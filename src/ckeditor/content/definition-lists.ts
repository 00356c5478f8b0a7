import { type DowncastInsertEvent, type ModelElement, Plugin } from 'ckeditor5';

/** Makes CKEditor keep the structure of a `<dl>`. */
export class DefinitionLists extends Plugin {
  static get pluginName() {
    return 'RteDefinitionLists' as const;
  }

  init(): void {
    // CKEditor would move a nested list, a quote or a `<div>` out of its definition, and cut the list in two there.
    this.editor.model.schema.extend('$container', { allowIn: 'htmlDd' });
    // CKEditor wraps the text of a `<dt>` or `<dd>` in a paragraph. A `<p>` for it would add a margin on the page.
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
