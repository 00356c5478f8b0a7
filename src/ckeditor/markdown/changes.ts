import type { Model, ModelElement, ModelItem, ModelRange } from 'ckeditor5';

/** The ranges that the change in progress has inserted, or given other attributes. */
function changedRanges(model: Model): { range: ModelRange; isNew: boolean }[] {
  return model.document.differ.getChanges().flatMap((change) => {
    if (change.type === 'remove') return [];
    const isNew = change.type === 'insert';
    // The range of an element's attribute ends inside that element.
    const { start, end } = isNew
      ? { start: change.position, end: change.position.getShiftedBy(change.length) }
      : change.range;
    return {
      range: model.createRange(start, end.parent === start.parent ? end : start.getShiftedBy(1)),
      isNew,
    };
  });
}

/** The text and the elements that the change in progress has inserted, at any depth, or given other attributes. */
export const changedItems = (model: Model): ModelItem[] =>
  changedRanges(model).flatMap(({ range, isNew }) => [...range.getItems({ shallow: !isNew })]);

/** The elements that the change in progress has inserted or moved, without those inside them. */
export const insertedElements = (model: Model): ModelElement[] =>
  changedRanges(model)
    .flatMap(({ range, isNew }) => (isNew ? [...range.getItems({ shallow: true })] : []))
    .filter((item) => item.is('element'));
