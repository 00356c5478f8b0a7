// How the model holds a `<math>`. The code that draws and edits one is in `equations/`, and loads on demand.

import {
  type ClipboardInputTransformationEvent,
  ClipboardPipeline,
  type ModelElement,
  Plugin,
  type ViewElement,
  type ViewNode,
  ViewUpcastWriter,
  toWidget,
} from 'ckeditor5';
import { EQUATION } from '../../edits/document/equations.js';
import { EQUATION_WRAPPER, decodeWritten, equationAsText } from '../../html/mathml.js';
import { escapeAttribute, escapeLikeBrowser } from '../../html/serialise.js';
import { piecesOf, withAttributes } from '../../html/tokenizer.js';
import { elementsIn } from '../paste/view-tree.js';
import { withoutScript } from './no-script.js';

export const mathmlOf = (equation: ModelElement) => equation.getAttribute('mathml') as string;

/** The HTML of a view node. A paste from an office program has its own parser, which leaves no raw content. */
export function htmlOfView(node: ViewNode): string {
  if (!node.is('element')) return node.is('$text') ? escapeLikeBrowser(node.data) : '';
  if (node.name === '$comment') return '';
  const attributes = Array.from(
    node.getAttributes(),
    ([name, value]) => ` ${name}="${escapeAttribute(value, escapeLikeBrowser)}"`,
  );
  const content =
    (node.getCustomProperty('$rawContent') as string | undefined) ??
    Array.from(node.getChildren(), htmlOfView).join('');
  return `<${node.name}${attributes.join('')}>${content}</${node.name}>`;
}

export class Equations extends Plugin {
  static get pluginName() {
    return 'RteEquations' as const;
  }

  init(): void {
    const { model, conversion, data, editing } = this.editor;
    model.schema.register(EQUATION, { inheritAllFrom: '$inlineObject', allowAttributes: 'mathml' });
    data.registerRawContentMatcher({ name: 'math' });
    data.htmlProcessor.domConverter.registerInlineObjectMatcher({ name: 'math' });
    conversion.for('upcast').elementToElement({
      view: 'math',
      converterPriority: 'high',
      model(math, { writer, consumable }) {
        for (const { item } of editing.view.createRangeIn(math))
          consumable.consume(item as ViewElement, { name: true });
        const html = htmlOfView(math);
        // HTML inside MathML can read differently when it is parsed again. The tokenizer keeps plain MathML whole.
        const mathml = piecesOf(html).length === 1 ? html : withoutScript(html);
        return writer.createElement(EQUATION, { mathml });
      },
    });
    const equations = { name: EQUATION, attributes: 'mathml' };
    conversion.for('dataDowncast').elementToElement({
      model: equations,
      view(equation, { writer }) {
        const [, tag = '', content = ''] =
          /^(<math(?:"[^"]*"|[^">])*>)([^]*)<\/math>$/.exec(mathmlOf(equation)) ?? [];
        const attributes: Record<string, string> = {};
        withAttributes(tag, ({ name, value }) => void (attributes[name] = decodeWritten(value)));
        return writer.createRawElement('math', attributes, (dom, converter) =>
          converter.setContentOf(dom, content),
        );
      },
    });
    conversion.for('editingDowncast').elementToElement({
      model: equations,
      view(equation, { writer }) {
        const text = equationAsText(mathmlOf(equation));
        const content = writer.createRawElement('span', {}, (dom) => (dom.textContent = text));
        return toWidget(writer.createContainerElement('span', {}, content), writer, { label: text });
      },
    });
    if (this.editor.plugins.has(ClipboardPipeline)) this.#unwrapPasted();
  }

  /** A copy from Wikipedia, or from a page that uses KaTeX, has each equation twice. Only the `<math>` is kept. */
  #unwrapPasted(): void {
    const writer = new ViewUpcastWriter(this.editor.data.viewDocument);
    this.listenTo<ClipboardInputTransformationEvent>(
      this.editor.plugins.get(ClipboardPipeline),
      'inputTransformation',
      (_event, { content, sourceEditorId }) => {
        for (const wrapper of sourceEditorId ? [] : elementsIn(content)) {
          if (!EQUATION_WRAPPER.test(wrapper.getAttribute('class') ?? '')) continue;
          const math = elementsIn(wrapper).find(({ name }) => name === 'math');
          if (math) writer.replace(wrapper, math);
        }
      },
      { priority: 'high' },
    );
  }
}
