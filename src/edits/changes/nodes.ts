import { type Check, fields, optional, text } from '../../protocol/checks.js';
import { OBJECT, type Run } from '../document/block.js';
import { textOfEquation } from '../document/equations.js';
import type { Attributes } from '../document/style.js';
import type { Point, TreeElement } from '../document/tree.js';
import type { TreeWriter } from '../document/tree-writer.js';
import { elementAtAddress, isAddress } from './address.js';
import { type Address, type Form, type NewElement, type NewNode, areRuns } from './content.js';
import type { Site } from './kind.js';

// Validates, inspects and inserts the `NewNode` trees and the forms that `graft`, `put` and `set` edits store.

/** The deepest nesting that stored nodes may have, so that a malformed record cannot overflow the stack. */
const MAX_DEPTH = 100;

export const isForm = fields({ name: optional(text), attributes: fields({}), item: optional(isAddress) });

export function areNodes(value: unknown, depth = 0): boolean {
  const hasChildren = fields({ name: text, children: (children) => areNodes(children, depth + 1) });
  const isNode: Check = (node) => {
    if (!fields({})(node)) return false;
    if ('text' in (node as object)) return areRuns([node]);
    return 'same' in (node as object) ? fields({ same: isAddress })(node) : isForm(node) && hasChildren(node);
  };
  return depth < MAX_DEPTH && Array.isArray(value) && value.every(isNode);
}

export const isNewElement = (node: NewNode): node is NewElement => !('text' in node || 'same' in node);

/** Flattens nodes and all their descendants into one list. */
export const allNodes = (nodes: NewNode[]): NewNode[] =>
  nodes.flatMap((node) => (isNewElement(node) ? [node, ...allNodes(node.children)] : node));

export const addressesIn = (nodes: NewNode[]): Address[] =>
  allNodes(nodes).flatMap((node) => ('text' in node ? [] : 'same' in node ? node.same : (node.item ?? [])));

const renumbered = (address: Address, indexOf: (span: number) => number) => ({
  ...address,
  span: indexOf(address.span),
});

/** Maps the span index in a form's address, as `Kind.renumber` does. */
export const renumberedForm = <Given extends Form>(form: Given, indexOf: (span: number) => number): Given =>
  form.item ? { ...form, item: renumbered(form.item, indexOf) } : form;

export const renumberedNodes = (nodes: NewNode[], indexOf: (span: number) => number): NewNode[] =>
  nodes.map((node) => {
    if ('text' in node) return node;
    if ('same' in node) return { same: renumbered(node.same, indexOf) };
    return { ...renumberedForm(node, indexOf), children: renumberedNodes(node.children, indexOf) };
  });

/** Converts the children of a block into runs, for display. An element is an `OBJECT`, or an equation's text. */
export const runsOfNodes = (nodes: NewNode[]): Run[] =>
  nodes.map((node) =>
    'text' in node
      ? node
      : { text: ('name' in node && textOfEquation(node.name, node.attributes)) || OBJECT, style: '' },
  );

/** The runs of each text block among the nodes, at any depth. */
export const textsOf = (nodes: NewNode[]): Run[][] =>
  nodes
    .filter(isNewElement)
    .flatMap(({ isText, children }) => (isText ? [runsOfNodes(children)] : textsOf(children)));

/** The URLs of the elements' images and of links on those images. They need a warning, since no text shows them. */
export const sourcesIn = (forms: Form[]): string[] =>
  forms
    .flatMap(({ attributes: { src, linkHref } }) => [src, linkHref])
    .filter((url): url is string => typeof url === 'string' && !url.startsWith('data:'));

/** A form's attributes, with the current id of the list item that the form refers to. */
function attributesFor({ attributes, item }: Form, site: Site): Attributes {
  const listItemId = item && elementAtAddress(item, site)?.getAttribute('listItemId');
  return listItemId ? { ...attributes, listItemId } : attributes;
}

/**
 * Resolves a form's references in the unchanged document, and returns a function that gives an element that
 * form.
 */
export function prepareForm(form: Form, site: Site, writer: TreeWriter): (element: TreeElement) => void {
  const attributes = attributesFor(form, site);
  return (element) => {
    if (form.name && form.name !== element.name) writer.rename(element, form.name);
    writer.setAttributes(element, attributes);
  };
}

/**
 * Resolves the nodes' references in the unchanged document, and returns a function that inserts the nodes at a
 * point.
 */
export function prepareInsertion(nodes: NewNode[], site: Site, writer: TreeWriter): (point: Point) => void {
  const placements = nodes.map((node): ((parent: TreeElement) => Placement) => {
    if ('text' in node) return () => ({ content: node });
    if ('same' in node) {
      const moved = elementAtAddress(node.same, site);
      return () => ({ moved });
    }
    const [attributes, fill] = [attributesFor(node, site), prepareInsertion(node.children, site, writer)];
    const takesOthers = allNodes(node.children).some((child) => 'same' in child);
    return (parent) => {
      const content = writer.create(node.name, attributes);
      // An element that the schema does not allow here is dropped. That happens when a join brings an image
      // into a code block.
      if (!site.schema.allowsChild(parent, site.schema.isInline(content) ? '$text' : node.name)) return {};
      const then = () => fill({ parent: content, offset: 0 });
      // Existing elements can only be moved within the document, so a new element that receives any is inserted
      // first and filled afterwards.
      if (!takesOthers) then();
      return takesOthers ? { content, then } : { content };
    };
  });
  return ({ parent, offset }) => {
    const waiting: (Run | TreeElement)[] = [];
    const flush = () => {
      const size = parent.maxOffset;
      writer.insert(waiting.splice(0), { parent, offset });
      offset += parent.maxOffset - size;
    };
    for (const place of placements) {
      const { content, moved, then } = place(parent);
      if (content) waiting.push(content);
      if (moved ?? then) flush();
      const last = moved ?? (then && (content as TreeElement));
      if (moved) writer.move(moved, { parent, offset });
      then?.();
      if (last) offset = last.startOffset + 1;
    }
    flush();
  };
}

/**
 * How one node is inserted: as new `content`, which `then` may fill afterwards, or as an existing element that
 * is `moved`.
 */
interface Placement {
  content?: Run | TreeElement;
  moved?: TreeElement;
  then?: () => void;
}
