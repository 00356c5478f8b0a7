// Loads a table of contents as one object. Its entries repeat the headings, so nobody edits, counts or proofreads them.
// The code that keeps them up to date loads on demand, from `numbering/`.

import {
  type ModelElement,
  Plugin,
  type UpcastElementEvent,
  type ViewDowncastWriter,
  type ViewElement,
  type ViewNode,
  toWidget,
} from 'ckeditor5';
import { CONTENTS, htmlAttributesKey, tagAttributesOf } from '../../edits/document/general-html.js';
import { type Entry, contentsOf } from '../../html/contents.js';
import { CONTENTS_LEVELS, CONTENTS_ROLE } from '../../html/numbering-attributes.js';
import type { HtmlNode } from '../../html/tree.js';

const OTHER_ATTRIBUTES = htmlAttributesKey('nav');

const textIn = (node: ViewNode): string =>
  node.is('element') ? Array.from(node.getChildren(), textIn).join('') : node.is('$text') ? node.data : '';

const entriesIn = (parent: ViewElement, depth: number): Entry[] =>
  [...parent.getChildren()].flatMap((child) => {
    if (!child.is('element')) return [];
    if (child.name !== 'a') return entriesIn(child, depth + Number(child.name === 'li'));
    return { depth: Math.max(0, depth), href: child.getAttribute('href') ?? '', text: textIn(child) };
  });

function viewOf(element: ModelElement, writer: ViewDowncastWriter): ViewElement {
  const create = (node: HtmlNode): ViewNode =>
    typeof node === 'string'
      ? writer.createText(node)
      : Object.assign(writer.createContainerElement(node.name, node.attributes, node.children.map(create)), {
          getFillerOffset: () => null,
        });
  const entries = (element.getAttribute('entries') ?? []) as Entry[];
  const nav = contentsOf(entries, element.getAttribute('levels') as string);
  Object.assign(nav.attributes, tagAttributesOf(element.getAttribute(OTHER_ATTRIBUTES)), {
    ...nav.attributes,
  });
  return create(nav) as ViewElement;
}

export class ContentsElement extends Plugin {
  static get pluginName() {
    return 'RteContentsElement' as const;
  }

  init(): void {
    const { model, conversion, data, plugins } = this.editor;
    const attributes = ['levels', 'entries', OTHER_ATTRIBUTES];
    model.schema.register(CONTENTS, { inheritAllFrom: '$blockObject', allowAttributes: attributes });
    conversion.for('dataDowncast').elementToElement({
      model: { name: CONTENTS, attributes },
      view: (element, { writer }) => viewOf(element, writer),
    });
    conversion.for('editingDowncast').elementToElement({
      model: { name: CONTENTS, attributes },
      view: (element, { writer }) => toWidget(viewOf(element, writer), writer),
    });
    data.upcastDispatcher.on<UpcastElementEvent>(
      'element:nav',
      (event, upcast, api) => {
        const { viewItem: nav } = upcast;
        const levels = nav.getAttribute('role') === CONTENTS_ROLE && nav.getAttribute(CONTENTS_LEVELS);
        // With anything but its list, such as a title, it stays ordinary content, so that nothing in it is hidden.
        const isOnlyList = [...nav.getChildren()].every(
          (child) => child.is('element', 'ol') || child.is('element', 'ul'),
        );
        if (!levels || !isOnlyList || !api.consumable.test(nav, { name: true })) return;
        const element = api.writer.createElement(CONTENTS, { levels, entries: entriesIn(nav, -1) });
        if (!api.safeInsert(element, upcast.modelCursor)) return;
        api.consumable.consume(nav, { name: true, attributes: ['role', CONTENTS_LEVELS] });
        const others = plugins.get('DataFilter').processViewAttributes(nav, api);
        if (others) api.writer.setAttribute(OTHER_ATTRIBUTES, others, element);
        api.updateConversionResult(element, upcast);
        event.stop();
      },
      { priority: 'high' },
    );
  }
}
