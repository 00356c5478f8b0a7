// Draws and edits equations. This folder loads when a document first has one, or the writer asks for one.

import {
  IconPencil,
  type ModelElement,
  Plugin,
  type ViewDocumentEnterEvent,
  type ViewDowncastWriter,
  WidgetToolbarRepository,
  isWidget,
  toWidget,
} from 'ckeditor5';
import { EQUATION } from '../../edits/document/equations.js';
import { equationAsText, isDisplayed } from '../../html/mathml.js';
import { BESIDE, BLOCK_BOX, INLINE_BOX } from '../markdown/box-model.js';
import { mediaOf } from '../media/host.js';
import { toolbarButton } from '../media/toolbar-item.js';
import { adoptLateStyles } from '../styles.js';
import { EquationCommand } from './command.js';
import { drawEquation } from './draw.js';
import css from './equations.css';
import { labelOf, reasonFor } from './labels.js';
import { asEquation, latexOf, selectedEquation, shownFormOf } from './model.js';

const EDIT = 'editEquation';
/** A screen reader says this many characters of the LaTeX when an equation is selected. */
const MOST_SPOKEN = 200;

export class EquationEditing extends Plugin {
  readonly latexOf = latexOf;

  static get pluginName() {
    return 'RteEquationEditing' as const;
  }

  init(): void {
    const { editor } = this;
    const { model, editing, conversion } = editor;
    // The editor's own elements are not in the page yet if its first document has an equation.
    adoptLateStyles(editor.config.get('ui.overlayContainer') as Element, css);
    editor.commands.add('equation', new EquationCommand(editor));
    for (const name of [EQUATION, INLINE_BOX, BLOCK_BOX])
      conversion.for('editingDowncast').elementToElement({
        model: name,
        converterPriority: 'high',
        view: (element, { writer }) => (asEquation(element) ? this.#draw(element, writer) : null),
      });
    const present = [...model.createRangeIn(model.document.getRoot()!).getItems()].filter(asEquation);
    model.change(() => present.forEach((equation) => editing.reconvertItem(equation)));
    this.#offerEditing();
  }

  #draw(element: ModelElement, writer: ViewDowncastWriter) {
    const { editor } = this;
    const { mathml, problem } = shownFormOf(element);
    const reason = problem && reasonFor(editor, problem);
    const content = writer.createRawElement('span', { dir: 'ltr' }, (dom) =>
      dom.append(drawEquation(mathml)),
    );
    const view = writer.createContainerElement(
      element.name === BLOCK_BOX ? 'div' : 'span',
      {
        class: `rte-equation${isDisplayed(mathml) ? ' rte-equation--display' : ''}`,
        ...(reason && { title: reason }),
      },
      content,
    );
    const spoken = equationAsText(mathml)
      .replace(/^\$+|\$+$/g, '')
      .slice(0, MOST_SPOKEN);
    return toWidget(view, writer, {
      label: `${mediaOf(editor).t('equation')}: ${spoken} ${reason ?? ''}`.trim(),
    });
  }

  #offerEditing(): void {
    const { editor } = this;
    const label = labelOf(editor, 'equation.edit');
    const mayEdit = () => !!selectedEquation(editor) && editor.commands.get('equation')!.isEnabled;
    const edit = () => void editor.execute('equation');
    editor.ui.componentFactory.add(EDIT, () => {
      const button = toolbarButton(editor, { label, icon: IconPencil, command: 'equation', press: edit });
      button.set({ withText: true, tooltip: false });
      return button;
    });
    editor.plugins.get(WidgetToolbarRepository).register(EDIT, {
      ariaLabel: label,
      items: [EDIT],
      getRelatedElement: (selection) => (mayEdit() ? selection.getSelectedElement() : null),
    });
    editor.accessibility.addKeystrokeInfos({
      categoryId: 'contentEditing',
      keystrokes: [{ label, keystroke: 'Enter' }],
    });
    this.listenTo<ViewDocumentEnterEvent>(
      editor.editing.view.document,
      'enter',
      (event, data) => {
        // With the caret before or after a block, Enter starts a paragraph there.
        if (!mayEdit() || data.isSoft || editor.model.document.selection.hasAttribute(BESIDE)) return;
        data.preventDefault();
        event.stop();
        edit();
      },
      { context: isWidget, priority: 'high' },
    );
    editor.ui.getEditableElement()!.addEventListener('dblclick', ({ target }) => {
      if ((target as Element).closest('.rte-equation') && mayEdit()) edit();
    });
  }
}
