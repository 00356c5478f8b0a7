import {
  type ModelElement,
  type ModelPosition,
  Plugin,
  type ViewDocumentDeleteEvent,
  type ViewDocumentEnterEvent,
} from 'ckeditor5';

/** General HTML Support holds a footnote's definition as this element, since it is a `<div>`. */
export const FOOTNOTE_ELEMENT = 'htmlDiv';

const footnoteAt = (position: ModelPosition) => position.findAncestor(FOOTNOTE_ELEMENT);

/** What the keys do at the edges of a footnote's definition. */
export class MarkdownFootnotes extends Plugin {
  static get pluginName() {
    return 'RteMarkdownFootnotes' as const;
  }

  init(): void {
    this.#leaveByEnter();
    this.#keepApart();
  }

  /** Enter in an empty last paragraph leaves the footnote, as it leaves a quote. */
  #leaveByEnter(): void {
    const { model, editing } = this.editor;
    this.listenTo<ViewDocumentEnterEvent>(
      editing.view.document,
      'enter',
      (event, data) => {
        const caret = model.document.selection.focus!;
        const [block, footnote] = [caret.parent as ModelElement, footnoteAt(caret)];
        const isSpare =
          block.isEmpty && block.previousSibling && !block.nextSibling && !block.hasAttribute('listItemId');
        if (data.isSoft || !isSpare || block.parent !== footnote || !model.canEditAt(caret)) return;
        model.change((writer) => {
          writer.move(writer.createRangeOn(block), footnote!, 'after');
          writer.setSelection(block, 0);
        });
        data.preventDefault();
        event.stop();
      },
      { context: 'div' },
    );
  }

  /** Backspace and Delete step over a footnote's edge. Joining the text on its two sides would drop the label. */
  #keepApart(): void {
    const { model, editing } = this.editor;
    this.listenTo<ViewDocumentDeleteEvent>(
      editing.view.document,
      'delete',
      (event, data) => {
        const { isCollapsed, focus } = model.document.selection;
        const [block, isForward] = [focus!.parent as ModelElement, data.direction === 'forward'];
        if (!isCollapsed || block.isEmpty || !(isForward ? focus!.isAtEnd : focus!.isAtStart)) return;
        const edge = model.createPositionAt(block, isForward ? 'after' : 'before');
        const next = model.schema.getNearestSelectionRange(edge, data.direction);
        if (!next?.isCollapsed || footnoteAt(next.start) === footnoteAt(focus!)) return;
        model.change((writer) => writer.setSelection(next));
        data.preventDefault();
        event.stop();
      },
      { context: '$capture' },
    );
  }
}
