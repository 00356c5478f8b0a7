import type { Shape } from '../document/block.js';
import type { Schema, TreeElement } from '../document/tree.js';
import type { TreeWriter } from '../document/tree-writer.js';
import { isShape } from './content.js';
import type { Kind } from './kind.js';

/**
 * An edit that turns a paragraph into a heading or a list item. It is kept only to read format version 1; new
 * changes use `retype`.
 */
export interface Reshaping {
  type: 'reshape';
  span: number;
  shape: Shape;
}

export function setShape(
  writer: TreeWriter,
  element: TreeElement,
  { name, attributes }: Shape,
  schema: Schema,
): void {
  if (element.name !== name && schema.allowsChild(element.parent!, name)) writer.rename(element, name);
  writer.setAttributes(element, attributes);
}

export const reshape: Kind<Reshaping> = {
  since: 1,
  fields: { shape: isShape },
  sanitise: (edit, sanitiser) => ({ ...edit, shape: sanitiser.shape(edit.shape) }),
  stage: () => 'text',
  apply({ span, shape }, { ranges, schema }, writer) {
    const { element } = ranges[span]!.locateLoosely()!;
    return () => setShape(writer, element, shape, schema);
  },
  describe: ({ shape }) => ({ shape }),
  draw({ span, shape }, { ranges }) {
    const sign = shape.attributes.listItemId ? '•' : shape.name.replace('heading', 'H');
    return [
      { parent: ranges[span]!.locateLoosely()!.element, from: 0, to: 0, look: 'added', lines: [`${sign} `] },
    ];
  },
};
