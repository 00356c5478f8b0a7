import type { DowncastAddMarkerEvent, Editor, ModelRange, ModelWriter, ViewDowncastWriter } from 'ckeditor5';
import type { Drawing } from '../../edits/changes/kind.js';
import { type Translate, summaryText } from '../../i18n/index.js';

/** A drawing whose range has been resolved to a place in the model. */
export interface PlacedDrawing extends Omit<Drawing, 'parent' | 'from' | 'to'> {
  range: ModelRange;
  /** The hue that stands for the suggestion's author. */
  hue?: number;
}

/** The group of the markers that show text which is not in the model. */
export const GHOSTS = 'rteText';

/** Matches the elements of those markers. A highlighted widget has the same attributes, but is in the model. */
export const GHOST_SELECTOR = '[data-suggestion][contenteditable="false"]:not(.ck-widget)';

const CLASSES: Partial<Record<Drawing['look'], string>> = {
  blocks: 'rte-added rte-added--blocks',
  arriving: 'rte-added rte-added--blocks rte-arriving',
};
const TAGS: Partial<Record<Drawing['look'], string>> = {
  removed: 'del',
  label: 'span',
  row: 'tr',
  cell: 'td',
  cut: 'span',
};
/** For the looks that draw each line as an element of its own, the tag of that element. */
const LINE_TAGS: Partial<Record<Drawing['look'], string>> = { blocks: 'span', arriving: 'span', row: 'td' };

const ROLES: Partial<Record<Drawing['look'], string>> = { removed: 'deletion', typed: 'insertion' };

const dataOf = (id: string, hue?: number) => ({
  'data-suggestion': id,
  ...(hue !== undefined && { 'data-hue': String(hue) }),
});

const classOf = (look: Drawing['look']) => CLASSES[look] ?? `rte-${look}`;

/** Puts drawings in the text. It uses only markers outside the undo stack, and only in the editing view. */
export class Markers {
  readonly #names = new Map<string, string[]>();
  readonly #drawings = new Map<string, Omit<PlacedDrawing, 'range'> & { id: string }>();
  #count = 0;

  constructor(
    private readonly editor: Editor,
    private readonly t: Translate,
  ) {
    const editing = editor.conversion.for('editingDowncast');
    editing.markerToHighlight({
      model: 'rteHighlight',
      view: ({ markerName }) => {
        const { look = 'commented', id = '', traits = [], hue } = this.#drawings.get(markerName) ?? {};
        return {
          classes: [classOf(look), ...traits.map((trait) => `rte-as-${trait}`)],
          attributes: { ...dataOf(id, hue), role: ROLES[look] ?? 'mark' },
        };
      },
    });
    editing.markerToElement({
      model: GHOSTS,
      view: ({ markerName }, { writer }) => this.#textElement(markerName, writer),
    });
    // CKEditor maps a position between rows to a place outside `<thead>` and `<tbody>`, so a previewed row is put next
    // to a neighbouring row.
    editor.editing.downcastDispatcher.on<DowncastAddMarkerEvent>(
      `addMarker:${GHOSTS}`,
      (event, { markerName, markerRange }, { mapper, writer, consumable }) => {
        if (this.#drawings.get(markerName)?.look !== 'row') return;
        event.stop();
        const { nodeBefore, nodeAfter } = markerRange.start;
        const neighbour = [nodeAfter, nodeBefore].find((node) => node?.is('element', 'tableRow'));
        const row = neighbour?.is('element') && mapper.toViewElement(neighbour);
        if (!row || !consumable.consume(markerRange, event.name)) return;
        const element = this.#textElement(markerName, writer);
        const beside = writer.createPositionAt(row, neighbour === nodeAfter ? 'before' : 'after');
        writer.insert(
          beside.getLastMatchingPosition(({ item }) => item.is('uiElement')),
          element,
        );
        mapper.bindElementToMarker(element, markerName);
      },
      { priority: 'high' },
    );
  }

  /** The ids of the suggestions that are drawn. */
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

  /** Replaces the drawings of each given suggestion. With `isNow`, that is part of the model change in progress. */
  set(changes: [id: string, drawings: PlacedDrawing[]][], isNow: boolean): void {
    if (!changes.length) return;
    const work = (writer: ModelWriter) => {
      for (const [id, drawings] of changes) {
        this.#erase(writer, id);
        const names = drawings.map(({ range, ...drawing }) => {
          const name = `${drawing.lines ? GHOSTS : 'rteHighlight'}:${++this.#count}`;
          this.#drawings.set(name, { ...drawing, id });
          writer.addMarker(name, { range, usingOperation: false, affectsData: false });
          return name;
        });
        if (names.length) this.#names.set(id, names);
      }
    };
    if (isNow) this.editor.model.change(work);
    else this.editor.model.enqueueChange({ isUndoable: false }, work);
  }

  #erase(writer: ModelWriter, id: string): void {
    for (const name of this.#names.get(id) ?? []) {
      if (this.editor.model.markers.has(name)) writer.removeMarker(name);
      this.#drawings.delete(name);
    }
    this.#names.delete(id);
  }

  #textElement(markerName: string, writer: ViewDowncastWriter) {
    const { look = 'added', id = '', lines = [], traits, hue } = this.#drawings.get(markerName) ?? {};
    const isGone = traits?.includes('gone');
    const classes = `${classOf(look)}${isGone ? ' rte-gone' : ''}`;
    const attributes = { class: classes, ...dataOf(id, hue), contenteditable: 'false', dir: 'auto' };
    const texts = lines.map((line) => (typeof line === 'string' ? line : summaryText(this.t, line)));
    // Among new blocks, a sentence such as "Add an image" must not look like words that will be inserted.
    const isLabel = (at: number) => look === 'blocks' && !isGone && typeof lines[at] !== 'string';
    const tag = LINE_TAGS[look];
    return writer.createUIElement(TAGS[look] ?? (isGone ? 'del' : 'ins'), attributes, function (page) {
      const element = this.toDomElement(page);
      // A row takes the direction of its table.
      if (look === 'row') element.removeAttribute('dir');
      element.append(
        ...texts.map((textContent, at) => {
          const properties = { textContent, dir: 'auto', ...(isLabel(at) && { className: 'rte-label' }) };
          return tag ? Object.assign(page.createElement(tag), properties) : textContent;
        }),
      );
      return element;
    });
  }
}
