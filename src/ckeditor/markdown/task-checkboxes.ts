// Draws the checkbox of each task. It is only in the editing view, beside the item's first paragraph.

import {
  type Editor,
  type MapperViewToModelPositionEvent,
  type ModelElement,
  type ViewDocumentArrowKeyEvent,
  type ViewElement,
  type ViewNode,
  getLocalizedArrowKeyCodeDirection,
} from 'ckeditor5';
import { ITEM_KEY } from '../content/html-attributes.js';
import { labelOf } from './labels.js';
import { setTask, startsItem, taskOf } from './task-model.js';

const CHECKBOX = 'rte-md-check';

const hasCheckbox = (block: ModelElement) => !!taskOf(block) && startsItem(block);

const isCheckbox = (node: ViewNode | null) => !!node?.is('uiElement') && node.hasClass(CHECKBOX);

/** A browser may put the caret beside a checkbox, as on Home. CKEditor would take that for the end of the block before. */
function mapCaretToText({ model, editing }: Editor): void {
  editing.mapper.on<MapperViewToModelPositionEvent>('viewToModelPosition', (_event, data) => {
    if (!data.viewPosition.parent.is('attributeElement', 'li')) return;
    const text = [data.viewPosition.nodeAfter, data.viewPosition.nodeBefore].find(isCheckbox)?.nextSibling;
    const block = text?.is('element') && editing.mapper.toModelElement(text);
    if (block) data.modelPosition = model.createPositionAt(block, 0);
  });
}

/** Moves the caret between a task and the block before it. A browser would stop at the checkbox. */
function stepOverCheckboxes({ model, editing, locale }: Editor): void {
  editing.view.document.on<ViewDocumentArrowKeyEvent>(
    'arrowKey',
    (event, data) => {
      const { isCollapsed, focus } = model.document.selection;
      const side = getLocalizedArrowKeyCodeDirection(data.keyCode, locale.contentLanguageDirection);
      const isForward = side === 'right';
      const isAtEdge = isForward ? focus!.isAtEnd : side === 'left' && focus!.isAtStart;
      if (!(isCollapsed || data.shiftKey) || !isAtEdge || focus!.parent.is('rootElement')) return;
      const block = focus!.parent as ModelElement;
      const edge = model.createPositionAt(block, isForward ? 'after' : 'before');
      const next = model.schema.getNearestSelectionRange(edge, isForward ? 'forward' : 'backward');
      if (!next || !hasCheckbox(isForward ? (next.start.parent as ModelElement) : block)) return;
      model.change((writer) =>
        data.shiftKey ? writer.setSelectionFocus(next.start) : writer.setSelection(next),
      );
      data.preventDefault();
      event.stop();
    },
    { context: '$text' },
  );
}

export function drawCheckboxes(editor: Editor): void {
  const { model, plugins } = editor;
  const lists = plugins.get('ListEditing');
  const label = labelOf(editor, 'taskDone');
  lists.registerDowncastStrategy({
    scope: 'itemMarker',
    attributeName: ITEM_KEY,
    createElement(writer, block, { dataPipeline } = {}) {
      if (dataPipeline || !taskOf(block)) return null;
      // If the checkbox counted as editable, the up and down keys would stop at it.
      const attributes = {
        class: CHECKBOX,
        contenteditable: 'false',
        type: 'checkbox',
        tabindex: '-1',
        'aria-label': label,
      };
      return writer.createUIElement('input', attributes, function (document) {
        const box = this.toDomElement(document) as HTMLInputElement;
        Object.assign(box, { defaultChecked: taskOf(block) === 'done', disabled: editor.isReadOnly });
        // A press leaves the caret and the focus where they are, so that it does not open a phone's keyboard.
        box.addEventListener('mousedown', (event) => (event.preventDefault(), event.stopPropagation()));
        box.addEventListener('click', (event) => {
          if (!model.canEditAt(model.createPositionAt(block, 0))) return event.preventDefault();
          model.change((writer) => setTask(writer, block, taskOf(block) === 'done' ? 'open' : 'done'));
        });
        return box;
      });
    },
  });
  // A block that has become the first of its item, or no longer is, must be drawn again.
  lists.on(
    'checkElement',
    (event, { modelElement, viewElement }: { modelElement: ModelElement; viewElement: ViewElement }) => {
      if (hasCheckbox(modelElement) === isCheckbox(viewElement.previousSibling)) return;
      event.return = true;
      event.stop();
    },
  );
  editor.on('change:isReadOnly', () => {
    for (const box of editor.ui.getEditableElement()?.querySelectorAll<HTMLInputElement>(`.${CHECKBOX}`) ??
      [])
      box.disabled = editor.isReadOnly;
  });
  stepOverCheckboxes(editor);
  mapCaretToText(editor);
}
