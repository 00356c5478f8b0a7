import type { Batch, Editor, ModelElement, ModelRange } from 'ckeditor5';
import { type BlockRange, isBlank } from '../../edits/document/block.js';
import type {
  Capture,
  DocumentListener,
  TrackedRange,
  LiveDocument,
  OpenStructures,
  LiveChange,
  Preview,
  Reading,
  UndoStep,
} from '../../edits/document/tracked-range.js';
import { passagesOf, plainText, proseOf } from '../../edits/document/passage.js';
import type { Translate } from '../../i18n/index.js';
import { RteError } from '../../protocol/errors.js';
import { reportCrash } from '../crashes.js';
import { ExactUndo } from '../internals/exact-undo.js';
import { applyChange } from './writer.js';
import { SuggestionBalloon } from '../previews/balloon.js';
import { BlockReader } from '../../edits/document/block-reader.js';
import { reportChanges } from './change-reports.js';
import { insertAtCaret } from './insert-at-caret.js';
import { Previews } from '../previews/previews.js';
import { readHtml } from '../../edits/reply/new-blocks.js';
import { SelectionMark } from '../previews/selection-mark.js';
import { ModelTrackedRange } from './tracked-range.js';
import { Tracker } from './tracker.js';

interface ModelReading extends Reading {
  version: number;
  keys: ModelElement[];
}

/** A running CKEditor, as the toolkit sees it. */
export class EditorDocument implements LiveDocument {
  readonly #tracker: Tracker;
  readonly #reader: BlockReader;
  readonly #previews: Previews;
  readonly #selectionMark: SelectionMark;
  #reading: ModelReading | undefined;
  #balloon: SuggestionBalloon | undefined;

  constructor(
    private readonly editor: Editor,
    private readonly t: Translate,
  ) {
    this.#tracker = new Tracker(editor.model);
    this.#reader = new BlockReader(editor.model);
    this.#previews = new Previews(editor, this.#reader);
    this.#selectionMark = new SelectionMark(editor);
  }

  /** While the source view is open, an edit to the model would be overwritten. */
  get isReadOnly(): boolean {
    const { plugins } = this.editor;
    return (
      this.editor.isReadOnly ||
      (plugins.has('SourceEditing') && plugins.get('SourceEditing').isSourceEditingMode)
    );
  }

  get hasSelection(): boolean {
    const { selection } = this.editor.model.document;
    if (selection.isCollapsed || !selection.hasOwnRange) return false;
    for (const range of selection.getRanges()) {
      for (const item of range.getItems()) if (item.is('$textProxy') && !isBlank(item.data)) return true;
    }
    return false;
  }

  listen(listener: DocumentListener): void {
    this.#balloon = new SuggestionBalloon(this.editor, this.#previews, this.t, listener);
    reportChanges(this.editor, listener);
  }

  capture(): Capture {
    const { model } = this.editor;
    const { keys: elements, blocks } = this.read();
    const end = model.document.selection.getLastPosition()!;
    const holdOn = (element: ModelElement) =>
      new ModelTrackedRange(this.#tracker, this.#reader, [
        { parent: element, home: element, index: 0, offset: 0, length: element.maxOffset },
      ]);
    const isReached = (element: ModelElement) => !model.createPositionAt(element, 0).isAfter(end);
    const direct = elements.indexOf(end.parent as ModelElement);
    return {
      blocks,
      ranges: elements.map(holdOn),
      keys: elements,
      selection: this.#selectedRanges(elements),
      caret: direct >= 0 ? direct : Math.max(0, elements.findLastIndex(isReached)),
    };
  }

  selectionHtml(): string {
    const { model, data } = this.editor;
    const { selection } = model.document;
    if (selection.isCollapsed) return '';
    return data.stringify(model.getSelectedContent(selection), { skipListItemIds: true });
  }

  textOf(scope: 'selection' | 'document'): string {
    if (scope === 'selection' && this.editor.model.document.selection.isCollapsed) return '';
    const { keys: elements, blocks } = this.read();
    return plainText(
      scope === 'selection' ? passagesOf(blocks, this.#selectedRanges(elements)) : proseOf(blocks),
    );
  }

  areNeighbours(first: TrackedRange, second: TrackedRange): boolean {
    const [a, b] = [(first as ModelTrackedRange).locate(), (second as ModelTrackedRange).locate()];
    if (!a || !b || a.key.nextSibling !== b.key) return false;
    return isBlank(a.block.text.slice(a.to) + b.block.text.slice(0, b.from));
  }

  positionOf(range: TrackedRange): number[] | undefined {
    const location = (range as ModelTrackedRange).locateLoosely();
    return location && [...location.key.getPath(), location.from];
  }

  newUndoStep(): UndoStep {
    return this.editor.plugins.get(ExactUndo).createBatch();
  }

  transact(step: UndoStep, work: () => void): void {
    let isMidEdit = false;
    try {
      this.editor.model.enqueueChange(step as Batch, () => {
        isMidEdit = true;
        work();
        isMidEdit = false;
      });
    } catch (thrown) {
      reportCrash(this.editor, { error: thrown as Error, isMidEdit });
      const outcome = isMidEdit ? 'nothing was changed' : 'the edit was made';
      throw new RteError('editor-crashed', `The editor crashed, and ${outcome}.`, { cause: thrown });
    }
  }

  revert(direction: 'undo' | 'redo'): void {
    if (this.editor.commands.get(direction)?.isEnabled) this.editor.execute(direction);
  }

  apply(placed: LiveChange): void {
    this.editor.model.change((writer) => applyChange(this.editor, writer, placed));
  }

  insertAtCaret(html: string): void {
    insertAtCaret(this.editor, html);
  }

  select(ranges: TrackedRange[]): void {
    const [first, last] = [ranges[0], ranges.at(-1)].map((range) => (range as ModelTrackedRange).locateLoosely()!);
    this.editor.model.change((writer) => {
      const [start, end] = [
        writer.createPositionAt(first!.key, first!.from),
        writer.createPositionAt(last!.key, last!.to),
      ];
      writer.setSelection(writer.createRange(start, end));
    });
  }

  show(previews: Preview[]): void {
    this.#previews.show(previews);
  }

  hide(ids: string[]): void {
    this.#previews.hide(ids);
  }

  reveal(id: string, focus: boolean): void {
    this.#balloon?.reveal(id, focus);
  }

  step(direction: 1 | -1): void {
    this.#balloon?.step(direction);
  }

  markSelection(isOn: boolean): void {
    this.#selectionMark.toggle(isOn);
  }

  readHtml(html: string, open: OpenStructures) {
    return readHtml(this.editor, this.#reader, html, open);
  }

  imageSources(): Set<string> {
    const { model } = this.editor;
    const items = [...model.createRangeIn(model.document.getRoot()!).getItems()];
    return new Set(
      items.map((item) => item.getAttribute('src')).filter((source) => typeof source === 'string'),
    );
  }

  read(): ModelReading {
    const { document } = this.editor.model;
    if (this.#reading?.version !== document.version) {
      const elements = [...this.#reader.elementsIn(document.getRoot()!)];
      const blocks = elements.map((element) => this.#reader.read(element));
      this.#reading = { version: document.version, keys: elements, blocks };
    }
    return this.#reading;
  }

  #selectedRanges(elements: ModelElement[]): BlockRange[] {
    const { model } = this.editor;
    const ranges = [...model.document.selection.getRanges()].filter((range) => !range.isCollapsed);
    // With no selection of its own, CKEditor selects a table or image that starts the document.
    if (!ranges.length || !model.document.selection.hasOwnRange) return [];
    return elements.flatMap((element, block) => {
      const content = model.createRangeIn(element);
      const shared = ranges
        .map((range) => range.getIntersection(content))
        .find((range): range is ModelRange => !!range);
      const depth = content.start.path.length - 1;
      return shared ? [{ block, from: shared.start.path[depth]!, to: shared.end.path[depth]! }] : [];
    });
  }
}
