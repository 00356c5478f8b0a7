import type { Editor } from 'ckeditor5';

const GROUP = 'rteScope';

/** A browser shows one selection at a time, so the editor's is drawn with markers while the focus is elsewhere. */
export class SelectionMark {
  #isOn = false;

  constructor(private readonly editor: Editor) {
    editor.conversion
      .for('editingDowncast')
      .markerToHighlight({ model: GROUP, view: { classes: 'rte-scope' } });
    editor.editing.view.document.on('change:isFocused', () => this.#isOn && this.#draw());
  }

  toggle(isOn: boolean): void {
    if (isOn === this.#isOn) return;
    this.#isOn = isOn;
    this.#draw();
  }

  #draw(): void {
    const { model, editing } = this.editor;
    model.enqueueChange({ isUndoable: false }, (writer) => {
      for (const marker of [...model.markers.getMarkersGroup(GROUP)]) writer.removeMarker(marker);
      if (!this.#isOn || editing.view.document.isFocused) return;
      [...model.document.selection.getRanges()].forEach((range, at) => {
        if (!range.isCollapsed) writer.addMarker(`${GROUP}:${at}`, { range, usingOperation: false });
      });
    });
  }
}
