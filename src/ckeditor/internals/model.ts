import {
  type Editor,
  type Model,
  ModelDocumentFragment,
  ModelElement,
  type ModelNode,
  ModelText,
  ModelWriter,
} from 'ckeditor5';

/**
 * Calls `listener` once the model has settled: outside every change block, where it may make changes of its own.
 * The public `change` event fires inside the last block.
 */
export function afterChanges(model: Model, listener: () => void): void {
  model.on('_afterChanges', listener, { priority: 'lowest' });
}

/** A copy to convert to HTML. The public way to clone needs a change block, which would set off every post-fixer. */
export function copyOf(elements: ModelElement[]): ModelDocumentFragment {
  return new ModelDocumentFragment(elements.map((element) => element._clone(true)));
}

/** A copy of the whole document, outside it. */
export function copyOfRoot(root: ModelElement): ModelElement {
  return new ModelElement(
    root.name,
    {},
    Array.from(root.getChildren(), (child) => child._clone(true)),
  );
}

export function htmlOf({ data }: Editor, element: ModelElement): string {
  return data.stringify(copyOf([element]), { skipListItemIds: true });
}

/** The same, but an element for which `textFor` has a text holds just a paragraph with that. */
export function copyWith(
  elements: ModelElement[],
  textFor: (element: ModelElement) => string | undefined,
): ModelDocumentFragment {
  const copy = (node: ModelNode): ModelNode => {
    if (!node.is('element')) return node._clone();
    const text = textFor(node);
    const children = text
      ? [new ModelElement('paragraph', {}, new ModelText(text))]
      : Array.from(node.getChildren(), copy);
    return new ModelElement(node.name, node.getAttributes(), children);
  };
  return new ModelDocumentFragment(elements.map(copy));
}

/**
 * Runs `work`, which may build nodes outside the document, in a change block that nobody hears of. A real one would
 * tell every listener that the model has settled, or add its operations to the writer's undo step.
 */
export function aside<Result>(model: Model, work: () => Result): Result {
  const state = model as unknown as { _pendingChanges: unknown[]; _currentWriter: ModelWriter | null };
  const { _pendingChanges, _currentWriter } = state;
  state._pendingChanges = [{}];
  state._currentWriter = new ModelWriter(model, model.createBatch());
  try {
    return work();
  } finally {
    Object.assign(state, { _pendingChanges, _currentWriter });
  }
}
