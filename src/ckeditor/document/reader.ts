import type { Editor, ModelElement, ModelRange } from 'ckeditor5';
import { type Block, type BlockRange, type Run, isBlank } from '../../edits/document/block.js';
import { BlockReader, textElementsIn } from '../../edits/document/block-reader.js';
import { passagesOf, plainText, proseOf } from '../../edits/document/passage.js';
import type { BlockList, Capture } from '../../edits/document/tracked-range.js';
import { type Schema, type TreeElement, holdsText, rootOf } from '../../edits/document/tree.js';
import type { TreeWriter } from '../../edits/document/tree-writer.js';
import type { DocumentReader } from '../../edits/open-document.js';
import type { Scope } from '../../protocol/types.js';
import { withoutScript } from '../content/no-script.js';
import { settleTables } from '../content/settled-tables.js';
import { copyOfRoot, htmlOf, inDetachedChange } from '../internals/model.js';
import { onOperation, touchedBy } from '../operations.js';
import { markdownOf } from '../value/markdown-of.js';
import { StoredHtml } from '../value/stored-html.js';
import { ModelTrackedRange } from './tracked-range.js';
import { Tracker } from './tracker.js';
import { treeWriter } from './writer.js';
import { asModel, asTree, schemaOf } from '../model-tree.js';

/** Reads CKEditor's model as a list of blocks, and creates tracked ranges in it. */
export class ModelReader implements DocumentReader {
  readonly schema: Schema;
  /** The original document, set while suggest mode's sandbox is open. `read()` and `capture()` then use it. */
  original: { list: BlockList; capture(): Capture } | undefined;
  readonly #tracker: Tracker;
  readonly #blocks: BlockReader;
  /** The blocks as they were last read. It is undefined once an edit has done more than change text within blocks. */
  #latest: BlockList | undefined;
  /** The blocks whose text has changed since then. */
  readonly #retyped = new Set<TreeElement>();

  constructor(private readonly editor: Editor) {
    const { model } = editor;
    this.schema = schemaOf(model);
    this.#tracker = new Tracker(model);
    this.#blocks = new BlockReader(this.schema);
    onOperation(model, (operation) => {
      const touched = touchedBy(operation).map(asTree);
      for (const element of touched) this.#blocks.forget(element);
      const isInText = (element: TreeElement) =>
        asModel(element) === model.document.graveyard ||
        (holdsText(element, this.schema) && !this.schema.allowsChild(element, 'paragraph'));
      const isRetyping = !!this.#latest && !('graveyardPosition' in operation) && touched.every(isInText);
      return () => {
        if (isRetyping) for (const element of touched) this.#retyped.add(element);
        else this.#latest = undefined;
      };
    });
  }

  get isSandboxed(): boolean {
    return !!this.original;
  }

  get markdown(): DocumentReader['markdown'] {
    return markdownOf(this.editor);
  }

  get hasSelection(): boolean {
    const { selection } = this.editor.model.document;
    if (selection.isCollapsed || !selection.hasOwnRange) return false;
    for (const range of selection.getRanges()) {
      for (const item of range.getItems()) if (item.is('$textProxy') && !isBlank(item.data)) return true;
    }
    return false;
  }

  read(): BlockList {
    return this.original?.list ?? this.readShown();
  }

  capture(): Capture {
    return this.original?.capture() ?? this.captureShown();
  }

  runsOf(element: TreeElement): Run[] {
    return this.#blocks.contentOf(element).runs;
  }

  readShown(): BlockList {
    if (!this.#latest) this.#latest = this.#blocks.readAll(asTree(this.editor.model.document.getRoot()!));
    else if (this.#retyped.size) {
      const { elements, blocks } = this.#latest;
      const readAgain = (element: TreeElement, at: number) =>
        this.#retyped.has(element) ? this.#blocks.read(element) : blocks[at]!;
      this.#latest = { elements, blocks: elements.map(readAgain) };
    }
    this.#retyped.clear();
    return this.#latest;
  }

  /** Captures what the editor shows. Unlike `capture()`, this includes the user's typing in suggest mode. */
  captureShown(): Capture & { ranges: ModelTrackedRange[] } {
    const { model } = this.editor;
    const list = this.readShown();
    const { selection } = model.document;
    const object = selection.hasOwnRange && selection.getSelectedElement();
    const elements = list.elements.map(asModel);
    const end = selection.getLastPosition()!;
    const isReached = (element: ModelElement) => !model.createPositionAt(element, 0).isAfter(end);
    const direct = elements.indexOf(end.parent as ModelElement);
    return {
      ...list,
      ranges: elements.map((element) => this.#rangeOver(element)),
      selection: this.#selectedRanges(),
      caret: direct >= 0 ? direct : Math.max(0, elements.findLastIndex(isReached)),
      ...(object && { object: asTree(object) }),
    };
  }

  blockOf(element: TreeElement): Block {
    return this.#blocks.read(element);
  }

  /** Captures only the given blocks of what the editor shows, with no selection. */
  captureSome(elements: TreeElement[]): Capture {
    return {
      elements,
      blocks: elements.map((element) => this.blockOf(element)),
      ranges: elements.map((element) => this.#rangeOver(asModel(element))),
      selection: [],
      caret: 0,
    };
  }

  #rangeOver(element: ModelElement): ModelTrackedRange {
    return new ModelTrackedRange(this.#tracker, this.#blocks, [
      { parent: element, lastBlock: element, index: 0, offset: 0, length: element.maxOffset },
    ]);
  }

  selectionHtml(): string {
    const { model, data, plugins } = this.editor;
    const { selection } = model.document;
    if (selection.isCollapsed) return '';
    // Selected table cells need a table around them to be valid HTML, which `getSelectionAsFragment()` adds.
    const cells = plugins.has('TableSelection')
      ? plugins.get('TableSelection').getSelectionAsFragment()
      : null;
    return data.stringify(cells ?? model.getSelectedContent(selection), { skipListItemIds: true });
  }

  textOf(scope: Scope): string {
    if (scope === 'selection' && this.editor.model.document.selection.isCollapsed) return '';
    const { blocks } = scope === 'selection' ? this.readShown() : this.read();
    return plainText(scope === 'selection' ? passagesOf(blocks, this.#selectedRanges()) : proseOf(blocks));
  }

  parse(html: string): TreeElement[] {
    return ([...this.editor.data.parse(html).getChildren()] as ModelElement[]).map(asTree);
  }

  toHtml(...elements: TreeElement[]): string {
    return htmlOf(this.editor, ...elements.map(asModel));
  }

  copy(): BlockList {
    const { blocks, elements } = this.read();
    const root = elements[0] && asTree(copyOfRoot(asModel(rootOf(elements[0]))));
    return { blocks, elements: root ? [...textElementsIn(root, this.schema)] : [] };
  }

  draft<Result>(work: (writer: TreeWriter) => Result): Result {
    const { editor } = this;
    return inDetachedChange(editor.model, () =>
      editor.model.change((writer) => {
        const parse = (html: string) => {
          const clean = withoutScript(html);
          const content = editor.plugins.get(StoredHtml).contentOf(this.markdown?.reduceHtml(clean) ?? clean);
          settleTables(content, writer);
          return ([...content.getChildren()] as ModelElement[]).map(asTree);
        };
        return work({ ...treeWriter(editor, writer), parse });
      }),
    );
  }

  imageSources(): Set<string> {
    const { model } = this.editor;
    const items = [...model.createRangeIn(model.document.getRoot()!).getItems()];
    return new Set(
      items.map((item) => item.getAttribute('src')).filter((source) => typeof source === 'string'),
    );
  }

  #selectedRanges(): BlockRange[] {
    const { model } = this.editor;
    const ranges = [...model.document.selection.getRanges()].filter((range) => !range.isCollapsed);
    // Before the user has selected anything, CKEditor's default selection may cover a table or image at the
    // start of the document. That does not count as a selection.
    if (!ranges.length || !model.document.selection.hasOwnRange) return [];
    return this.readShown().elements.flatMap((element, block) => {
      const content = model.createRangeIn(asModel(element));
      const shared = ranges
        .map((range) => range.getIntersection(content))
        .find((range): range is ModelRange => !!range);
      const depth = content.start.path.length - 1;
      return shared ? [{ block, from: shared.start.path[depth]!, to: shared.end.path[depth]! }] : [];
    });
  }
}
