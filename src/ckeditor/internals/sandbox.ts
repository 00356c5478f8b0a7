import {
  type Batch,
  type Command,
  type Editor,
  type EventInfo,
  InsertOperation,
  type MergeOperation,
  type Model,
  type MoveOperation,
  NoOperation,
  type Operation,
  SplitOperation,
  priorities,
} from 'ckeditor5';

/** The undo stack and the redo stack. */
export type UndoStacks = { batch: Batch }[][];

interface UndoOrRedo extends Command {
  _stack: UndoStacks[number];
  addBatch(batch: Batch): void;
}

interface TypingBuffer {
  _batch: Batch | null;
  _size: number;
}

/** For each model, the document versions that belong to sandboxes which have ended, and whether each is the last. */
const hidden = new WeakMap<Model, Map<number, boolean>>();

/**
 * Hides the operations between two document versions from undo. CKEditor transforms a step that it undoes against
 * every later operation, but a sandbox has left every position as it was, so its operations must have no effect. One
 * no-op stays in their place, because undo takes the next version number from the last operation that it sees.
 */
function hideFromUndo(model: Model, from: number, to: number): void {
  const isPatched = hidden.has(model);
  const [versions, { history }] = [hidden.get(model) ?? new Map<number, boolean>(), model.document];
  for (let version = from; version < to; version++) versions.set(version, version === to - 1);
  if (isPatched) return;
  const stock = history.getOperations.bind(history);
  hidden.set(model, versions);
  history.getOperations = (...given) =>
    stock(...given).flatMap((operation) => {
      const isLast = versions.get(operation.baseVersion!);
      return isLast === undefined ? operation : isLast ? new NoOperation(operation.baseVersion) : [];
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

const typingBuffersOf = ({ commands }: Editor) =>
  ['insertText', 'delete', 'deleteForward'].flatMap(
    (name) => (commands.get(name) as { buffer?: TypingBuffer } | undefined)?.buffer ?? [],
  );

/** Returns a function that makes the next key add to the undo step to which it would add now. */
export function holdTypingSteps(editor: Editor): () => void {
  const held = typingBuffersOf(editor).map((buffer) => ({
    buffer,
    _batch: buffer._batch,
    _size: buffer._size,
  }));
  return () => held.forEach(({ buffer, ...state }) => Object.assign(buffer, state));
}

/**
 * Starts a sandbox: a period in which edits are temporary and have their own undo and redo stacks. The returned
 * function ends it, by inverting every operation since the start, so that the document has the very same nodes again,
 * and by restoring the earlier stacks. CKEditor has no public way to do either.
 *
 * That function returns the sandbox's stacks, which a later sandbox may take over as `stacks`. The operations of their
 * steps have been taken back, so undo and redo leave such a step to `revert`.
 */
export function startSandbox(
  editor: Editor,
  stacks: UndoStacks | undefined,
  revert: (step: Batch, reverting: Batch) => void,
): () => UndoStacks {
  const { model, commands } = editor;
  const from = model.document.version;
  const reverting = ['undo', 'redo'].flatMap((name) => (commands.get(name) as UndoOrRedo | undefined) ?? []);
  const swap = (next: UndoStacks) => {
    // The next key starts a new undo step. Otherwise typing would add to a step on the other side of the sandbox.
    for (const buffer of typingBuffersOf(editor)) Object.assign(buffer, { _batch: null, _size: 0 });
    return reverting.map((command, at) => {
      const old = command._stack;
      command._stack = next[at] ?? [];
      command.refresh();
      return old;
    });
  };
  const earlier = swap(stacks ?? []);
  const revertEarlierStep = (event: EventInfo) => {
    const command = event.source as UndoOrRedo;
    const step = command._stack.at(-1)?.batch;
    if (!step || !command.isEnabled || (step.baseVersion ?? -1) >= from) return;
    event.stop();
    const opposite = model.createBatch();
    command._stack.pop();
    reverting.find((other) => other !== command)!.addBatch(opposite);
    command.refresh();
    revert(step, opposite);
  };
  // The priority puts this before the listeners that expect CKEditor to revert the step.
  for (const command of reverting)
    command.on('execute', revertEarlierStep, { priority: priorities.highest + 1 });
  return () => {
    for (const command of reverting) command.off('execute', revertEarlierStep);
    model.enqueueChange({ isUndoable: false }, ({ batch }: { batch: Batch }) => {
      for (const operation of model.document.history.getOperations(from).toReversed()) {
        const inverse = inverseOf(operation, model);
        batch.addOperation(inverse);
        model.applyOperation(inverse);
      }
      if (model.document.version > from) hideFromUndo(model, from, model.document.version);
    });
    return swap(earlier);
  };
}
