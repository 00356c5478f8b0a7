// What the change in progress has brought, for the post-fixers. They look at nothing else, so typing stays quick.

import type { DifferItem, Model, ModelElement, ModelItem, ModelRange } from 'ckeditor5';
import { oncePer } from '../../edits/once-per.js';

/** The range that a change has inserted, or given other attributes. */
function rangeOf(model: Model, change: DifferItem): ModelRange {
  if (change.type !== 'attribute')
    return model.createRange(change.position, change.position.getShiftedBy(change.length));
  const { start, end } = change.range;
  // The range of an element's attribute ends inside that element.
  return end.parent === start.parent ? change.range : model.createRange(start, start.getShiftedBy(1));
}

/** CKEditor gives out the same objects until the next operation, so all post-fixers share one walk of each change. */
const itemsByChange = oncePer((model: Model) =>
  oncePer((change: DifferItem) =>
    change.type === 'remove'
      ? []
      : [...rangeOf(model, change).getItems({ shallow: change.type === 'attribute' })],
  ),
);

/** The text and the elements that were inserted, at any depth, or given other attributes. */
export const changedItems = (model: Model): ModelItem[] =>
  model.document.differ.getChanges().flatMap((change) => itemsByChange(model)(change));

/** The elements that were inserted or moved, without those inside them. */
export const insertedElements = (model: Model): ModelElement[] =>
  model.document.differ
    .getChanges()
    .flatMap((change) =>
      change.type === 'insert' ? [...rangeOf(model, change).getItems({ shallow: true })] : [],
    )
    .filter((item) => item.is('element'));
