import {
  type Batch,
  type Editor,
  InsertOperation,
  type MergeOperation,
  type Model,
  type MoveOperation,
  NoOperation,
  type Operation,
  SplitOperation,
} from 'ckeditor5';

interface UndoOrRedo {
  _stack: unknown[];
  refresh(): void;
}

/** For each model, the ranges of document versions that belong to sandboxes which have ended. */
const hidden = new WeakMap<Model, [from: number, to: number][]>();

/**
 * Hides the operations between two document versions from undo. CKEditor transforms a step that it undoes against
 * every later operation, but a sandbox has left every position as it was, so its operations must have no effect. One
 * no-op stays in their place, because undo takes the next version number from the last operation that it sees.
 */
function hideFromUndo(model: Model, from: number, to: number): void {
  if (hidden.get(model)?.push([from, to])) return;
  const [spans, { history }] = [[[from, to]] as [number, number][], model.document];
  const stock = history.getOperations.bind(history);
  hidden.set(model, spans);
  history.getOperations = (...given) =>
    stock(...given).flatMap((operation) => {
      const version = operation.baseVersion!;
      const end = spans.find(([start, end]) => start <= version && version < end)?.[1];
      return end === undefined ? operation : version === end - 1 ? new NoOperation(version) : [];
    });
}

/**
 * The operation that takes `operation` back. It puts the nodes that it removes at the end of the graveyard, CKEditor's
 * root for removed nodes, because earlier undo steps refer to the nodes already there by their offsets.
 */
function inverseOf(operation: Operation, model: Model): Operation {
  const inverse = operation.getReversed();
  const end = () => model.createPositionAt(model.document.graveyard, 'end');
  if (operation instanceof InsertOperation) (inverse as MoveOperation).targetPosition = end();
  if (operation instanceof SplitOperation)
    (inverse as MergeOperation).graveyardPosition = operation.graveyardPosition?.clone() ?? end();
  inverse.baseVersion = model.document.version;
  return inverse;
}

/** Makes the next key start a new undo step. Otherwise typing would add to a step on the other side of the sandbox. */
function endTypingStep({ commands }: Editor): void {
  for (const name of ['insertText', 'delete', 'deleteForward'])
    (commands.get(name) as { buffer?: { _reset(ignoreLock: boolean): void } } | undefined)?.buffer?._reset(
      true,
    );
}

/**
 * Starts a sandbox: a period in which edits are temporary and have their own undo and redo stacks. The returned
 * function ends it, by inverting every operation since the start, so that the document has the very same nodes again,
 * and by restoring the earlier stacks. CKEditor has no public way to do either.
 */
export function startSandbox(editor: Editor): () => void {
  const { model, commands } = editor;
  const from = model.document.version;
  const reverting = ['undo', 'redo'].flatMap((name) => (commands.get(name) as UndoOrRedo | undefined) ?? []);
  const swap = (stacks: unknown[][]) => {
    endTypingStep(editor);
    return reverting.map((command, at) => {
      const old = command._stack;
      command._stack = stacks[at] ?? [];
      command.refresh();
      return old;
    });
  };
  const earlier = swap([]);
  return () => {
    model.enqueueChange({ isUndoable: false }, ({ batch }: { batch: Batch }) => {
      for (const operation of model.document.history.getOperations(from).toReversed()) {
        const inverse = inverseOf(operation, model);
        batch.addOperation(inverse);
        model.applyOperation(inverse);
      }
      if (model.document.version > from) hideFromUndo(model, from, model.document.version);
    });
    swap(earlier);
  };
}
