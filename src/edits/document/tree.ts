import type { Attributes } from './style.js';

// The document tree as the engine sees it. It uses the element names and attributes of CKEditor's model, and
// CKEditor's nodes satisfy these interfaces as they are.

interface Attributed {
  /** How many offsets the node occupies in its parent: 1 for an element, and 1 for each UTF-16 unit of text. */
  readonly offsetSize: number;
  getAttribute(name: string): unknown;
  hasAttribute(name: string): boolean;
  getAttributes(): Iterable<[string, unknown]>;
}

export interface TreeText extends Attributed {
  readonly data: string;
}

export interface TreeElement extends Attributed {
  readonly name: string;
  readonly parent: TreeElement | null;
  readonly previousSibling: TreeNode | null;
  readonly nextSibling: TreeNode | null;
  readonly startOffset: number;
  readonly maxOffset: number;
  readonly childCount: number;
  getChildren(): Iterable<TreeNode>;
  getChildAtOffset(offset: number): TreeNode | null;
  /** The offsets that lead from the root to this element. */
  getPath(): number[];
}

export type TreeNode = TreeElement | TreeText;

export interface Point {
  parent: TreeElement;
  offset: number;
}

export type Side = 'before' | 'after';

/** Says which nodes are allowed where. Text has the name `$text`. */
export interface Schema {
  allowsChild(parent: TreeElement, name: string): boolean;
  isInline(element: TreeElement): boolean;
}

export const isElement = (node: TreeNode | null | undefined): node is TreeElement =>
  !!node && !('data' in node);

export const childElements = (parent: TreeElement): TreeElement[] =>
  [...parent.getChildren()].filter(isElement);

export const attributesOn = (node: TreeNode): Attributes => Object.fromEntries(node.getAttributes());

export function siblingOf(element: TreeElement, side: Side): TreeElement | undefined {
  const sibling = side === 'after' ? element.nextSibling : element.previousSibling;
  return isElement(sibling) ? sibling : undefined;
}

export function pointBeside(element: TreeElement, side: Side): Point {
  return { parent: element.parent!, offset: element.startOffset + Number(side === 'after') };
}

/** The element and its ancestors, ending with the root. */
export function ancestryOf(element: TreeElement): TreeElement[] {
  const ancestry: TreeElement[] = [];
  for (let next: TreeElement | null = element; next; next = next.parent) ancestry.push(next);
  return ancestry;
}

export const rootOf = (element: TreeElement): TreeElement => ancestryOf(element).at(-1)!;

/** Orders two paths by document order, for use with `sort()`. */
export function comparePaths(a: number[], b: number[]): number {
  const at = a.findIndex((step, depth) => step !== b[depth]);
  return at < 0 ? a.length - b.length : a[at]! - (b[at] ?? -1);
}

declare const TEXT: unique symbol;
/**
 * A branded type. Without the brand, TypeScript would conclude that a node which fails `holdsText` is not an
 * element.
 */
type TextElement = TreeElement & { readonly [TEXT]: true };

/**
 * Whether a node is a text block, such as a paragraph or heading. Some elements, such as <dd>, allow either
 * text or blocks, so their content decides.
 */
export function holdsText(node: TreeNode | null | undefined, schema: Schema): node is TextElement {
  if (!isElement(node) || !schema.allowsChild(node, '$text')) return false;
  for (const child of node.getChildren()) if (!isElement(child) || schema.isInline(child)) return true;
  return !node.childCount;
}
