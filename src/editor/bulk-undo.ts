import {
  type Batch,
  InsertOperation,
  MergeOperation,
  type Model,
  MoveOperation,
  type Operation,
  Plugin,
  SplitOperation,
  transformOperationSets,
} from 'ckeditor5';
import { onOperation } from './operations.js';

/** Below this many operations, CKEditor's own way takes no noticeable time. */
const MANY = 60;

interface RevertingCommand {
  createdBatches: WeakSet<Batch>;
  _undo(batch: Batch, reverting: Batch): void;
}

/**
 * CKEditor undoes each operation of a batch by transforming it against all that came later, the rest of the batch
 * included, so undoing a thousand accepted suggestions takes half a minute. In reverse order, exact inverses need no
 * transforming among themselves. CKEditor's own are not exact: they put what was inserted at the start of the
 * graveyard, which shifts all that the earlier operations must fetch from there. Ours put it behind.
 */
export class BulkUndo extends Plugin {
  static get pluginName() {
    return 'RteBulkUndo' as const;
  }

  readonly #graveyardSizes = new WeakMap<Operation, number>();
  /** For the first operation of a batch that was undone at once: how many operations cancel out from there. */
  readonly #cancelled = new WeakMap<Operation, number>();

  afterInit(): void {
    const { model, commands } = this.editor;
    onOperation(
      model,
      (operation) => void this.#graveyardSizes.set(operation, model.document.graveyard.maxOffset),
    );
    for (const name of ['undo', 'redo']) {
      const command = commands.get(name) as RevertingCommand | undefined;
      if (!command) continue;
      const stock = command._undo.bind(command);
      command._undo = (batch, reverting) => {
        const operations = batch.operations.filter((operation) => operation.isDocumentOperation);
        const isUnbroken = operations.every(({ baseVersion }, at) => baseVersion === batch.baseVersion! + at);
        if (operations.length < MANY || !isUnbroken) return stock(batch, reverting);
        command.createdBatches.add(reverting);
        this.#revert(model, operations, reverting);
      };
    }
  }

  #revert(model: Model, operations: Operation[], reverting: Batch): void {
    const { document } = model;
    const originals = new Map(
      operations.toReversed().map((operation) => [this.#inverseOf(operation), operation]),
    );
    const next = operations.at(-1)!.baseVersion! + 1;
    const since = document.history.getOperations(next);
    const later = this.#withoutCancelled(since);
    const { operationsA: inverses, originalOperations } = transformOperationSets(
      [...originals.keys()],
      later,
      {
        document,
        useRelations: true,
        padWithNoOps: false,
        forceWeakRemove: true,
      },
    );
    for (const inverse of inverses) {
      inverse.baseVersion = document.version;
      reverting.addOperation(inverse);
      model.applyOperation(inverse);
      document.history.setOperationAsUndone(
        originals.get(originalOperations.get(inverse) ?? inverse)!,
        inverse,
      );
    }
    if (!later.length)
      this.#cancelled.set(operations[0]!, operations.length + since.length + inverses.length);
  }

  #withoutCancelled(operations: Operation[]): Operation[] {
    const kept: Operation[] = [];
    for (let at = 0; at < operations.length;) {
      const cancelled = this.#cancelled.get(operations[at]!);
      if (!cancelled) kept.push(operations[at]!);
      at += cancelled ?? 1;
    }
    return kept;
  }

  #inverseOf(operation: Operation): Operation {
    const { model } = this.editor;
    const behind = model.createPositionFromPath(model.document.graveyard, [
      this.#graveyardSizes.get(operation)!,
    ]);
    if (operation instanceof InsertOperation)
      return new MoveOperation(operation.position, operation.howMany, behind, 0);
    if (!(operation instanceof SplitOperation)) return operation.getReversed();
    const { moveTargetPosition, howMany, splitPosition, graveyardPosition } = operation;
    return new MergeOperation(moveTargetPosition, howMany, splitPosition, graveyardPosition ?? behind, 0);
  }
}
