import { Plugin, type UpcastElementEvent } from 'ckeditor5';
import { isRuby, pairsOfRuby } from '../../edits/document/ruby.js';
import { asTree } from '../model-tree.js';

/** Makes a `<ruby>` a visible part of its sentence. To CKEditor it is an unknown element, which is drawn empty. */
export class RubyText extends Plugin {
  static get pluginName() {
    return 'RteRubyText' as const;
  }

  init(): void {
    const { conversion, data } = this.editor;
    // At the start of a list item or a cell, CKEditor would make the ruby a block before the rest of its sentence.
    data.upcastDispatcher.on<UpcastElementEvent>(
      'element:ruby',
      (_event, item, { schema, writer }) => {
        const { modelCursor } = item;
        if (schema.checkChild(modelCursor, '$text') || !schema.checkChild(modelCursor, 'paragraph')) return;
        const paragraph = writer.createElement('paragraph');
        writer.insert(paragraph, modelCursor);
        item.modelCursor = writer.createPositionAt(paragraph, 0);
      },
      { priority: 'high' },
    );
    conversion.for('editingDowncast').elementToElement({
      model: 'htmlCustomElement',
      converterPriority: 'high',
      view(element, { writer }) {
        if (!isRuby(asTree(element))) return null;
        return writer.createRawElement('span', { contenteditable: 'false' }, (holder) => {
          const create = (name: string) => holder.ownerDocument.createElement(name);
          const ruby = holder.appendChild(create('ruby'));
          for (const { base, annotation } of pairsOfRuby(asTree(element)))
            if (base || annotation)
              ruby.append(base, Object.assign(create('rt'), { textContent: annotation }));
        });
      },
    });
  }
}
