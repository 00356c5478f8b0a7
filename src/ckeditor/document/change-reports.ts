import type { Editor, ModelElement } from 'ckeditor5';
import type { DocumentListener } from '../../edits/open-document.js';
import { afterChanges } from '../internals/model.js';
import { onUndoAndRedo } from '../internals/undo-steps.js';
import { type DocumentOperation, onOperation, touchedBy } from '../operations.js';
import type { ModelTrackedRange } from './tracked-range.js';

/**
 * Whether an operation may add, remove or move whole blocks, which can affect any range. Typing and formatting
 * affect only the ranges in their own block.
 */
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

type EditListener = Pick<DocumentListener, 'edited' | 'replacing' | 'replaced' | 'reverting' | 'reverted'>;

/** Reports edits, undo, redo and replaced content to the listener, each time a change to the model is complete. */
export function reportChanges(editor: Editor, listener: EditListener): void {
  let touched = new Set<ModelElement>();
  let affectsAll = false;
  let isReplaced = false;
  // Edits are not reported until an undo or redo is complete, or a redone suggestion would briefly look
  // outdated.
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

  onUndoAndRedo(editor, {
    reverting(step) {
      isReverting = !!step;
      if (step) listener.reverting(step);
    },
    reverted(step, isUndone) {
      isReverting = false;
      listener.reverted(step, isUndone);
      report();
    },
  });
}
