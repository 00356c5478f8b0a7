// What cannot be edited as rich text, such as front matter or raw HTML, is a labelled box in the editor.

import {
  Command,
  IconPencil,
  type ModelElement,
  Plugin,
  type ViewDocumentEnterEvent,
  type ViewDowncastWriter,
  Widget,
  WidgetToolbarRepository,
  isWidget,
  priorities,
  toWidget,
} from 'ckeditor5';
import { BOX, BOX_SOURCE } from '../../source/markdown/attributes.js';
import { toolbarButton } from '../media/toolbar-item.js';
import { BESIDE, BLOCK_BOX, INLINE_BOX, isBox, kindOf, sourceOf, stepPastBox } from './box-model.js';
import { labelOf } from './labels.js';
import { openSourceDialog } from './source-dialog.js';

const EDIT = 'editMarkdownSource';
/** A screen reader says this many characters of the source when the box is selected. */
const MOST_SPOKEN = 200;

class EditSource extends Command {
  override refresh(): void {
    const selected = this.editor.model.document.selection.getSelectedElement();
    // An equation has a dialog of its own.
    this.isEnabled = isBox(selected) && kindOf(selected) !== 'math';
  }

  override execute(): void {
    openSourceDialog(this.editor, this.editor.model.document.selection.getSelectedElement()!);
  }
}

/** What a box shows of its source. It leaves out the delimiters that its look already stands for. */
function shownTextOf(box: ModelElement): string {
  const source = sourceOf(box);
  if (kindOf(box) === 'front-matter') return source.replace(/^.*\n|\n?.*$/g, '');
  return kindOf(box) === 'footnote' ? source.replace(/^\[\^|\]$/g, '') : source;
}

export class MarkdownBoxes extends Plugin {
  static get pluginName() {
    return 'RteMarkdownBoxes' as const;
  }

  static get requires() {
    return [Widget, WidgetToolbarRepository];
  }

  init(): void {
    this.#define(BLOCK_BOX, 'div', '$blockObject');
    this.#define(INLINE_BOX, 'span', '$inlineObject');
    // An inline box has no content, so the spaces on its two sides would otherwise count as one.
    this.editor.data.htmlProcessor.domConverter.registerInlineObjectMatcher({
      name: 'span',
      attributes: [BOX],
    });
    this.#offerEditing();
    this.#startInText();
    this.#typeBeside();
  }

  afterInit(): void {
    const { editor } = this;
    const label = labelOf(editor, 'editSource');
    editor.ui.componentFactory.add(EDIT, () => {
      const press = () => void editor.execute(EDIT);
      const button = toolbarButton(editor, { label, icon: IconPencil, command: EDIT, press });
      button.set({ withText: true, tooltip: false });
      return button;
    });
    editor.plugins.get(WidgetToolbarRepository).register(EDIT, {
      ariaLabel: label,
      items: [EDIT],
      getRelatedElement(selection) {
        const box = editor.commands.get(EDIT)!.isEnabled ? selection.getSelectedElement() : null;
        // A footnote's mark has a toolbar of its own, which includes this button.
        return box?.getAttribute('data-kind') === 'footnote' ? null : box;
      },
    });
  }

  #define(name: string, tag: string, parent: string): void {
    const { model, conversion } = this.editor;
    const attributes = ['kind', 'source'];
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
    conversion.for('dataDowncast').elementToElement({
      model: { name, attributes },
      view: (box, { writer }) =>
        writer.createRawElement(tag, {
          [BOX]: kindOf(box),
          [BOX_SOURCE]: box.getAttribute('source') as string,
        }),
    });
    conversion.for('editingDowncast').elementToElement({
      model: { name, attributes },
      view: (box, { writer }) => this.#draw(box, tag, writer),
    });
  }

  #draw(box: ModelElement, tag: string, writer: ViewDowncastWriter) {
    const [kind, text] = [kindOf(box), shownTextOf(box)];
    const label = labelOf(this.editor, kind);
    const source = writer.createRawElement('span', { dir: 'ltr' }, (dom) => (dom.textContent = text));
    const attributes =
      tag === 'div' ? { class: 'rte-md-box', 'data-label': label } : { class: 'rte-md-chip', title: label };
    const view = writer.createContainerElement(tag, { ...attributes, 'data-kind': kind }, source);
    return toWidget(view, writer, { label: `${label}: ${text.slice(0, MOST_SPOKEN)}` });
  }

  #offerEditing(): void {
    const { editor } = this;
    const command = new EditSource(editor);
    editor.commands.add(EDIT, command);
    editor.accessibility.addKeystrokeInfos({
      categoryId: 'contentEditing',
      keystrokes: [{ label: labelOf(editor, 'editSource'), keystroke: 'Enter' }],
    });
    this.listenTo<ViewDocumentEnterEvent>(
      editor.editing.view.document,
      'enter',
      (event, data) => {
        // With the caret before or after the box, Enter starts a paragraph there.
        const isBeside = editor.model.document.selection.hasAttribute(BESIDE);
        if (!command.isEnabled || data.isSoft || isBeside) return;
        data.preventDefault();
        event.stop();
        command.execute();
      },
      { context: isWidget, priority: 'high' },
    );
    editor.ui.once('ready', () =>
      editor.ui.getEditableElement()!.addEventListener('dblclick', ({ target }) => {
        if ((target as Element).closest('.rte-md-box, .rte-md-chip')) command.execute();
      }),
    );
  }

  /** Backspace or Delete next to a block box selects it, so a writer often types on one without meaning to. */
  #typeBeside(): void {
    const { model, editing, commands } = this.editor;
    const { selection } = model.document;
    const stepAside = () => {
      const isOnBox = selection.getSelectedElement()?.name === BLOCK_BOX && !selection.hasAttribute(BESIDE);
      if (isOnBox && commands.get('insertText')!.isEnabled) stepPastBox(model);
    };
    // CKEditor starts a paragraph at such a caret, for a composition at the highest priority.
    for (const name of ['insertText', 'compositionstart'])
      this.listenTo(editing.view.document, name, stepAside, { priority: priorities.highest + 1 });
  }

  /** CKEditor starts with the first block selected. If that is a box, the first key would replace it. */
  #startInText(): void {
    const { model, editing } = this.editor;
    const { selection } = model.document;
    const leaveBox = () => {
      const box = selection.getSelectedElement();
      if (selection.hasOwnRange || !isBox(box)) return;
      const rest = model.createRange(model.createPositionAfter(box), model.createPositionAt(box.root, 'end'));
      for (const { nextPosition } of rest)
        if (model.schema.checkChild(nextPosition, '$text'))
          return model.change((writer) => writer.setSelection(nextPosition));
    };
    this.listenTo(editing.view.document, 'focus', leaveBox, { priority: 'high' });
    this.listenTo(this.editor.data, 'set', () => editing.view.document.isFocused && leaveBox(), {
      priority: 'lowest',
    });
  }
}
