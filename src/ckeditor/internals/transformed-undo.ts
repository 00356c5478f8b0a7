import {
  type Batch,
  type Model,
  NoOperation,
  type Operation,
  Plugin,
  RenameOperation,
  transformOperationSets,
} from 'ckeditor5';
import type { RevertingCommand } from './exact-undo.js';

/** Whether an operation renames an element of the document that has the name which it expects. */
const renamesInDocument = ({ position, oldName }: RenameOperation) =>
  position.root.rootName !== '$graveyard' && !!position.nodeAfter?.is('element', oldName);

/**
 * Reverts a batch as CKEditor's undo does, by transforming the inverse of each operation against all later ones, but
 * without the stray renames that this makes.
 *
 * CKEditor compares the paths of a rename and a split without their roots. So the rename of a block that was removed
 * for a while, as an empty line is by a rule or a table of contents, is repeated for its neighbour among the removed
 * nodes. That changes the wrong block, or throws in the middle of the undo, after which nothing can be redone.
 */
function revertByTransforming(model: Model, batch: Batch, reverting: Batch): void {
  const { document } = model;
  for (const undone of batch.operations.filter((each) => each.isDocumentOperation).reverse()) {
    const later = document.history.getOperations(undone.baseVersion! + 1);
    const options = { useRelations: true, document, padWithNoOps: false, forceWeakRemove: true };
    const { operationsA } = transformOperationSets([undone.getReversed()], [...later], options);
    operationsA.forEach((inverse, at) => {
      const isStray = at > 0 && inverse instanceof RenameOperation && !renamesInDocument(inverse);
      const isLocked = !!inverse.affectedSelectable && !model.canEditAt(inverse.affectedSelectable);
      const operation: Operation = isStray || isLocked ? new NoOperation(inverse.baseVersion) : inverse;
      reverting.addOperation(operation);
      model.applyOperation(operation);
      document.history.setOperationAsUndone(undone, operation);
    });
  }
}

export class TransformedUndo extends Plugin {
  static get pluginName() {
    return 'RteTransformedUndo' as const;
  }

  afterInit(): void {
    const { commands, model } = this.editor;
    for (const name of ['undo', 'redo']) {
      const command = commands.get(name) as RevertingCommand | undefined;
      if (!command) continue;
      command._undo = (batch, reverting) => {
        command.createdBatches.add(reverting);
        revertByTransforming(model, batch, reverting);
      };
    }
  }
}
