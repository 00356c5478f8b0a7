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

interface RevertingCommand {
  _stack: unknown[];
  refresh(): void;
}

/** The versions that each model went through in its interludes. */
const skipped = new WeakMap<Model, [from: number, to: number][]>();

/**
 * Undo transforms a step against all that came after it. An interlude leaves every position as it was, so it is
 * shown there as nothing. Its last version stays, since undo counts on from that.
 */
function skip(model: Model, from: number, to: number): void {
  if (skipped.get(model)?.push([from, to])) return;
  const [spans, { history }] = [[[from, to]] as [number, number][], model.document];
  const stock = history.getOperations.bind(history);
  skipped.set(model, spans);
  history.getOperations = (...given) =>
    stock(...given).flatMap((operation) => {
      const version = operation.baseVersion!;
      const end = spans.find(([start, end]) => start <= version && version < end)?.[1];
      return end === undefined ? operation : version === end - 1 ? new NoOperation(version) : [];
    });
}

/** What an operation made goes to the far end of the graveyard, so that all that was buried before stays in place. */
function inverseOf(operation: Operation, model: Model): Operation {
  const inverse = operation.getReversed();
  const end = () => model.createPositionAt(model.document.graveyard, 'end');
  if (operation instanceof InsertOperation) (inverse as MoveOperation).targetPosition = end();
  if (operation instanceof SplitOperation)
    (inverse as MergeOperation).graveyardPosition = operation.graveyardPosition?.clone() ?? end();
  inverse.baseVersion = model.document.version;
  return inverse;
}

/** Typing adds to its last undo step until something else is done. */
function endTypingStep({ commands }: Editor): void {
  for (const name of ['insertText', 'delete', 'deleteForward'])
    (commands.get(name) as { buffer?: { _reset(ignoreLock: boolean): void } } | undefined)?.buffer?._reset(
      true,
    );
}

/**
 * Starts a time of edits with an undo stack of their own. The function that it returns takes them all back, to the
 * very same nodes, and brings back the earlier stack. CKEditor has no public way to do either.
 */
export function startInterlude(editor: Editor): () => void {
  const { model, commands } = editor;
  const from = model.document.version;
  const reverting = ['undo', 'redo'].flatMap(
    (name) => (commands.get(name) as RevertingCommand | undefined) ?? [],
  );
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
      if (model.document.version > from) skip(model, from, model.document.version);
    });
    swap(earlier);
  };
}
