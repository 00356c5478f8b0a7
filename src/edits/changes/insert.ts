import { fields, listOf, optional, text } from '../../protocol/checks.js';
import { newId } from '../../protocol/ids.js';
import type { Attributes } from '../document/style.js';
import type { TreeElement } from '../document/tree.js';
import { type TreeWriter, removeElement } from '../document/tree-writer.js';
import { type NewBlock, areRuns, blocksText, isShape } from './content.js';
import { PLACE_FIELDS, type Place, drawnPoint, insertionPoint, neighbourOf } from './insertion-point.js';
import type { Kind } from './kind.js';

/** Adds blocks beside that of the span. */
export interface Insertion extends Place {
  type: 'insert';
  span: number;
  blocks: NewBlock[];
}

/** The attributes of a new item in the same list as this one. */
export function listAttributesOf(item: TreeElement): Attributes {
  const shared = [...item.getAttributes()].filter(([key]) => /^list|^html[OU]lAttributes$/.test(key));
  return { ...Object.fromEntries(shared), listItemId: newId() };
}

function elementsOf(writer: TreeWriter, block: NewBlock, item?: TreeElement): TreeElement[] {
  if (block.html) return writer.parse(block.html);
  const { name, attributes } = block.shape ?? { name: 'paragraph', attributes: {} };
  const continuesList = item && name === 'paragraph' && !attributes.listIndent;
  const parent = writer.create(name, continuesList ? listAttributesOf(item) : attributes);
  writer.insert(block.runs, { parent, offset: 0 });
  return [parent];
}

export const insert: Kind<Insertion> = {
  fields: {
    ...PLACE_FIELDS,
    blocks: listOf(fields({ runs: areRuns, shape: optional(isShape), html: optional(text) })),
  },
  disarm: (edit, guard) => ({
    ...edit,
    blocks: edit.blocks.map(({ runs, shape, html }) => ({
      runs: guard.runs(runs),
      shape: shape && guard.shape(shape),
      html: html && guard.html(html),
    })),
  }),
  stage: 'insert',
  apply(edit, { ranges, schema }, writer) {
    const neighbour = neighbourOf(ranges[edit.span]!, edit.side);
    return () => {
      const item = edit.placement === 'item' && neighbour.hasAttribute('listItemId') ? neighbour : undefined;
      const elements = edit.blocks.flatMap((block) => elementsOf(writer, block, item));
      writer.insert(elements, insertionPoint(neighbour, edit, schema));
      // The empty paragraph of an empty document has done its job.
      const parent = neighbour.parent!;
      const stoodAlone = !parent.parent && parent.childCount === elements.length + 1;
      if (elements.length && !neighbour.childCount && stoodAlone) removeElement(writer, neighbour);
    };
  },
  describe: ({ side, blocks }) => ({ adds: { side, blocks } }),
  draw(edit, { ranges, schema }) {
    const point = insertionPoint(neighbourOf(ranges[edit.span]!, edit.side), edit, schema);
    const lines = edit.blocks.map((block) => blocksText([block], true));
    return [{ ...drawnPoint(point, edit.side, schema), look: 'blocks', lines }];
  },
};
