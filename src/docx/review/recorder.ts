import type { BlockType } from '../../edits/changes/block-type.js';
import type { Run } from '../../edits/document/block.js';
import type { Attributes } from '../../edits/document/style.js';
import { type Point, type TreeElement, ancestryOf, siblingOf } from '../../edits/document/tree.js';
import type { TreeWriter } from '../../edits/document/tree-writer.js';
import { Character, HeadlessElement, type HeadlessNode } from '../../headless/nodes.js';
import { WRITER, own } from '../../headless/writer.js';

/** What happened to a node. Suggestions are named by their index. */
interface Facts {
  inserted?: number;
  deleted?: number;
  /** For a block: it was split off from the next. */
  split?: number;
  /** It stands for the start of a block that was joined to the one before. */
  joined?: number;
  /** Its attributes before a suggestion set others. */
  was?: { by: number; attributes: Attributes };
  /** For a block: what it was at first, and who last did something that may have changed that. */
  type?: BlockType;
  touched?: number;
  /** The suggestions that quote it. */
  quotedBy?: number[];
}

const isElement = (node: HeadlessNode) => node instanceof HeadlessElement;

/**
 * Changes a headless tree, and remembers who did what. What is removed stays as a ghost, outside the tree, so that
 * the engine finds everything as it would in the editor. Every kind of change goes through these few methods.
 */
export class Recorder implements TreeWriter {
  /** The suggestion that is being applied. */
  by = 0;
  readonly #facts = new Map<HeadlessNode, Facts>();
  readonly #ghostsBefore = new Map<HeadlessNode, HeadlessNode[]>();
  readonly #ghostsAtEnd = new Map<HeadlessNode, HeadlessNode[]>();
  #isReshaped = false;

  constructor(readonly parse: TreeWriter['parse']) {}

  readonly create = WRITER.create;
  readonly clone = WRITER.clone;

  factsOf(node: HeadlessNode): Facts | undefined {
    return this.#facts.get(node);
  }

  note(node: HeadlessNode, facts: Facts): void {
    this.#isReshaped ||= isElement(node);
    this.#facts.set(node, { ...this.#facts.get(node), ...facts });
  }

  /** Whether anything has happened to an element since this was last asked. */
  takeIsReshaped(): boolean {
    const isReshaped = this.#isReshaped;
    this.#isReshaped = false;
    return isReshaped;
  }

  /** Its children, with the ghosts among them. */
  contentOf(element: HeadlessElement): HeadlessNode[] {
    const content: HeadlessNode[] = [];
    for (const child of element.children) {
      for (const ghost of this.#ghostsBefore.get(child) ?? []) content.push(ghost);
      content.push(child);
    }
    return content.concat(this.#ghostsAtEnd.get(element) ?? []);
  }

  insert(content: (Run | TreeElement)[], at: Point): void {
    const parent = own(at.parent);
    const [count, ghosts] = [parent.childCount, this.#takeGhosts(at)];
    WRITER.insert(content, at);
    for (const node of parent.children.slice(at.offset, at.offset + parent.childCount - count))
      this.#markAll(node, 'inserted');
    this.#leaveGhosts(at, ghosts);
  }

  remove(parent: TreeElement, from: number, to: number): void {
    const ghosts = own(parent)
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
    const [node, parent] = [own(element), element.parent!];
    const [previous, next] = [this.#blockBefore(node), node.nextSibling];
    WRITER.move(element, to);
    this.#visit(node, (each) => isElement(each) && this.note(each, { touched: this.by }));
    // Into a quote or out of one, a block keeps its place in the text.
    if (this.#blockBefore(node) === previous) return;
    const ghosts = [
      ...this.#takeGhosts({ parent: element.parent!, offset: element.startOffset }),
      ...this.#original(node),
    ];
    // A merged cell moves down when its first row goes.
    if (node.name === 'tableCell') ghosts.at(-1)?.setAttributes({ rowspan: null });
    this.#markAll(node, 'inserted');
    this.#leaveGhosts({ parent, offset: next?.startOffset ?? parent.maxOffset }, ghosts);
  }

  format(parent: TreeElement, from: number, to: number, attributes: Attributes): void {
    for (const node of own(parent).children.slice(from, to)) if (!isElement(node)) this.#remember(node);
    WRITER.format(parent, from, to, attributes);
  }

  split(at: Point): void {
    const first = own(at.parent);
    const [here, last] = [this.#takeGhosts(at), this.#takeGhosts({ parent: first, offset: first.maxOffset })];
    WRITER.split(at);
    const second = first.nextSibling as HeadlessElement;
    this.#leaveGhosts({ parent: first, offset: first.maxOffset }, here);
    this.#leaveGhosts({ parent: second, offset: second.maxOffset }, last);
    this.note(second, { ...this.factsOf(first), touched: this.by });
    this.note(first, { split: this.by });
  }

  merge(element: TreeElement): void {
    const [first, next, offset] = [own(element), own(siblingOf(element, 'after')!), element.maxOffset];
    const seam = new HeadlessElement(next.name, next.attributes);
    this.note(seam, { ...this.factsOf(next), joined: this.by });
    const between = this.#takeGhosts({ parent: next.parent!, offset: next.startOffset });
    // A block that was removed between the two is now a part of the same line.
    const lines = between.filter(isElement).flatMap((ghost) => {
      const start = new HeadlessElement(ghost.name, ghost.attributes);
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
    this.note(own(element), { touched: this.by });
    WRITER.rename(element, name);
  }

  setAttributes(element: TreeElement, attributes: Attributes): void {
    this.note(own(element), { touched: this.by });
    this.#remember(own(element));
    WRITER.setAttributes(element, attributes);
  }

  /** What stands before a block and its own ghosts, in or out of a quote. That may be another ghost. */
  #blockBefore(block: HeadlessElement): HeadlessNode {
    const unquoted = (nodes: HeadlessNode[]): HeadlessNode[] =>
      nodes.flatMap((node) =>
        isElement(node) && node.name === 'blockQuote' ? unquoted(this.contentOf(node)) : node,
      );
    const holder = own(ancestryOf(block.parent!).find(({ name }) => name !== 'blockQuote')!);
    const [first] = unquoted([...(this.#ghostsBefore.get(block) ?? []), block]);
    const all = unquoted(this.contentOf(holder));
    return all[all.indexOf(first!) - 1] ?? holder;
  }

  #remember(node: HeadlessNode): void {
    const { was, inserted } = this.factsOf(node) ?? {};
    if (inserted !== this.by)
      this.note(node, { was: { by: this.by, attributes: was?.attributes ?? node.attributes } });
  }

  /** A deleted copy of a node as it was before all changes. Nothing if it was not there. */
  #original(node: HeadlessNode): HeadlessNode[] {
    const { inserted, was, type, joined } = this.factsOf(node) ?? {};
    if (inserted !== undefined) return [];
    const attributes = was?.attributes ?? node.attributes;
    const copy = isElement(node)
      ? new HeadlessElement(
          node.name,
          attributes,
          this.contentOf(node).flatMap((child) => this.#original(child)),
        )
      : new Character(node.data, attributes);
    this.note(copy, { deleted: this.by, touched: this.by, type, joined });
    return [copy];
  }

  #visit(node: HeadlessNode, act: (node: HeadlessNode) => unknown): void {
    act(node);
    if (isElement(node)) for (const child of this.contentOf(node)) this.#visit(child, act);
  }

  #markAll(top: HeadlessNode, fate: 'inserted' | 'deleted'): void {
    this.#visit(top, (node) => this.note(node, { [fate]: this.factsOf(node)?.[fate] ?? this.by }));
  }

  #holderAt({ parent, offset }: Point): [Map<HeadlessNode, HeadlessNode[]>, HeadlessNode] {
    const next = own(parent).children[offset];
    return next ? [this.#ghostsBefore, next] : [this.#ghostsAtEnd, own(parent)];
  }

  #takeGhosts(at: Point): HeadlessNode[] {
    const [ghosts, holder] = this.#holderAt(at);
    const taken = ghosts.get(holder) ?? [];
    ghosts.delete(holder);
    return taken;
  }

  /** They go before any that are there. */
  #leaveGhosts(at: Point, left: HeadlessNode[]): void {
    const [ghosts, holder] = this.#holderAt(at);
    if (left.length) ghosts.set(holder, left.concat(ghosts.get(holder) ?? []));
  }
}
