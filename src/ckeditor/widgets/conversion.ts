import {
  type Editor,
  type ModelElement,
  type UpcastElementEvent,
  type ViewElement,
  toWidget,
} from 'ckeditor5';
import type { Stored } from './definition.js';

export const WIDGET = 'rteWidget';
export const STORED = 'rteWidgetHtml';

export const storedOf = (element: ModelElement) => element.getAttribute(STORED) as Stored;

/**
 * Whether a `<section>` stores a widget. It need not be a registered one, so that a widget which the page registers
 * later is neither lost nor edited as text.
 */
function isStoredWidget(section: ViewElement): boolean {
  const isBlank = [...section.getChildren()].every((child) => child.is('$text') && !child.data.trim());
  return isBlank && !!section.getAttribute('class');
}

export function convertWidgets(
  editor: Editor,
  { slotOf, labelOf }: { slotOf: (element: ModelElement) => Node; labelOf: (stored: Stored) => string },
): void {
  const { conversion, model } = editor;
  model.schema.register(WIDGET, { inheritAllFrom: '$blockObject', allowAttributes: [STORED] });

  editor.data.upcastDispatcher.on<UpcastElementEvent>(
    'element:section',
    (event, data, { consumable, writer, safeInsert, updateConversionResult }) => {
      const section = data.viewItem;
      if (!isStoredWidget(section) || !consumable.test(section, { name: true })) return;
      const element = writer.createElement(WIDGET, { [STORED]: Object.fromEntries(section.getAttributes()) });
      if (!safeInsert(element, data.modelCursor)) return;
      consumable.consume(section, { name: true });
      updateConversionResult(element, data);
      // The event is stopped, or General HTML Support would store a second copy of the attributes.
      event.stop();
    },
    { priority: 'high' },
  );

  conversion.for('dataDowncast').elementToElement({
    model: { name: WIDGET, attributes: [STORED] },
    view: (element, { writer }) => writer.createEmptyElement('section', storedOf(element)),
  });

  conversion.for('editingDowncast').elementToElement({
    model: WIDGET,
    view: (element, { writer }) => {
      const slot = slotOf(element);
      const content = writer.createRawElement('div', { 'data-cke-ignore-events': '' }, (dom) =>
        dom.append(slot),
      );
      const frame = writer.createContainerElement('div', { class: 'rte-widget' }, content);
      return toWidget(frame, writer, { label: () => labelOf(storedOf(element)), hasSelectionHandle: true });
    },
  });
}
