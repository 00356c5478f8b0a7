import {
  type ModelDocumentFragment,
  type ModelElement,
  type ModelWriter,
  Plugin,
  toWidget,
  trustedHtml,
} from 'ckeditor5';
import { isBlankHtml } from '../../protocol/blank-html.js';
import { type Part, missingEndOf, parseParts } from '../../source/parts.js';
import { mediaOf } from '../media/host.js';

const HIDDEN = 'rteHiddenContent';
const INVISIBLE = /^html(?:Style|CustomElement|EmptyElement)$/;

const htmlIn = (box: ModelElement) => box.getAttribute('html') as string;

export const createHiddenBox = (writer: ModelWriter, html: string) => writer.createElement(HIDDEN, { html });

/** The box's HTML, exactly. What it leaves open is ended once something follows. */
export function hiddenPartOf(element: ModelElement): Part | undefined {
  if (element.name !== HIDDEN) return undefined;
  let html = htmlIn(element);
  if (element.nextSibling) {
    if (/<!--(?![^]*-->)/.test(html)) html += '-->';
    html += missingEndOf(parseParts(html, true));
  }
  return { name: '', open: '', close: '', children: [], html };
}

/** Stands for a document that would look empty, such as a lone comment, so that it can be seen and deleted. */
export class HiddenContent extends Plugin {
  static get pluginName() {
    return 'RteHiddenContent' as const;
  }

  init(): void {
    const { model, conversion } = this.editor;
    const label = mediaOf(this.editor).t('hiddenContent');
    model.schema.register(HIDDEN, { inheritAllFrom: '$blockObject', allowAttributes: 'html' });
    conversion.for('dataDowncast').elementToElement({
      model: HIDDEN,
      view: (box, { writer }) => {
        const raw = writer.createRawElement('div', {}, (dom) => (dom.innerHTML = trustedHtml(htmlIn(box))));
        writer.setCustomProperty('dataPipeline:transparentRendering', true, raw);
        return raw;
      },
    });
    conversion.for('editingDowncast').elementToElement({
      model: HIDDEN,
      view: (box, { writer }) => {
        const attributes = {
          class: 'rte-embed rte-embed--block',
          'data-label': label,
          'data-address': htmlIn(box).trim().slice(0, 200),
        };
        // An empty first block would show the editor's placeholder instead of its label.
        const filling = writer.createEmptyElement('span');
        return toWidget(writer.createContainerElement('div', attributes, filling), writer, { label });
      },
    });
  }

  /** Whether `html` has something in it, and the `content` that it loads as shows nothing. */
  hides(html: string, content: ModelDocumentFragment): boolean {
    const { model } = this.editor;
    for (const item of model.createRangeIn(content).getItems()) {
      if (
        item.is('$textProxy')
          ? item.data.trim()
          : item.is('element') && model.schema.isObject(item) && !INVISIBLE.test(item.name)
      )
        return false;
    }
    return !isBlankHtml(html);
  }
}
