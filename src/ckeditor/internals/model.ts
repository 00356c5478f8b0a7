import { type Editor, type Model, ModelDocumentFragment, type ModelElement } from 'ckeditor5';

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

export function htmlOf({ data }: Editor, element: ModelElement): string {
  return data.stringify(copyOf([element]), { skipListItemIds: true });
}
