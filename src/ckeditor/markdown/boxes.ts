// What cannot be edited as rich text, such as front matter or raw HTML, is a labelled box in the editor.

import { type ModelElement, Plugin, toWidget } from 'ckeditor5';
import { BOX, BOX_SOURCE, decodeSource } from '../../source/markdown/attributes.js';
import { labelledBox } from '../value/hidden-content.js';

export const [BLOCK_BOX, INLINE_BOX] = ['rteMarkdownBlock', 'rteMarkdownInline'];

export class MarkdownBoxes extends Plugin {
  static get pluginName() {
    return 'RteMarkdownBoxes' as const;
  }

  init(): void {
    const { model, conversion } = this.editor;
    const attributes = ['kind', 'source'];
    for (const [name, tag, parent] of [
      [BLOCK_BOX, 'div', '$blockObject'],
      [INLINE_BOX, 'span', '$inlineObject'],
    ] as const) {
      model.schema.register(name, { inheritAllFrom: parent, allowAttributes: attributes });
      conversion.for('upcast').elementToElement({
        view: { name: tag, attributes: [BOX, BOX_SOURCE] },
        model: (element, { writer }) =>
          writer.createElement(name, {
            kind: element.getAttribute(BOX),
            source: element.getAttribute(BOX_SOURCE),
          }),
        converterPriority: 'highest',
      });
      const valuesOf = (box: ModelElement) =>
        attributes.map((key) => box.getAttribute(key) as string) as [string, string];
      conversion.for('dataDowncast').elementToElement({
        model: { name, attributes },
        view: (box, { writer }) =>
          writer.createRawElement(tag, { [BOX]: valuesOf(box)[0], [BOX_SOURCE]: valuesOf(box)[1] }),
      });
      conversion.for('editingDowncast').elementToElement({
        model: { name, attributes },
        view(box, { writer }) {
          const [kind, source] = valuesOf(box);
          return tag === 'div'
            ? labelledBox(writer, kind, decodeSource(source))
            : toWidget(writer.createContainerElement('span', { 'data-label': decodeSource(source) }), writer);
        },
      });
    }
  }
}
