// Loads a table of contents as one object. Its entries repeat the headings, so nobody edits, counts or proofreads them.
// The code that keeps them up to date loads on demand, from `numbering/`.

import {
  type ModelElement,
  Plugin,
  type UpcastElementEvent,
  type ViewDowncastWriter,
  type ViewElement,
  toWidget,
} from 'ckeditor5';
import { CONTENTS, htmlAttributesKey, tagAttributesOf } from '../../edits/document/general-html.js';
import { LIST_TAGS } from '../../html/blocks.js';
import { type Entry, contentsOf } from '../../html/contents.js';
import { CONTENTS_LEVELS, CONTENTS_ROLE } from '../../html/numbering-attributes.js';
import { writeHtml } from '../../html/serialise.js';
import { type HtmlElement, childrenOf, isElement, wordsIn } from '../../html/tree.js';
import { treeOf, viewOf } from '../paste/view-tree.js';

const OTHER_ATTRIBUTES = htmlAttributesKey('nav');

/** Every item is an entry, even one that two people's edits have left without a link, so that the next edit removes it. */
const entriesIn = (parent: HtmlElement, depth: number): Entry[] =>
  childrenOf(parent, 'ol', 'ul')
    .flatMap((list) => childrenOf(list, 'li'))
    .flatMap((item) => {
      const own = item.children.filter((child) => !isElement(child) || !LIST_TAGS.includes(child.name));
      const href = childrenOf(item, 'a')[0]?.attributes.href ?? '';
      return [{ depth, href, text: own.map(wordsIn).join('').trim() }, ...entriesIn(item, depth + 1)];
    });

function navOf(element: ModelElement): HtmlElement {
  const nav = contentsOf(
    (element.getAttribute('entries') ?? []) as Entry[],
    element.getAttribute('levels') as string,
  );
  const others = tagAttributesOf(element.getAttribute(OTHER_ATTRIBUTES));
  return { ...nav, attributes: { ...nav.attributes, ...others, ...nav.attributes } };
}

/** The list is one raw element, which is quick to draw again for each key in a heading. */
function widgetOf({ attributes, children }: HtmlElement, writer: ViewDowncastWriter): ViewElement {
  const list = writer.createRawElement('div', {}, (dom, converter) =>
    converter.setContentOf(dom, writeHtml(children)),
  );
  return toWidget(writer.createContainerElement('nav', attributes, list), writer);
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
      view: (element, { writer }) => viewOf(navOf(element), writer) as ViewElement,
    });
    conversion.for('editingDowncast').elementToElement({
      model: { name: CONTENTS, attributes },
      view: (element, { writer }) => widgetOf(navOf(element), writer),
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
        const element = api.writer.createElement(CONTENTS, { levels, entries: entriesIn(treeOf(nav), 0) });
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
