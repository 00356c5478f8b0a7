import { fields, listOf, optional, text } from '../../protocol/checks.js';
import { newId } from '../../protocol/ids.js';
import { OBJECT, type Run, textOf } from '../document/block.js';
import { runsIn, textElementsOf } from '../document/block-reader.js';
import { type ImageReference, isImageReference } from '../document/images.js';
import type { Attributes } from '../document/style.js';
import type { Schema, TreeElement } from '../document/tree.js';
import { type TreeWriter, removeElement } from '../document/tree-writer.js';
import { depthOf } from './block-type.js';
import { type NewBlock, areRuns, blocksText, isShape } from './content.js';
import {
  OBJECTS_SINCE,
  PLACE_FIELDS,
  type Place,
  drawnPoint,
  insertionPoint,
  isBesideObject,
  neighbourOf,
} from './insertion-point.js';
import { type Kind, ghostAt } from './kind.js';

/** An edit that adds new blocks beside the span's block, or beside `image` if that is given. */
export interface Insertion extends Place {
  type: 'insert';
  span: number;
  image?: ImageReference;
  blocks: NewBlock[];
}

/** The attributes for a new list item in the same list, and at the same depth, as `item`. */
function listAttributesOf(item: TreeElement): Attributes {
  const shared = [...item.getAttributes()].filter(([key]) => /^list|^html[OU]lAttributes$/.test(key));
  return { ...Object.fromEntries(shared), listItemId: newId() };
}

/**
 * Parses the HTML of new blocks, such as a list or a table. `texts` has the formatted runs for each text block in it,
 * which replace the parsed text wherever the two read the same.
 */
function structureOf(writer: TreeWriter, html: string, texts: Run[][], schema: Schema): TreeElement[] {
  const elements = writer.parse(html);
  elements
    .flatMap((element) => textElementsOf(element, schema))
    .forEach((parent, at) => {
      const [parsed, runs] = [runsIn(parent), texts[at] ?? []];
      const isRestyled = textOf(parsed) === textOf(runs) && JSON.stringify(parsed) !== JSON.stringify(runs);
      if (!isRestyled || textOf(runs).includes(OBJECT)) return;
      writer.remove(parent, 0, parent.maxOffset);
      writer.insert(runs, { parent, offset: 0 });
    });
  return elements;
}

function elementsOf(writer: TreeWriter, block: NewBlock, schema: Schema, item?: TreeElement): TreeElement[] {
  if (block.html) return structureOf(writer, block.html, block.texts ?? [], schema);
  const { name, attributes } = block.shape ?? { name: 'paragraph', attributes: {} };
  const depth = Number(attributes.listIndent ?? 0);
  const inList =
    item && (depth ? { ...attributes, listIndent: depthOf(item) + depth } : listAttributesOf(item));
  const parent = writer.create(name, (name === 'paragraph' && inList) || attributes);
  writer.insert(block.runs, { parent, offset: 0 });
  return [parent];
}

export const insert: Kind<Insertion> = {
  since: 1,
  laterVersionOf: (edit) => (isBesideObject(edit) ? OBJECTS_SINCE : undefined),
  fields: {
    ...PLACE_FIELDS,
    image: optional(isImageReference),
    blocks: listOf(
      fields({
        runs: areRuns,
        shape: optional(isShape),
        html: optional(text),
        texts: optional(listOf(areRuns)),
      }),
    ),
  },
  sanitise: (edit, sanitiser) => ({
    ...edit,
    blocks: edit.blocks.map(({ runs, shape, html, texts }) => ({
      texts: texts?.map(sanitiser.runs),
      runs: sanitiser.runs(runs),
      shape: shape && sanitiser.shape(shape),
      html: html && sanitiser.html(html),
    })),
  }),
  fits: (edit, site) => !!neighbourOf(edit, site),
  stage: () => 'insert',
  apply(edit, site, writer) {
    const [neighbour, { schema }] = [neighbourOf(edit, site)!, site];
    return () => {
      const item = edit.placement === 'item' && neighbour.hasAttribute('listItemId') ? neighbour : undefined;
      const elements = edit.blocks.flatMap((block) => elementsOf(writer, block, schema, item));
      writer.insert(elements, insertionPoint(neighbour, edit, schema));
      // If the document consisted of one empty paragraph, the new blocks replace it.
      const parent = neighbour.parent!;
      const stoodAlone = !parent.parent && parent.childCount === elements.length + 1;
      if (elements.length && !neighbour.childCount && !edit.image && stoodAlone)
        removeElement(writer, neighbour);
    };
  },
  describe: ({ side, blocks }) => ({ adds: { side, blocks } }),
  draw(edit, site) {
    const [neighbour, { schema }] = [neighbourOf(edit, site), site];
    if (!neighbour) return [];
    const point = insertionPoint(neighbour, edit, schema);
    const lines = edit.blocks.map((block) => blocksText([block], true));
    return [ghostAt(drawnPoint(point, edit.side, schema), 'blocks', lines)];
  },
};
