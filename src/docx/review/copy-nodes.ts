// A plain copy of the editor's tree, on which the export applies suggestions without touching the document.
import type { Attributes } from '../../edits/document/style.js';
import { type TreeElement, type TreeText, attributesOn, isElement } from '../../edits/document/tree.js';

class Node {
  parent: CopiedElement | null = null;
  readonly offsetSize = 1;

  constructor(public attributes: Attributes = {}) {}

  get startOffset(): number {
    return this.parent!.children.indexOf(this as unknown as CopiedNode);
  }

  getAttribute(name: string): unknown {
    return this.attributes[name];
  }

  hasAttribute(name: string): boolean {
    return name in this.attributes;
  }

  getAttributes(): [string, unknown][] {
    return Object.entries(this.attributes);
  }

  /** Sets the given attributes and keeps the others. A value of `null` removes an attribute. */
  setAttributes(attributes: Attributes): void {
    const merged = Object.entries({ ...this.attributes, ...attributes });
    this.attributes = Object.fromEntries(merged.filter(([, value]) => value != null));
  }
}

/**
 * One UTF-16 code unit of text. Each is a separate node, so a range can be tracked through edits by keeping references
 * to its nodes.
 */
export class Character extends Node implements TreeText {
  constructor(
    readonly data: string,
    attributes?: Attributes,
  ) {
    super(attributes);
  }
}

export class CopiedElement extends Node implements TreeElement {
  children: CopiedNode[] = [];

  constructor(
    public name: string,
    attributes?: Attributes,
    children: CopiedNode[] = [],
  ) {
    super(attributes);
    this.splice(0, 0, children);
  }

  get previousSibling(): CopiedNode | null {
    return this.parent?.getChildAtOffset(this.startOffset - 1) ?? null;
  }

  get nextSibling(): CopiedNode | null {
    return this.parent?.getChildAtOffset(this.startOffset + 1) ?? null;
  }

  get maxOffset(): number {
    return this.children.length;
  }

  get childCount(): number {
    return this.children.length;
  }

  getChildren(): CopiedNode[] {
    return this.children;
  }

  getChildAtOffset(offset: number): CopiedNode | null {
    return this.children[offset] ?? null;
  }

  getPath(): number[] {
    return this.parent ? [...this.parent.getPath(), this.startOffset] : [];
  }

  /** Replaces the children between two offsets with `nodes`, and returns the removed children. */
  splice(from: number, to: number, nodes: CopiedNode[] = []): CopiedNode[] {
    const removed = this.children.slice(from, to);
    this.children = [...this.children.slice(0, from), ...nodes, ...this.children.slice(to)];
    for (const node of removed) node.parent = null;
    for (const node of nodes) node.parent = this;
    return removed;
  }
}

export type CopiedNode = CopiedElement | Character;

export const charactersOf = (text: string, attributes: Attributes): CopiedNode[] =>
  text
    .split('')
    .map((unit) =>
      unit === '\n' ? new CopiedElement('softBreak', attributes) : new Character(unit, attributes),
    );

export function copyOf(element: TreeElement, copies?: Map<TreeElement, CopiedElement>): CopiedElement {
  const children = [...element.getChildren()].flatMap((child): (Character | CopiedElement)[] => {
    if (isElement(child)) return [copyOf(child, copies)];
    const attributes = attributesOn(child);
    return child.data.split('').map((unit) => new Character(unit, attributes));
  });
  const copy = new CopiedElement(element.name, attributesOn(element), children);
  copies?.set(element, copy);
  return copy;
}
