import { type Editor, ModelLiveRange, type ModelPosition, type ModelRange } from 'ckeditor5';
import { caretAfterEdits, putCaretAt } from './caret.js';

const GROUP = 'rteAsked';

/** The boxes on screen around some ranges. */
function boxesOf({ editing: { view, mapper } }: Editor, ranges: ModelRange[]): DOMRect[] {
  return ranges.map((range) => {
    const inDom = view.domConverter.viewRangeToDom(mapper.toViewRange(range));
    const box = inDom.getBoundingClientRect();
    // A caret in an empty block has no box of its own.
    const { startContainer: node } = inDom;
    return box.height ? box : (node instanceof Element ? node : node.parentElement!).getBoundingClientRect();
  });
}

/** A selection that follows its words through later edits, wherever the writer goes meanwhile. */
class Bookmark {
  readonly #ranges: ModelLiveRange[];

  constructor(private readonly editor: Editor) {
    const { selection } = editor.model.document;
    this.#ranges = Array.from(selection.getRanges(), (range) => ModelLiveRange.fromRange(range));
  }

  /** The ranges whose words have not been deleted. */
  get ranges(): ModelRange[] {
    const root = this.editor.model.document.getRoot();
    return this.#ranges.filter((range) => range.root === root).map((range) => range.toRange());
  }

  get isSelected(): boolean {
    const selected = [...this.editor.model.document.selection.getRanges()];
    const { ranges } = this;
    return ranges.length === selected.length && ranges.every((range, at) => range.isEqual(selected[at]!));
  }

  touches(position: ModelPosition): boolean {
    return this.ranges.some(({ start, end }) => !position.isBefore(start) && !position.isAfter(end));
  }

  whileSelected<Result>(work: () => Result): Result {
    if (this.isSelected) return work();
    const { model } = this.editor;
    const before = model.createSelection(model.document.selection);
    const { ranges } = this;
    model.change((writer) => writer.setSelection(ranges.length ? ranges : before.focus));
    try {
      return work();
    } finally {
      model.change((writer) => writer.setSelection(before));
    }
  }

  release(): void {
    for (const range of this.#ranges.splice(0)) range.detach();
  }
}

/** Implements `WriterSelection` of ai/host.ts for CKEditor. */
export class EditorSelection {
  #highlighted: Bookmark | undefined;

  constructor(private readonly editor: Editor) {
    editor.conversion
      .for('editingDowncast')
      .markerToHighlight({ model: GROUP, view: { classes: ['rte-scope', 'rte-asked'] } });
  }

  bookmark(): Bookmark {
    return new Bookmark(this.editor);
  }

  highlight(bookmark: Bookmark | undefined): void {
    if (bookmark === this.#highlighted) return;
    this.#highlighted = bookmark;
    const { model } = this.editor;
    model.enqueueChange({ isUndoable: false }, (writer) => {
      for (const marker of [...model.markers.getMarkersGroup(GROUP)]) writer.removeMarker(marker);
      for (const [at, range] of bookmark?.ranges.entries() ?? [])
        if (!range.isCollapsed) writer.addMarker(`${GROUP}:${at}`, { range, usingOperation: false });
    });
  }

  boxes(bookmark?: Bookmark): DOMRect[] {
    return boxesOf(this.editor, bookmark?.ranges ?? [...this.editor.model.document.selection.getRanges()]);
  }

  beforeEdits(): (place: object | 'edits' | 'edits-in-view') => void {
    const { editor } = this;
    const moveCaret = caretAfterEdits(editor);
    return (place) => {
      if (editor.state !== 'ready') return;
      const { selection } = editor.model.document;
      const own = selection.hasOwnRange ? selection.getLastPosition()! : undefined;
      // A result may apply itself, or take its time, while the writer is typing somewhere else.
      const isInText = editor.ui.getEditableElement()!.matches(':focus-within');
      if (own && isInText && !(place instanceof Bookmark && place.touches(own))) return;
      // Even if nothing was applied, the next key must not replace the words that are still selected.
      if (own) putCaretAt(editor, own);
      moveCaret(place instanceof Bookmark ? place.ranges.at(-1)?.end : undefined);
      if (!own || place !== 'edits-in-view') return;
      const [caret, text] = [this.boxes()[0]!, editor.ui.getEditableElement()!.getBoundingClientRect()];
      const isInView = caret.bottom > Math.max(0, text.top) && caret.top < Math.min(innerHeight, text.bottom);
      if (!isInView) putCaretAt(editor, own);
    };
  }
}
