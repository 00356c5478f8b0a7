import type { Editor, ModelRange, ModelWriter, ViewDowncastWriter } from 'ckeditor5';
import type { Drawing } from '../../edits/changes/kind.js';

/** A drawing at its place in the model. */
export interface PlacedDrawing extends Omit<Drawing, 'parent' | 'from' | 'to'> {
  range: ModelRange;
}

const classOf = (look: Drawing['look']) =>
  look === 'blocks' ? 'rte-added rte-added--blocks' : `rte-${look}`;

/** Puts drawings in the text. It uses only markers outside the undo stack, and only in the editing view. */
export class Markers {
  readonly #names = new Map<string, string[]>();
  readonly #drawings = new Map<string, Omit<PlacedDrawing, 'range'> & { id: string }>();
  #count = 0;

  constructor(private readonly editor: Editor) {
    const editing = editor.conversion.for('editingDowncast');
    editing.markerToHighlight({
      model: 'rteHighlight',
      view: ({ markerName }) => {
        const { look = 'commented', id = '' } = this.#drawings.get(markerName) ?? {};
        return {
          classes: classOf(look),
          attributes: { 'data-suggestion': id, role: look === 'removed' ? 'deletion' : 'mark' },
        };
      },
    });
    editing.markerToElement({
      model: 'rteText',
      view: ({ markerName }, { writer }) => this.#textElement(markerName, writer),
    });
  }

  /** The suggestions that are drawn. */
  ids(): string[] {
    return [...this.#names.keys()];
  }

  has(id: string): boolean {
    return this.#names.has(id);
  }

  rangesOf(id: string): ModelRange[] {
    return (this.#names.get(id) ?? []).flatMap(
      (name) => this.editor.model.markers.get(name)?.getRange() ?? [],
    );
  }

  /** Replaces what is drawn for each suggestion. */
  set(changes: [id: string, drawings: PlacedDrawing[]][]): void {
    if (!changes.length) return;
    this.editor.model.enqueueChange({ isUndoable: false }, (writer) => {
      for (const [id, drawings] of changes) {
        this.#erase(writer, id);
        const names = drawings.map(({ range, ...drawing }) => {
          const name = `${drawing.lines ? 'rteText' : 'rteHighlight'}:${++this.#count}`;
          this.#drawings.set(name, { ...drawing, id });
          writer.addMarker(name, { range, usingOperation: false, affectsData: false });
          return name;
        });
        if (names.length) this.#names.set(id, names);
      }
    });
  }

  #erase(writer: ModelWriter, id: string): void {
    for (const name of this.#names.get(id) ?? []) {
      if (this.editor.model.markers.has(name)) writer.removeMarker(name);
      this.#drawings.delete(name);
    }
    this.#names.delete(id);
  }

  #textElement(markerName: string, writer: ViewDowncastWriter) {
    const { look = 'added', id = '', lines = [] } = this.#drawings.get(markerName) ?? {};
    const attributes = { class: classOf(look), 'data-suggestion': id, contenteditable: 'false', dir: 'auto' };
    return writer.createUIElement(look === 'removed' ? 'del' : 'ins', attributes, function (page) {
      const element = this.toDomElement(page);
      const asLine = (line: string) =>
        Object.assign(page.createElement('span'), { textContent: line, dir: 'auto' });
      element.append(...(look === 'blocks' ? lines.map(asLine) : lines));
      return element;
    });
  }
}
