import type { Model, ModelElement, ModelRange } from 'ckeditor5';
import type { Schema, TreeElement } from '../../edits/document/tree.js';

// The model's elements are the engine's tree. Only the types differ, since here a parent may be a fragment.
export const asTree = (element: ModelElement) => element as unknown as TreeElement;
export const asModel = (element: TreeElement) => element as unknown as ModelElement;

export function schemaOf({ schema }: Model): Schema {
  return {
    allowsChild: (parent, name) => schema.checkChild(asModel(parent), name),
    isInline: (element) => schema.isInline(asModel(element)),
  };
}

export function rangeIn(model: Model, parent: TreeElement, from: number, to: number): ModelRange {
  return model.createRange(
    model.createPositionAt(asModel(parent), from),
    model.createPositionAt(asModel(parent), to),
  );
}
