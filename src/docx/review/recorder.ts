// Records what suggestions do to a copy of the document. It sees only the basic writes of a `TreeWriter`, so the
// export needs to know no kind of change.

import type { BlockType } from '../../edits/changes/block-type.js';
import type { Run } from '../../edits/document/block.js';
import type { Attributes } from '../../edits/document/style.js';
import { type Point, type TreeElement, ancestryOf, siblingOf } from '../../edits/document/tree.js';
import type { TreeWriter } from '../../edits/document/tree-writer.js';
import { Character, CopiedElement, type CopiedNode } from './copy-nodes.js';
import { WRITER, asCopied } from './copy-writer.js';

/** What has happened to a node. Each number is the index of a suggestion. */
interface NodeHistory {
  inserted?: number;
  deleted?: number;
  /** Set on the first half of a block that was split. */
  split?: number;
  /** Set on a placeholder element that marks where a block began before it was joined to the previous one. */
  joined?: number;
  /** The node's original attributes, and the last suggestion that changed them. */
  was?: { by: number; attributes: Attributes };
  /** For a block, its type before any suggestion was applied. */
  type?: BlockType;
  /** For a block, the last suggestion that did something that may have changed its type. */
  touched?: number;
  /** The suggestions and comments whose range covers the node. */
  quotedBy?: number[];
}

const isElement = (node: CopiedNode) => node instanceof CopiedElement;

/**
 * A writer that changes a copied tree and records which suggestion did what. A removed node is kept as a "ghost":
 * it is outside the tree, so later changes find the tree as they would in the editor, but its place is remembered.
 */
export class Recorder implements TreeWriter {
  /** The index of the suggestion that is being applied. */
  by = 0;
  readonly #facts = new Map<CopiedNode, NodeHistory>();
  /**
   * Ghosts are stored under the node that follows them or, if they were last, under their parent in `#ghostsAtEnd`.
   */
  readonly #ghostsBefore = new Map<CopiedNode, CopiedNode[]>();
  readonly #ghostsAtEnd = new Map<CopiedNode, CopiedNode[]>();
  #isReshaped = false;

  constructor(readonly parse: TreeWriter['parse']) {}

  readonly create = WRITER.create;
  readonly clone = WRITER.clone;

  factsOf(node: CopiedNode): NodeHistory | undefined {
    return this.#facts.get(node);
  }

  note(node: CopiedNode, facts: NodeHistory): void {
    this.#isReshaped ||= isElement(node);
    this.#facts.set(node, { ...this.#facts.get(node), ...facts });
  }

  /** Whether any element, as opposed to text, has changed since the last call. */
  takeIsReshaped(): boolean {
    const isReshaped = this.#isReshaped;
    this.#isReshaped = false;
    return isReshaped;
  }

  /** An element's children, with the ghosts in their places among them. */
  contentOf(element: CopiedElement): CopiedNode[] {
    const content: CopiedNode[] = [];
    for (const child of element.children) {
      for (const ghost of this.#ghostsBefore.get(child) ?? []) content.push(ghost);
      content.push(child);
    }
    return content.concat(this.#ghostsAtEnd.get(element) ?? []);
  }

  insert(content: (Run | TreeElement)[], at: Point): void {
    const parent = asCopied(at.parent);
    const [count, ghosts] = [parent.childCount, this.#takeGhosts(at)];
    WRITER.insert(content, at);
    for (const node of parent.children.slice(at.offset, at.offset + parent.childCount - count))
      this.#markAll(node, 'inserted');
    this.#leaveGhosts(at, ghosts);
  }

  remove(parent: TreeElement, from: number, to: number): void {
    const ghosts = asCopied(parent)
      .children.slice(from, to)
      .flatMap((node, step) => {
        const before = this.#takeGhosts({ parent, offset: from + step });
        if (this.factsOf(node)?.inserted === this.by && !this.factsOf(node)?.quotedBy) return before;
        this.#markAll(node, 'deleted');
        return [...before, node];
      });
    WRITER.remove(parent, from, to);
    this.#leaveGhosts({ parent, offset: from }, ghosts);
  }

  move(element: TreeElement, to: Point): void {
    const [node, parent] = [asCopied(element), element.parent!];
    const [previous, next] = [this.#blockBefore(node), node.nextSibling];
    WRITER.move(element, to);
    this.#visit(node, (each) => isElement(each) && this.note(each, { touched: this.by }));
    // A block that only moves into or out of a quote keeps its place in the text, so it is not tracked as a move.
    if (this.#blockBefore(node) === previous) return;
    const ghosts = [
      ...this.#takeGhosts({ parent: element.parent!, offset: element.startOffset }),
      ...this.#original(node),
    ];
    // A merged cell moves down when its first row is removed. The ghost that it leaves spans that row alone.
    if (node.name === 'tableCell') ghosts.at(-1)?.setAttributes({ rowspan: null });
    this.#markAll(node, 'inserted');
    this.#leaveGhosts({ parent, offset: next?.startOffset ?? parent.maxOffset }, ghosts);
  }

  format(parent: TreeElement, from: number, to: number, attributes: Attributes): void {
    for (const node of asCopied(parent).children.slice(from, to)) if (!isElement(node)) this.#remember(node);
    WRITER.format(parent, from, to, attributes);
  }

  split(at: Point): void {
    const first = asCopied(at.parent);
    const [here, last] = [this.#takeGhosts(at), this.#takeGhosts({ parent: first, offset: first.maxOffset })];
    WRITER.split(at);
    const second = first.nextSibling as CopiedElement;
    this.#leaveGhosts({ parent: first, offset: first.maxOffset }, here);
    this.#leaveGhosts({ parent: second, offset: second.maxOffset }, last);
    this.note(second, { ...this.factsOf(first), touched: this.by });
    this.note(first, { split: this.by });
  }

  merge(element: TreeElement): void {
    const [first, next, offset] = [
      asCopied(element),
      asCopied(siblingOf(element, 'after')!),
      element.maxOffset,
    ];
    const seam = new CopiedElement(next.name, next.attributes);
    this.note(seam, { ...this.factsOf(next), joined: this.by });
    const between = this.#takeGhosts({ parent: next.parent!, offset: next.startOffset });
    // Ghosts of blocks that stood between the two become further lines within the joined block.
    const lines = between.filter(isElement).flatMap((ghost) => {
      const start = new CopiedElement(ghost.name, ghost.attributes);
      this.note(start, { ...this.factsOf(ghost), deleted: undefined, joined: this.by });
      return [start, ...this.contentOf(ghost)];
    });
    const here = [...this.#takeGhosts({ parent: first, offset }), ...lines, seam];
    const last = this.#takeGhosts({ parent: next, offset: next.maxOffset });
    WRITER.merge(first);
    this.#leaveGhosts({ parent: first, offset: first.maxOffset }, last);
    this.#leaveGhosts({ parent: first, offset }, here);
  }

  rename(element: TreeElement, name: string): void {
    this.note(asCopied(element), { touched: this.by });
    WRITER.rename(element, name);
  }

  setAttributes(element: TreeElement, attributes: Attributes): void {
    this.note(asCopied(element), { touched: this.by });
    this.#remember(asCopied(element));
    WRITER.setAttributes(element, attributes);
  }

  /**
   * The block or ghost that comes before a block, not counting the ghosts that are stored under that block. Quotes
   * count as unwrapped. If nothing comes before, it returns the container.
   */
  #blockBefore(block: CopiedElement): CopiedNode {
    const unquoted = (nodes: CopiedNode[]): CopiedNode[] =>
      nodes.flatMap((node) =>
        isElement(node) && node.name === 'blockQuote' ? unquoted(this.contentOf(node)) : node,
      );
    const holder = asCopied(ancestryOf(block.parent!).find(({ name }) => name !== 'blockQuote')!);
    const [first] = unquoted([...(this.#ghostsBefore.get(block) ?? []), block]);
    const all = unquoted(this.contentOf(holder));
    return all[all.indexOf(first!) - 1] ?? holder;
  }

  /** Saves a node's original attributes before they change, unless the current suggestion inserted the node. */
  #remember(node: CopiedNode): void {
    const { was, inserted } = this.factsOf(node) ?? {};
    if (inserted !== this.by)
      this.note(node, { was: { by: this.by, attributes: was?.attributes ?? node.attributes } });
  }

  /**
   * Returns a list with one copy of the node as it was before all suggestions, marked as deleted. The list is empty if
   * a suggestion inserted the node.
   */
  #original(node: CopiedNode): CopiedNode[] {
    const { inserted, was, type, joined } = this.factsOf(node) ?? {};
    if (inserted !== undefined) return [];
    const attributes = was?.attributes ?? node.attributes;
    const copy = isElement(node)
      ? new CopiedElement(
          node.name,
          attributes,
          this.contentOf(node).flatMap((child) => this.#original(child)),
        )
      : new Character(node.data, attributes);
    this.note(copy, { deleted: this.by, touched: this.by, type, joined });
    return [copy];
  }

  #visit(node: CopiedNode, act: (node: CopiedNode) => unknown): void {
    act(node);
    if (isElement(node)) for (const child of this.contentOf(node)) this.#visit(child, act);
  }

  #markAll(top: CopiedNode, fate: 'inserted' | 'deleted'): void {
    this.#visit(top, (node) => this.note(node, { [fate]: this.factsOf(node)?.[fate] ?? this.by }));
  }

  #holderAt({ parent, offset }: Point): [Map<CopiedNode, CopiedNode[]>, CopiedNode] {
    const next = asCopied(parent).children[offset];
    return next ? [this.#ghostsBefore, next] : [this.#ghostsAtEnd, asCopied(parent)];
  }

  #takeGhosts(at: Point): CopiedNode[] {
    const [ghosts, holder] = this.#holderAt(at);
    const taken = ghosts.get(holder) ?? [];
    ghosts.delete(holder);
    return taken;
  }

  /** Stores ghosts at a position, before any ghosts that are already there. */
  #leaveGhosts(at: Point, left: CopiedNode[]): void {
    const [ghosts, holder] = this.#holderAt(at);
    if (left.length) ghosts.set(holder, left.concat(ghosts.get(holder) ?? []));
  }
}
