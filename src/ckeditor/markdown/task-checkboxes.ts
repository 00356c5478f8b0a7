// Draws the checkbox of each task. It is only in the editing view, beside the item's first paragraph.

import {
  type Editor,
  type ModelElement,
  type ViewDocumentArrowKeyEvent,
  type ViewElement,
  getLocalizedArrowKeyCodeDirection,
} from 'ckeditor5';
import { ITEM_KEY } from '../content/html-attributes.js';
import { labelOf } from './labels.js';
import { setTask, startsItem, taskOf } from './task-model.js';

const CHECKBOX = 'rte-md-check';

const hasCheckbox = (block: ModelElement) => !!taskOf(block) && startsItem(block);

/** Moves the caret between a task and the block before it. A browser would stop at the checkbox. */
function stepOverCheckboxes({ model, editing, locale }: Editor): void {
  editing.view.document.on<ViewDocumentArrowKeyEvent>(
    'arrowKey',
    (event, data) => {
      const { isCollapsed, focus } = model.document.selection;
      const side = getLocalizedArrowKeyCodeDirection(data.keyCode, locale.contentLanguageDirection);
      const isForward = side === 'right';
      const isAtEdge = isForward ? focus!.isAtEnd : side === 'left' && focus!.isAtStart;
      if (!isCollapsed || data.shiftKey || !isAtEdge) return;
      const block = focus!.parent as ModelElement;
      const edge = model.createPositionAt(block, isForward ? 'after' : 'before');
      const next = model.schema.getNearestSelectionRange(edge, isForward ? 'forward' : 'backward');
      if (!next || !hasCheckbox(isForward ? (next.start.parent as ModelElement) : block)) return;
      model.change((writer) => writer.setSelection(next));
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
      const attributes = { class: CHECKBOX, type: 'checkbox', tabindex: '-1', 'aria-label': label };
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
      const before = viewElement.previousSibling;
      if (hasCheckbox(modelElement) === (!!before?.is('uiElement') && before.hasClass(CHECKBOX))) return;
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
}
