import { type Batch, type Editor, EmitterMixin, type ModelElement } from 'ckeditor5';
import { textElementsIn } from '../../edits/document/block-reader.js';
import { type TreeElement, comparePaths, holdsText } from '../../edits/document/tree.js';
import type { DocumentReader, ShownText, ShownTextListener } from '../../edits/open-document.js';
import type { ModelReader } from '../document/reader.js';
import { asModel, asTree } from '../model-tree.js';
import { isUndoneExactly } from '../internals/exact-undo.js';

export function openShownText(
  editor: Editor,
  reader: DocumentReader,
  listener: ShownTextListener,
): ShownText {
  const { model, editing } = editor;
  const { selection, differ } = model.document;
  const { schema } = reader;
  const events = new (EmitterMixin())();

  function changedBlocks(): TreeElement[] {
    return differ.getChanges().flatMap((change) => {
      if (change.type === 'attribute') return [];
      const { parent, offset } = change.position;
      const holder = asTree(parent as ModelElement);
      if (holdsText(holder, schema)) return [holder];
      const added = change.type === 'insert' ? parent.getChildAtOffset(offset) : null;
      if (!added?.is('element')) return [];
      const element = asTree(added);
      return [...(holdsText(element, schema) ? [element] : []), ...textElementsIn(element, schema)];
    });
  }

  events.listenTo(model.document, 'change:data', (_event, batch: Batch) => {
    // Loading a document and accepting suggestions do not count as the writer's typing.
    if (batch.isUndoable && !isUndoneExactly(batch)) listener.edited(changedBlocks());
  });
  events.listenTo(selection, 'change:range', () => listener.moved());
  events.listenTo(editing.view.document, 'blur', () => listener.blurred());

  return {
    get caret() {
      const { parent, offset } = selection.focus!;
      return selection.isCollapsed ? { parent: asTree(parent as ModelElement), offset } : undefined;
    },
    get isComposing() {
      return editing.view.document.isComposing;
    },
    present: (elements) =>
      [...elements]
        .filter((element) => asModel(element).root === model.document.getRoot())
        .sort((a, b) => comparePaths(a.getPath(), b.getPath())),
    blockOf: (element) => (reader as ModelReader).blockOf(element),
    capture: (elements) => (reader as ModelReader).captureSome(elements),
    close: () => events.stopListening(),
  };
}
