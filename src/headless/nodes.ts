import { isRuby } from '../edits/document/ruby.js';
import type { Attributes } from '../edits/document/style.js';
import type { Schema, TreeElement, TreeText } from '../edits/document/tree.js';
import { CONTAINER_TAGS } from '../html/blocks.js';
import { tagOf } from '../edits/document/general-html.js';

class Node {
  parent: HeadlessElement | null = null;
  readonly offsetSize = 1;

  constructor(public attributes: Attributes = {}) {}

  get startOffset(): number {
    return this.parent!.children.indexOf(this as unknown as HeadlessNode);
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

export class HeadlessElement extends Node implements TreeElement {
  children: HeadlessNode[] = [];

  constructor(
    public name: string,
    attributes?: Attributes,
    children: HeadlessNode[] = [],
  ) {
    super(attributes);
    this.splice(0, 0, children);
  }

  get previousSibling(): HeadlessNode | null {
    return this.parent?.getChildAtOffset(this.startOffset - 1) ?? null;
  }

  get nextSibling(): HeadlessNode | null {
    return this.parent?.getChildAtOffset(this.startOffset + 1) ?? null;
  }

  get maxOffset(): number {
    return this.children.length;
  }

  get childCount(): number {
    return this.children.length;
  }

  getChildren(): HeadlessNode[] {
    return this.children;
  }

  getChildAtOffset(offset: number): HeadlessNode | null {
    return this.children[offset] ?? null;
  }

  getPath(): number[] {
    return this.parent ? [...this.parent.getPath(), this.startOffset] : [];
  }

  /** Replaces the children between two offsets with `nodes`, and returns the removed children. */
  splice(from: number, to: number, nodes: HeadlessNode[] = []): HeadlessNode[] {
    const removed = this.children.slice(from, to);
    this.children = [...this.children.slice(0, from), ...nodes, ...this.children.slice(to)];
    for (const node of removed) node.parent = null;
    for (const node of nodes) node.parent = this;
    return removed;
  }
}

export type HeadlessNode = HeadlessElement | Character;

export const charactersOf = (text: string, attributes: Attributes): HeadlessNode[] =>
  text
    .split('')
    .map((unit) =>
      unit === '\n' ? new HeadlessElement('softBreak', attributes) : new Character(unit, attributes),
    );

const CONTAINERS = /^(?:\$root|blockQuote|tableCell)$/;

const TABLE_PARTS = ['table tableRow', 'table caption', 'tableRow tableCell', 'imageBlock caption'];

export const SCHEMA: Schema = {
  allowsChild: (parent, name) =>
    name === '$text'
      ? /^(?:paragraph|heading\d|codeBlock|caption|html(?:DivParagraph|Pre|Figcaption|Legend|Summary))$/.test(
          parent.name,
        )
      : TABLE_PARTS.includes(`${parent.name} ${name}`) ||
        CONTAINERS.test(parent.name) ||
        CONTAINER_TAGS.includes(tagOf(parent.name) ?? ''),
  isInline: ({ name }) =>
    /^(?:softBreak|imageInline|htmlObject|htmlCustomElement|rteMarkdownInline|rteNoteLink|rteEquation)$/.test(
      name,
    ),
};

/** The model attribute for each HTML formatting tag. */
export const INLINE_STYLES: Record<string, string> = {
  strong: 'bold',
  i: 'italic',
  u: 'underline',
  s: 'strikethrough',
  code: 'code',
  sub: 'subscript',
  sup: 'superscript',
};

/** Whether a node is a custom element. Ruby is stored as one, but counts as text. */
export const isCustomElement = (node: HeadlessNode | undefined) =>
  !!node && 'name' in node && node.name === 'htmlCustomElement' && !isRuby(node);
