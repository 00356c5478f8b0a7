import type {
  AttributeOperation,
  Batch,
  InsertOperation,
  MergeOperation,
  Model,
  ModelElement,
  MoveOperation,
  Operation,
  RenameOperation,
  SplitOperation,
} from 'ckeditor5';

export type DocumentOperation =
  | AttributeOperation
  | InsertOperation
  | MergeOperation
  | MoveOperation
  | RenameOperation
  | SplitOperation;

/** The batches in which suggest mode shows the writer's suggestions again. They are no undo steps. */
export const replayedBatches = new WeakSet<Batch>();

/** For a batch that swaps two stretches of text, the words of the one that it has moved. A diff cannot tell which. */
export const movedWords = new WeakMap<Batch, string>();

/** Calls `listener` before each operation on the document. If it returns a function, that runs after the operation. */
export function onOperation(
  model: Model,
  listener: (operation: DocumentOperation) => (() => void) | void,
): void {
  let afterwards: (() => void) | void;
  model.on(
    'applyOperation',
    (_event, [operation]: [Operation]) => {
      afterwards = operation.isDocumentOperation ? listener(operation as DocumentOperation) : undefined;
    },
    { priority: 'high' },
  );
  model.on('applyOperation', () => afterwards?.(), { priority: 'low' });
}

/** The elements whose name, attributes or children an operation is about to change. */
export function touchedBy(operation: DocumentOperation): ModelElement[] {
  const nodes = [];
  if ('range' in operation)
    nodes.push(operation.range.start.parent, ...operation.range.getItems({ shallow: true }));
  if ('position' in operation) nodes.push(operation.position.parent);
  if ('newName' in operation) nodes.push(operation.position.nodeAfter);
  if ('sourcePosition' in operation)
    nodes.push(operation.sourcePosition.parent, operation.targetPosition.parent);
  if ('splitPosition' in operation)
    nodes.push(operation.splitPosition.parent, operation.graveyardPosition?.nodeAfter);
  return nodes.filter((node): node is ModelElement => node?.is('element') ?? false);
}
