import { fields, listOf, optional, text } from '../../protocol/checks.js';
import { newId } from '../../protocol/ids.js';
import { OBJECT, type Run, textOf } from '../document/block.js';
import { runsIn, textElementsOf } from '../document/block-reader.js';
import { type ImageReference, isImageReference } from '../document/images.js';
import { LIST_SEPARATOR, isBetweenLists, separatorAttributesFor } from '../document/list-separator.js';
import type { Attributes } from '../document/style.js';
import {
  type Point,
  type Schema,
  type TreeElement,
  attributesOn,
  isElement,
  pointBeside,
  siblingOf,
} from '../document/tree.js';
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

function elementsOf(writer: TreeWriter, block: NewBlock, schema: Schema, inList?: Attributes): TreeElement[] {
  const { name, attributes } = block.shape ?? { name: 'paragraph', attributes: {} };
  if (block.html) {
    const elements = structureOf(writer, block.html, block.texts ?? [], schema);
    // A list item comes as HTML if it has an inline object, such as an equation, and it joins its list all the same.
    if (attributes.listItemId && elements.length === 1)
      writer.setAttributes(elements[0]!, inList ?? attributes);
    return elements;
  }
  const parent = writer.create(name, (name === 'paragraph' && inList) || attributes);
  writer.insert(block.runs, { parent, offset: 0 });
  return [parent];
}

const isNumbered = (listType: unknown) => /numbered/i.test(String(listType));
const isAlike = (item: TreeElement, { listType }: Attributes) =>
  !listType || isNumbered(listType) === isNumbered(item.getAttribute('listType'));

/**
 * The list attributes for blocks that are inserted at a point beside `item`. They continue its list, unless they are
 * items of the other type. Those continue an outer list of their type if they can, and else form a list of their own.
 */
function listAttributesFor(blocks: NewBlock[], item: TreeElement, { parent, offset }: Point): Attributes[] {
  const [previous, next] = [offset - 1, offset].map((at) => {
    const node = at < 0 ? null : parent.getChildAtOffset(at);
    return isElement(node) ? node : undefined;
  });
  const [depth, depthAfter] = [depthOf(item), depthOf(next)];
  let outer: TreeElement | undefined = depthAfter < depth ? item : undefined;
  while (outer && depthOf(outer) >= depth) outer = siblingOf(outer, 'before');
  // Between two items, a list of its own is a sub-list, because it would otherwise cut their list in two and restart
  // the numbers. After the very last item, it follows the whole list.
  const ownDepth =
    depthAfter === depth && isBetweenLists(previous, next) ? depth + 1 : depthAfter < 0 ? 0 : depth;
  let base = depth;
  let hasLeft = false;
  return blocks.map(({ shape }) => {
    const attributes = shape?.attributes ?? {};
    const indent = Number(attributes.listIndent ?? 0);
    if (indent) return { ...attributes, listIndent: base + indent };
    const continued = [item, outer].find((each) => each && depthOf(each) >= 0 && isAlike(each, attributes));
    const joined = hasLeft && base <= depth ? undefined : continued;
    base = joined ? depthOf(joined) : hasLeft ? base : ownDepth;
    hasLeft = !joined;
    return joined ? listAttributesOf(joined) : { ...attributes, listIndent: base };
  });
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
      const point = insertionPoint(neighbour, edit, schema);
      const inList = item && listAttributesFor(edit.blocks, item, point);
      const elements = edit.blocks.flatMap((block, at) => elementsOf(writer, block, schema, inList?.[at]));
      writer.insert(elements, point);
      // A list of its own stays apart from a list of its type on its far side.
      const last = edit.side === 'after' ? elements.at(-1) : elements[0] && siblingOf(elements[0], 'before');
      const next = last && siblingOf(last, 'after');
      if (
        item &&
        next &&
        depthOf(next) === depthOf(item) &&
        !isAlike(item, attributesOn(next)) &&
        isBetweenLists(last, next)
      )
        writer.insert(
          [writer.create(LIST_SEPARATOR, separatorAttributesFor(next))],
          pointBeside(next, 'before'),
        );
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
