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
 * Calls `listener` after the outermost change block has ended, when it may make changes of its own. The public `change`
 * event is too early for that: it fires inside the last block.
 */
export function afterChanges(model: Model, listener: () => void): void {
  model.on('_afterChanges', listener, { priority: 'lowest' });
}

/**
 * Clones elements into a detached fragment. The public `cloneElement()` needs a change block, which runs every
 * post-fixer.
 */
function copyOf(elements: ModelElement[]): ModelDocumentFragment {
  return new ModelDocumentFragment(elements.map((element) => element._clone(true)));
}

/** Moves nodes from outside the document into a root of their own. The writer would make an operation for each. */
export function rootWith(nodes: ModelNode[]): ModelElement {
  return new ModelElement('$root', {}, nodes);
}

/** Clones the whole document, into an element that is not part of it. */
export function copyOfRoot(root: ModelElement): ModelElement {
  return new ModelElement(
    root.name,
    {},
    Array.from(root.getChildren(), (child) => child._clone(true)),
  );
}

export function htmlOf({ data }: Editor, ...elements: ModelElement[]): string {
  return data.stringify(copyOf(elements), { skipListItemIds: true });
}

/**
 * Clones elements deeply. If `textFor` returns a text for an element, the clone's only child is a paragraph with that
 * text.
 */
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
 * Runs `work` in a change block that fires no events, for building nodes outside the document. A real change block
 * would notify every listener when it ends, or add its operations to the undo step that is open.
 */
export function inDetachedChange<Result>(model: Model, work: () => Result): Result {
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
