import type { Attributes } from './style.js';

// The document as a tree, with the names and attributes of CKEditor's model. Its nodes fit these types as they are.

interface Attributed {
  /** How many offsets it takes in its parent: one for an element, and one for each UTF-16 unit of text. */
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
  /** The offsets that lead to it from the root. */
  getPath(): number[];
}

export type TreeNode = TreeElement | TreeText;

export interface Point {
  parent: TreeElement;
  offset: number;
}

export type Side = 'before' | 'after';

/** What may stand where. `$text` is the name of text. */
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

/** The element and all around it, the root last. */
export function ancestryOf(element: TreeElement): TreeElement[] {
  const ancestry: TreeElement[] = [];
  for (let next: TreeElement | null = element; next; next = next.parent) ancestry.push(next);
  return ancestry;
}

export const rootOf = (element: TreeElement): TreeElement => ancestryOf(element).at(-1)!;

export function comparePaths(a: number[], b: number[]): number {
  const at = a.findIndex((step, depth) => step !== b[depth]);
  return at < 0 ? a.length - b.length : a[at]! - (b[at] ?? -1);
}

declare const TEXT: unique symbol;
/** Only a type, so that an element that fails `holdsText` is still an element. */
type TextElement = TreeElement & { readonly [TEXT]: true };

/** Whether it is a paragraph, a heading or the like. Some elements, such as <dd>, hold either text or blocks. */
export function holdsText(node: TreeNode | null | undefined, schema: Schema): node is TextElement {
  if (!isElement(node) || !schema.allowsChild(node, '$text')) return false;
  for (const child of node.getChildren()) if (!isElement(child) || schema.isInline(child)) return true;
  return !node.childCount;
}

/** The attribute in which an element keeps the classes, styles and other attributes of an HTML tag. */
export const htmlAttributesKey = (tag: string) => `html${tag[0]!.toUpperCase()}${tag.slice(1)}Attributes`;
