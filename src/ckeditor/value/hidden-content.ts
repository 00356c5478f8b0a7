// A document can have content and yet look empty, as when it holds only a comment or a `<style>`. The editor then
// shows a labelled box in its place, so that the writer can see that content and delete it on purpose.

import {
  type ModelDocumentFragment,
  type ModelElement,
  type ModelNode,
  type ModelWriter,
  Plugin,
  type ViewDowncastWriter,
  toWidget,
  trustedHtml,
} from 'ckeditor5';
import { isRuby } from '../../edits/document/ruby.js';
import { isBlankHtml } from '../../html/blank.js';
import { missingEndOf, parseBlocks } from '../../source/html/parse.js';
import type { BlockNode } from '../../source/tree.js';
import { mediaOf } from '../media/host.js';
import { asTree } from '../model-tree.js';
import { markdownOf } from './markdown-of.js';

const HIDDEN = 'rteHiddenContent';
/** The model elements of General HTML Support that count as objects, but show nothing. */
const INVISIBLE = /^html(?:Style|CustomElement|EmptyElement)$/;

const htmlIn = (box: ModelElement) => box.getAttribute('html') as string;

export const isHiddenBox = (node: ModelNode | null) => !!node?.is('element', HIDDEN);

export const createHiddenBox = (writer: ModelWriter, html: string) => writer.createElement(HIDDEN, { html });

/**
 * If `element` is the box, a node with the exact HTML that the box stands for. Once a block follows the box, an
 * unclosed comment or tag in that HTML is closed, so that it does not swallow the block.
 */
export function hiddenNodeOf(element: ModelElement): BlockNode | undefined {
  if (element.name !== HIDDEN) return undefined;
  let html = htmlIn(element);
  if (element.nextSibling) {
    if (/<!--(?![^]*-->)/.test(html)) html += '-->';
    html += missingEndOf(parseBlocks(html, true));
  }
  return { name: '', open: '', close: '', children: [], html };
}

/** Draws a box with a label, and a line of detail below it. */
export function labelledBox(writer: ViewDowncastWriter, label: string, detail: string) {
  const attributes = { class: 'rte-embed rte-embed--block', 'data-label': label, 'data-address': detail };
  // The box needs a child: if the first block is empty, CKEditor shows its placeholder text instead of our label.
  const filling = writer.createEmptyElement('span');
  return toWidget(writer.createContainerElement('div', attributes, filling), writer, { label });
}

/** Defines the box that stands for invisible content, and its conversions. */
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
      view: (box, { writer }) => labelledBox(writer, label, htmlIn(box).trim().slice(0, 200)),
    });
  }

  /** Whether `html` is not blank, although the `content` that it loads as shows nothing. */
  hides(html: string, content: ModelDocumentFragment): boolean {
    const { model } = this.editor;
    // What does not show in Markdown has boxes of its own.
    if (markdownOf(this.editor)) return false;
    for (const item of model.createRangeIn(content).getItems()) {
      if (
        item.is('$textProxy')
          ? item.data.trim()
          : item.is('element') &&
            (isRuby(asTree(item)) || (model.schema.isObject(item) && !INVISIBLE.test(item.name)))
      )
        return false;
    }
    return !isBlankHtml(html);
  }
}
