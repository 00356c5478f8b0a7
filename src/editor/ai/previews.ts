import type {
  Editor,
  ModelElement,
  ModelPosition,
  ModelRange,
  ModelWriter,
  ViewDowncastWriter,
} from 'ckeditor5';
import { BLOCK_BREAK, readable } from '../../edits/block.js';
import type { Insertion } from '../../edits/change.js';
import { blocksText } from '../../edits/diff-parts.js';
import type { Preview } from '../../edits/live-document.js';
import type { Suggestion } from '../../protocol/types.js';
import type { BlockReader } from './block-reader.js';
import { anchorOf, insertionPoint } from './insertion-point.js';
import type { Track } from './track.js';

/** One thing drawn in the text: a highlight over a range, or, with `lines`, text that is not in the model. */
interface Drawing {
  range: ModelRange;
  className: string;
  lines?: string[];
}

interface Shown {
  suggestion: Suggestion;
  change: Preview['change'];
  markers: string[];
}

const ROLES: Record<string, string> = { 'rte-removed': 'deletion', 'rte-commented': 'mark' };
const BLOCKS = 'rte-added rte-added--blocks';

/** Draws pending suggestions. It uses only markers outside the undo stack, and only in the editing view. */
export class Previews {
  readonly #shown = new Map<string, Shown>();
  readonly #drawings = new Map<string, Omit<Drawing, 'range'> & { id: string }>();
  #markerCount = 0;

  constructor(
    private readonly editor: Editor,
    private readonly reader: BlockReader,
  ) {
    const editing = editor.conversion.for('editingDowncast');
    editing.markerToHighlight({
      model: 'rteHighlight',
      view: ({ markerName }) => {
        const { className = '', id = '' } = this.#drawings.get(markerName) ?? {};
        return {
          classes: className,
          attributes: { 'data-suggestion': id, role: ROLES[className] ?? 'mark' },
        };
      },
    });
    editing.markerToElement({
      model: 'rteText',
      view: ({ markerName }, { writer }) => this.#textElement(markerName, writer),
    });
  }

  suggestion(id: string): Suggestion | undefined {
    return this.#shown.get(id)?.suggestion;
  }

  rangesOf(id: string): ModelRange[] {
    const names = this.#shown.get(id)?.markers ?? [];
    return names.flatMap((name) => this.editor.model.markers.get(name)?.getRange() ?? []);
  }

  /** In document order. */
  ids(): string[] {
    const starts = [...this.#shown.keys()].map((id) => ({ id, start: this.rangesOf(id)[0]!.start }));
    return starts
      .sort((a, b) => Number(a.start.isAfter(b.start)) - Number(a.start.isBefore(b.start)))
      .map(({ id }) => id);
  }

  /** The suggestion that touches a position. An edit wins over a comment around it. */
  at(position: ModelPosition): string | undefined {
    const touching = [...this.#shown].filter(([id]) =>
      this.rangesOf(id).some(({ start, end }) => !position.isBefore(start) && !position.isAfter(end)),
    );
    return (touching.find(([, { suggestion }]) => suggestion.kind === 'edit') ?? touching[0])?.[0];
  }

  show(previews: Preview[]): void {
    const stale = previews.flatMap((preview) => {
      const drawings = this.#drawingsOf(preview);
      const shown = this.#shown.get(preview.suggestion.id);
      const ranges = this.rangesOf(preview.suggestion.id);
      const isCurrent =
        shown?.change === preview.change &&
        ranges.length === drawings.length &&
        drawings.every(({ range }, at) => range.isEqual(ranges[at]!));
      if (shown) shown.suggestion = preview.suggestion;
      return isCurrent ? [] : [{ preview, drawings }];
    });
    if (!stale.length) return;
    this.#change((writer) => {
      for (const { preview, drawings } of stale) {
        const { suggestion, change } = preview;
        this.#erase(writer, suggestion.id);
        const markers = drawings.map(({ range, ...drawing }) => {
          const name = `${drawing.lines ? 'rteText' : 'rteHighlight'}:${++this.#markerCount}`;
          this.#drawings.set(name, { ...drawing, id: suggestion.id });
          writer.addMarker(name, { range, usingOperation: false, affectsData: false });
          return name;
        });
        if (markers.length) this.#shown.set(suggestion.id, { suggestion, change, markers });
      }
    });
  }

  hide(ids: string[]): void {
    if (ids.some((id) => this.#shown.has(id)))
      this.#change((writer) => ids.forEach((id) => this.#erase(writer, id)));
  }

  #change(work: (writer: ModelWriter) => void): void {
    this.editor.model.enqueueChange({ isUndoable: false }, work);
  }

  #erase(writer: ModelWriter, id: string): void {
    for (const name of this.#shown.get(id)?.markers ?? []) {
      if (this.editor.model.markers.has(name)) writer.removeMarker(name);
      this.#drawings.delete(name);
    }
    this.#shown.delete(id);
  }

  #range(element: ModelElement, from: number, to = from): ModelRange {
    const { model } = this.editor;
    return model.createRange(model.createPositionAt(element, from), model.createPositionAt(element, to));
  }

  #drawingsOf({ change, holds, suggestion }: Preview): Drawing[] {
    const tracks = holds as Track[];
    if (suggestion.kind === 'comment') {
      return tracks.flatMap((track) => {
        const { key, from = 0, to = 0 } = track.locateLoosely() ?? {};
        return key && to > from ? [{ range: this.#range(key, from, to), className: 'rte-commented' }] : [];
      });
    }
    const locations = tracks.map((track) => track.locate()!);
    const drawings: Drawing[] = [];
    for (const { span, from, to, text } of change.marks) {
      const { key, from: origin } = locations[span]!;
      const added = readable(text.replaceAll(BLOCK_BREAK, ' ¶\n'));
      if (to > from)
        drawings.push({ range: this.#range(key, origin + from, origin + to), className: 'rte-removed' });
      if (added)
        drawings.push({ range: this.#range(key, origin + to), className: 'rte-added', lines: [added] });
    }
    for (const edit of change.edits) {
      const location = locations[edit.span]!;
      if (edit.type === 'insert') drawings.push(this.#insertionDrawing(tracks[edit.span]!, edit));
      else if (edit.type === 'join') {
        drawings.push({
          range: this.#range(location.key, location.to),
          className: 'rte-removed',
          lines: ['¶'],
        });
      } else if (edit.type === 'reshape') {
        const sign = edit.shape.attributes.listItemId ? '•' : edit.shape.name.replace('heading', 'H');
        drawings.unshift({
          range: this.#range(location.key, 0),
          className: 'rte-added',
          lines: [`${sign} `],
        });
      }
    }
    // Only objects move: there are no words to strike or add.
    if (drawings.length) return drawings;
    return locations.map(({ key, from, to }) => ({
      range: this.#range(key, from, to),
      className: 'rte-commented',
    }));
  }

  /** Inside the neighbouring block where there is one: between list items, the view has no place for it. */
  #insertionDrawing(track: Track, edit: Insertion): Drawing {
    const { model } = this.editor;
    const point = insertionPoint(model, anchorOf(track, edit), edit);
    const neighbour = edit.side === 'after' ? point.nodeBefore : point.nodeAfter;
    const range =
      this.reader.holdsText(neighbour) && neighbour.name !== 'codeBlock'
        ? this.#range(neighbour, edit.side === 'after' ? neighbour.maxOffset : 0)
        : model.createRange(point);
    return { range, className: BLOCKS, lines: edit.blocks.map((block) => blocksText([block], true)) };
  }

  #textElement(markerName: string, writer: ViewDowncastWriter) {
    const { className = '', id = '', lines = [] } = this.#drawings.get(markerName) ?? {};
    const attributes = { class: className, 'data-suggestion': id, contenteditable: 'false', dir: 'auto' };
    return writer.createUIElement(className === 'rte-removed' ? 'del' : 'ins', attributes, function (page) {
      const element = this.toDomElement(page);
      const asLine = (line: string) =>
        Object.assign(page.createElement('span'), { textContent: line, dir: 'auto' });
      element.append(...(className === BLOCKS ? lines.map(asLine) : lines));
      return element;
    });
  }
}
