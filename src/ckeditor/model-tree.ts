import type { Model, ModelElement, ModelRange } from 'ckeditor5';
import type { Schema, TreeElement } from '../edits/document/tree.js';

// CKEditor's model elements serve as the engine's tree without conversion. The casts are needed only because,
// in CKEditor's types, a parent may also be a document fragment.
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
