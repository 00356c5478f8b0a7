import { fields, listOf, optional } from '../../protocol/checks.js';
import { runsIn, textElementsOf } from '../document/block-reader.js';
import { type ImageReference, altOf, isImage, isImageReference } from '../document/images.js';
import { keepingListsApart } from '../document/list-separator.js';
import { PLAIN } from '../document/style.js';
import {
  type Point,
  type Schema,
  type TreeElement,
  type TreeNode,
  ancestryOf,
  childElements,
  holdsText,
  isElement,
  pointBeside,
  siblingOf,
} from '../document/tree.js';
import type { TreeWriter } from '../document/tree-writer.js';
import { depthOf, joiningList } from './block-type.js';
import { type ElementName, findElement, isElementName } from './address.js';
import {
  OBJECTS_SINCE,
  PLACE_FIELDS,
  type Place,
  drawnPoint,
  insertionPoint,
  isBesideObject,
  neighbourOf,
} from './insertion-point.js';
import { type Drawing, type Kind, type Site, ghostAt, highlightOver } from './kind.js';
import type { Span } from './span.js';
import { type Summary, openingOf, say } from './summary.js';

/**
 * An edit that moves existing elements, unchanged, to beside the span's block, or beside `image` if that is
 * given.
 */
export interface Move extends Place {
  type: 'move';
  span: number;
  image?: ImageReference;
  /**
   * The ranges of sibling elements to move. Each runs from `first` to `last`, and includes whatever is between
   * them when the edit is applied.
   */
  stretches: { first: ElementName; last: ElementName }[];
  /**
   * Set if the ranges are whole sections. Images and code blocks directly after a section then count as part of
   * it.
   */
  sections?: true;
  /**
   * Set if the edit lists every block that moves. A list item's sub-items then stay behind unless they are
   * listed too.
   */
  leavesSubItems?: true;
}

const MOST_SHOWN = 3;

/**
 * Whether an element at the end of a section moves with that section even if the edit does not list it. This holds for
 * code blocks and images, because a reply that lists only the section's segments leaves both out.
 */
const endsSection = (element: TreeElement | undefined) =>
  /^(?:imageBlock|codeBlock|htmlPre)$/.test(element?.name ?? '');

/**
 * The elements that one entry of `stretches` covers now, or undefined if its ends are no longer siblings in
 * order.
 */
function elementsInRange(
  { first, last }: Move['stretches'][number],
  edit: Move,
  site: Site,
): TreeElement[] | undefined {
  const [start, end] = [findElement(first, site, 'first'), findElement(last, site, 'last')];
  if (!start || !end || start.parent !== end.parent || start.startOffset > end.startOffset) return undefined;
  const elements = childElements(start.parent!).filter(
    ({ startOffset }) => startOffset >= start.startOffset && startOffset <= end.startOffset,
  );
  // A list item takes its further paragraphs and its sub-items with it.
  const tops = edit.leavesSubItems
    ? []
    : elements.slice(elements.findLastIndex((element) => depthOf(element) < 0) + 1);
  const depth = Math.min(...tops.map(depthOf));
  const belongs = (next: TreeElement) =>
    depthOf(next) > depth ||
    tops.some((item) => item.getAttribute('listItemId') === next.getAttribute('listItemId')) ||
    (edit.sections && endsSection(next));
  for (let next = siblingOf(end, 'after'); next && belongs(next); next = siblingOf(next, 'after'))
    elements.push(next);
  return elements;
}

/**
 * Finds the elements to move and the neighbour that they go beside. It fails if any is gone, or if the
 * neighbour would move too.
 */
function resolve(edit: Move, site: Site): { stretches: TreeElement[][]; neighbour: TreeElement } | undefined {
  const stretches = edit.stretches.map((range) => elementsInRange(range, edit, site));
  const neighbour = neighbourOf(edit, site);
  if (!neighbour || !stretches.every((range) => !!range)) return undefined;
  const moved = new Set<TreeElement>();
  const distinct = stretches.map((range) =>
    range.filter((element) => !moved.has(element) && moved.add(element)),
  );
  return ancestryOf(neighbour).some((element) => moved.has(element))
    ? undefined
    : { stretches: distinct, neighbour };
}

function destinationOf(edit: Move, neighbour: TreeElement, moved: TreeElement[], schema: Schema): Point {
  const { parent, offset: start } = insertionPoint(neighbour, edit, schema);
  const stays = (node: TreeNode | null) => isElement(node) && endsSection(node) && !moved.includes(node);
  let offset = start;
  while (edit.sections && edit.side === 'after' && stays(parent.getChildAtOffset(offset))) offset++;
  return { parent, offset };
}

/**
 * Puts moved items into their new neighbour's list, at the neighbour's depth, keeping their nesting among
 * themselves.
 */
function joinList(writer: TreeWriter, items: TreeElement[], neighbour: TreeElement): void {
  const top = depthOf(items[0]);
  const shift = depthOf(neighbour) - top;
  for (const item of items) {
    const list = depthOf(item) <= top ? joiningList(item, neighbour) : {};
    writer.setAttributes(item, { ...list, listIndent: Math.max(top, depthOf(item)) + shift });
  }
}

function summaryOf({ span, side, image }: Move, spans: Span[]): Summary {
  const values = { text: openingOf(spans[span]!.runs) };
  if (image?.name || (!image && !values.text))
    return side === 'after'
      ? say('moveBelowElement', 'Move below the element')
      : say('moveAboveElement', 'Move above the element');
  if (image)
    return side === 'after'
      ? say('moveBelowImage', 'Move below the image')
      : say('moveAboveImage', 'Move above the image');
  return side === 'after'
    ? say('moveBelow', 'Move below ‘{text}’', values)
    : say('moveAbove', 'Move above ‘{text}’', values);
}

export const move: Kind<Move> = {
  since: 2,
  laterVersionOf: (edit) =>
    isBesideObject(edit) || edit.stretches.some(({ first, last }) => first.image?.name ?? last.image?.name)
      ? OBJECTS_SINCE
      : undefined,
  fields: {
    ...PLACE_FIELDS,
    image: optional(isImageReference),
    stretches: listOf(fields({ first: isElementName, last: isElementName })),
  },
  isWithin: ({ stretches }, lengths) =>
    stretches.length > 0 &&
    stretches.every(({ first, last }) => Math.max(first.span, last.span) < lengths.length),
  renumber(edit, indexOf) {
    const moved = (name: ElementName) => ({ ...name, span: indexOf(name.span) });
    return {
      ...edit,
      stretches: edit.stretches.map(({ first, last }) => ({ first: moved(first), last: moved(last) })),
    };
  },
  fits: (edit, site) => !!resolve(edit, site),
  isDone(edit, site) {
    const { stretches, neighbour } = resolve(edit, site)!;
    const moved = stretches.flat();
    const { parent, offset } = destinationOf(edit, neighbour, moved, site.schema);
    const start = moved[0]!.startOffset;
    const isInOrder = moved.every(
      (element, at) => element.parent === parent && element.startOffset === start + at,
    );
    const hasDepth = edit.placement !== 'item' || depthOf(moved[0]) === depthOf(neighbour);
    return isInOrder && hasDepth && start <= offset && offset <= start + moved.length;
  },
  stage: () => 'move',
  apply(edit, site, writer) {
    const { stretches, neighbour } = resolve(edit, site)!;
    return () => {
      const moved = stretches.flat();
      // An earlier move in the same change may have put the neighbour inside one of these elements, which
      // cannot move into itself.
      if (ancestryOf(neighbour).some((element) => moved.includes(element))) return;
      const { parent, offset } = destinationOf(edit, neighbour, moved, site.schema);
      const next = childElements(parent).find(
        (element) => element.startOffset >= offset && !moved.includes(element),
      );
      for (const element of moved) {
        const to = next ? pointBeside(next, 'before') : { parent, offset: parent.maxOffset };
        if (element.parent !== parent || element.startOffset + 1 !== to.offset)
          keepingListsApart(writer, element, () => writer.move(element, to));
      }
      if (edit.placement !== 'item' || depthOf(neighbour) < 0) return;
      for (const range of stretches)
        if (range.every((element) => depthOf(element) >= 0)) joinList(writer, range, neighbour);
    };
  },
  describe: (edit, spans) => ({
    about: edit.stretches.flatMap(({ first, last }) =>
      [first, last].flatMap(({ span, image }) => (image ? [] : span)),
    ),
    summaries: [summaryOf(edit, spans)],
  }),
  draw(edit, site) {
    const { schema, spans } = site;
    const found = resolve(edit, site);
    if (!found) return [];
    const moved = found.stretches.flat();
    const texts = moved.flatMap((element) => textElementsOf(element, schema));
    const lines = moved.map(
      (element) =>
        openingOf(
          textElementsOf(element, schema).flatMap((block) => [...runsIn(block), { text: ' ', style: PLAIN }]),
        ) || (element.name === 'horizontalLine' ? '―――' : `[${altOf(element) || '…'}]`),
    );
    const origin = holdsText(moved[0], schema)
      ? { parent: moved[0], offset: 0 }
      : pointBeside(moved[0]!, 'before');
    const destination = drawnPoint(destinationOf(edit, found.neighbour, moved, schema), edit.side, schema);
    return [
      ghostAt(origin, 'label', [summaryOf(edit, spans)]),
      ...texts.flatMap((parent): Drawing[] =>
        parent.maxOffset ? [{ parent, from: 0, to: parent.maxOffset, look: 'moved' }] : [],
      ),
      ...moved
        .filter((element) => isImage(element) || !textElementsOf(element, schema).length)
        .map((object) => highlightOver(object, 'moved')),
      ghostAt(destination, 'arriving', [
        say('movedHere', 'Moved here'),
        ...lines.slice(0, MOST_SHOWN),
        ...(lines.length > MOST_SHOWN ? ['…'] : []),
      ]),
    ];
  },
};
