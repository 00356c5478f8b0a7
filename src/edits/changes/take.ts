import { optional, text } from '../../protocol/checks.js';
import { textElementsIn } from '../document/block-reader.js';
import { hashOf } from '../document/hash.js';
import { CONTENTS } from '../document/general-html.js';
import { imagesIn } from '../document/images.js';
import { LIST_SEPARATOR } from '../document/list-separator.js';
import { isTermOrDefinition } from '../document/nameable.js';
import {
  type TreeElement,
  type TreeNode,
  childElements,
  holdsText,
  isElement,
  pointBeside,
} from '../document/tree.js';
import { removeElement } from '../document/tree-writer.js';
import { elementAtAddress, isAddress } from './address.js';
import type { Address } from './content.js';
import { type Kind, ghostAt, highlightOver } from './kind.js';
import { type Summary, say } from './summary.js';

/**
 * An edit that removes the addressed element. The element's text is deleted by
 * separate edits of the same change, so that the preview shows that text as struck out.
 */
export interface Take extends Address {
  type: 'take';
  /**
   * The hash of the element's content. The edit no longer fits if that changes, so it never removes what was
   * added later.
   */
  hash: string;
  /** If all its text is moved out first: the hash of only its structure, so that typing in that text does no harm. */
  shape?: string;
}

function contentOf(node: TreeNode): string {
  if (!isElement(node)) return node.data;
  const source = node.getAttribute('src');
  return `<${typeof source === 'string' ? source : ''}${Array.from(node.getChildren(), contentOf).join('')}>`;
}

const descendantsOf = (parent: TreeElement): TreeElement[] =>
  childElements(parent).flatMap((child) => [child, ...descendantsOf(child)]);

const shapeOf = (element: TreeElement): string => `<${childElements(element).map(shapeOf).join('')}>`;

export const hashOfShape = (element: TreeElement) => hashOf(shapeOf(element));

export const hashOfContent = (element: TreeElement) => hashOf(contentOf(element));

/** The wrappers that summaries call boxes. */
export const BOXES = ['htmlDiv', 'htmlAside', 'htmlDetails'];

/** The summary for removing an element that is not a text block, such as a table or an image. */
export function summaryOfRemoval(name: string): Summary {
  const named: Record<string, Summary> = {
    table: say('removeTable', 'Remove the table'),
    tableRow: say('removeRow', 'Remove a row'),
    tableCell: say('removeCells', 'Remove cells'),
    imageBlock: say('removeImage', 'Remove the image'),
    blockQuote: say('removeQuote', 'Remove the quote'),
    [CONTENTS]: say('removeContents', 'Remove the table of contents'),
    horizontalLine: say('removeRule', 'Remove the rule'),
    ...Object.fromEntries(BOXES.map((box) => [box, say('removeBox', 'Remove the box')])),
  };
  return Object.hasOwn(named, name) ? named[name]! : say('removeElement', 'Remove an element');
}

export const take: Kind<Take> = {
  since: 3,
  fields: { hash: text, shape: optional(text) },
  isWithin: (edit) => isAddress(edit),
  fits(edit, site) {
    const element = elementAtAddress(edit, site);
    return !!element && (hashOfContent(element) === edit.hash || hashOfShape(element) === edit.shape);
  },
  stage: () => 'last',
  apply(edit, site, writer) {
    const element = elementAtAddress(edit, site)!;
    const own = new Set(descendantsOf(element));
    return () => {
      // The editor may already have removed a quote that the change's other edits emptied.
      if (!element.parent) return;
      // What those edits have put into the element is not theirs to lose, so it takes the element's place.
      const isArrival = (each: TreeElement) =>
        !own.has(each) &&
        each.name !== LIST_SEPARATOR &&
        (each.parent === element || own.has(each.parent!)) &&
        !holdsText(each.parent, site.schema);
      for (const arrival of descendantsOf(element).filter(isArrival))
        if (site.schema.allowsChild(element.parent, arrival.name))
          writer.move(arrival, pointBeside(element, 'before'));
      removeElement(writer, element);
    };
  },
  describe({ name, span }, spans) {
    if (name === LIST_SEPARATOR || (name && isTermOrDefinition({ name }))) return {};
    if (name) return { summaries: [summaryOfRemoval(name)] };
    const summaries = spans[span]!.runs.length ? [] : [say('removeLine', 'Remove an empty line')];
    return { block: 'removed', summaries };
  },
  draw(edit, site) {
    const element = elementAtAddress(edit, site);
    if (!element) return [];
    if (holdsText(element, site.schema))
      return element.maxOffset ? [] : [{ parent: element, from: 0, to: 0, look: 'removed', lines: ['¶'] }];
    const blocks = [...textElementsIn(element, site.schema)];
    const objects = blocks.length && element.name !== 'imageBlock' ? imagesIn(element) : [element];
    return [
      ...objects.map((object) => highlightOver(object, 'removed')),
      ...blocks.map((parent) => ghostAt({ parent, offset: 0 }, 'cut', [])),
    ];
  },
};
