import type { Batch, Editor, ModelElement } from 'ckeditor5';
import type { DocumentListener } from '../../edits/document/tracked-range.js';
import { type DocumentOperation, afterChanges, onOperation, touchedBy } from '../operations.js';
import type { ModelTrackedRange } from './tracked-range.js';

/** Typing and formatting affect the block they happen in. Anything that moves blocks may affect any hold. */
function movesBlocks(operation: DocumentOperation, editor: Editor): boolean {
  if ('splitPosition' in operation || 'graveyardPosition' in operation) return true;
  const places =
    'sourcePosition' in operation
      ? [operation.sourcePosition, operation.targetPosition]
      : 'nodes' in operation
        ? [operation.position]
        : [];
  const { schema, document } = editor.model;
  const inText = places.filter(({ parent }) => parent !== document.graveyard);
  return !inText.length
    ? places.length > 0
    : inText.some(({ parent }) => !schema.checkChild(parent as ModelElement, '$text'));
}

/** Tells the listener what happened to the document, each time the model has settled. */
export function reportChanges(editor: Editor, listener: DocumentListener): void {
  let touched = new Set<ModelElement>();
  let affectsAll = false;
  let isReplaced = false;
  // Holds back reports, or a redone suggestion would count as outdated for a moment.
  let isReverting = false;

  const report = () => {
    if (isReverting || !(touched.size || isReplaced)) return;
    const [elements, all, replaced] = [touched, affectsAll, isReplaced];
    [touched, affectsAll, isReplaced] = [new Set(), false, false];
    if (replaced) listener.replaced();
    else listener.edited((range) => all || (range as ModelTrackedRange).isIn(elements));
  };
  onOperation(editor.model, (operation) => {
    for (const element of touchedBy(operation)) touched.add(element);
    affectsAll ||= movesBlocks(operation, editor);
  });
  editor.data.on(
    'set',
    () => {
      listener.replacing();
      isReplaced = true;
    },
    { priority: 'high' },
  );
  afterChanges(editor.model, report);

  // An undo or redo has a batch of its own, which the next redo or undo names.
  const originals = new WeakMap<Batch, Batch>();
  for (const name of ['undo', 'redo']) {
    const command = editor.commands.get(name);
    command?.on(
      'execute',
      () => {
        const { batch } = (command as unknown as { _stack: { batch: Batch }[] })._stack.at(-1) ?? {};
        isReverting = command.isEnabled;
        if (isReverting && batch) listener.reverting(originals.get(batch) ?? batch);
      },
      { priority: 'highest' },
    );
    command?.on('revert', (_event, reverted: Batch, reverting: Batch) => {
      const step = originals.get(reverted) ?? reverted;
      originals.set(reverting, step);
      isReverting = false;
      listener.reverted(step, name === 'undo');
      report();
    });
  }
}
