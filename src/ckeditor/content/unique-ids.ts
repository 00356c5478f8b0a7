// CKEditor copies all attributes of what it splits or pastes, the `id` too. A link can lead to only one element, so the
// copy loses it. Ids that a loaded document has twice are left alone.

import {
  type GHSViewAttributes,
  type ModelElement,
  type ModelNode,
  type ModelWriter,
  Plugin,
} from 'ckeditor5';
import { isUndoneExactly } from '../internals/exact-undo.js';
import { type DocumentOperation, onOperation } from '../operations.js';
import { ITEM_KEY, ownKeyOf, readHtml, writeHtml } from './html-attributes.js';

/** The nodes that make up one element of the HTML, with the model attribute that holds its id. */
interface Holder {
  key: string;
  value: GHSViewAttributes;
  nodes: ModelNode[];
}

const LIST_KEY = /^html[OU]lAttributes$/;
const idIn = (value: unknown) =>
  (value as GHSViewAttributes | undefined)?.attributes?.id as string | undefined;
const indentOf = (node: ModelNode) => (node.getAttribute('listIndent') as number | undefined) ?? -1;
const childrenOf = (node: ModelNode) => (node.is('element') ? [...node.getChildren()] : []);
const withInner = (node: ModelNode): ModelNode[] => [node, ...childrenOf(node).flatMap(withInner)];

/** The nodes whose ids an operation may be about to double. A move doubles none, except by cutting a list in two. */
function copiedBy(operation: DocumentOperation): (ModelNode | null)[] {
  if ('nodes' in operation) return [...[...operation.nodes].flatMap(withInner), operation.position.nodeAfter];
  if ('splitPosition' in operation) {
    const { parent, textNode, nodeAfter } = operation.splitPosition;
    return [parent as ModelElement, textNode ?? nodeAfter];
  }
  if ('range' in operation)
    return operation.key.startsWith('list')
      ? [operation.range.start.nodeAfter, operation.range.end.nodeAfter]
      : [];
  return 'targetPosition' in operation
    ? [operation.sourcePosition.nodeAfter, operation.targetPosition.nodeAfter]
    : [];
}

/** Whether `node` is in the same HTML element as `last`, which is the latest node with the same id. */
function continues(key: string, last: ModelNode, node: ModelNode, isInline: boolean): boolean {
  if (key === ITEM_KEY) return last.getAttribute('listItemId') === node.getAttribute('listItemId');
  let previous = node.previousSibling;
  if (!LIST_KEY.test(key)) return isInline && !key.endsWith('Attributes') && previous === last;
  while (previous && indentOf(previous) > indentOf(node)) previous = previous.previousSibling;
  return previous === last && indentOf(last) === indentOf(node);
}

export class UniqueIds extends Plugin {
  /** The ids that the change in progress may have doubled. */
  readonly #suspects = new Set<string>();
  /** The blocks whose type the change in progress has changed, each with its former key and its id. */
  readonly #retyped = new Map<ModelElement, [key: string, id: string]>();

  static get pluginName() {
    return 'RteUniqueIds' as const;
  }

  init(): void {
    const { model, data } = this.editor;
    let isLoading = false;
    this.listenTo(data, 'set', () => (isLoading = true), { priority: 'high' });
    this.listenTo(model.document, 'change', () => (isLoading = false));
    onOperation(model, (operation) => {
      if (isLoading || !operation.batch?.isUndoable || operation.batch.isUndo) return;
      // An accepted suggestion says itself which attributes a block has afterwards.
      if ('newName' in operation && !isUndoneExactly(operation.batch)) {
        const block = operation.position.nodeAfter as ModelElement;
        const id = readHtml(block, ownKeyOf(block), 'attributes', 'id');
        if (id) this.#retyped.set(block, [ownKeyOf(block), id]);
      }
      for (const node of copiedBy(operation))
        for (const [, value] of node?.getAttributes() ?? [])
          if (idIn(value)) this.#suspects.add(idIn(value)!);
    });
    model.document.registerPostFixer((writer) => this.#carryOver(writer));
    model.document.registerPostFixer((writer) => this.#suspects.size > 0 && this.#removeCopies(writer));
  }

  /** CKEditor drops the attributes of a block whose type changes, and the links to a heading would lead nowhere. */
  #carryOver(writer: ModelWriter): boolean {
    const retyped = [...this.#retyped].filter(
      ([block, [key]]) =>
        key !== ownKeyOf(block) && writer.model.schema.checkAttribute(block, ownKeyOf(block)),
    );
    this.#retyped.clear();
    for (const [block, [key, id]] of retyped) {
      writeHtml(writer, block, key, 'attributes', 'id', undefined);
      writeHtml(writer, block, ownKeyOf(block), 'attributes', 'id', id);
    }
    return retyped.length > 0;
  }

  #holdersOfSuspects(): Holder[][] {
    const { document, schema } = this.editor.model;
    const holders = new Map<string, Holder[]>(Array.from(this.#suspects, (id) => [id, []]));
    const visit = (node: ModelNode) => {
      for (const [key, value] of node.getAttributes()) {
        const found = holders.get(idIn(value)!);
        const last = found?.findLast((holder) => holder.key === key);
        if (last && continues(key, last.nodes.at(-1)!, node, schema.isInline(node))) last.nodes.push(node);
        else found?.push({ key, value: value as GHSViewAttributes, nodes: [node] });
      }
      if (node.is('element')) for (const child of node.getChildren()) visit(child);
    };
    visit(document.getRoot()!);
    return [...holders.values()];
  }

  #removeCopies(writer: ModelWriter): boolean {
    const { document, schema } = this.editor.model;
    const doubled = this.#holdersOfSuspects().filter(({ length }) => length > 1);
    this.#suspects.clear();
    if (!doubled.length) return false;
    const added = document.differ
      .getChanges()
      .flatMap((change) =>
        change.type === 'insert'
          ? writer.createRange(change.position, change.position.getShiftedBy(change.length))
          : [],
      );
    const isNew = ({ nodes }: Holder) =>
      nodes.every((node) =>
        added.some((range) => range.containsItem(node) || range.start.nodeAfter === node),
      );
    const isEmpty = ({ nodes }: Holder) =>
      nodes.every((node) => node.is('element') && node.isEmpty && schema.checkChild(node, '$text'));
    // A suggestion may bring an id that another one is about to remove. Until then, the value leaves out the new one.
    const isTyped = !isUndoneExactly(writer.batch);
    const copies = doubled.flatMap((holders) => {
      const [oldest = holders[0]!, other] = holders.filter((holder) => !isNew(holder));
      // An inline element around several blocks is one element in the source, and text in any of them belongs to it.
      if (other?.value === oldest.value && !oldest.key.endsWith('Attributes')) return [];
      // Enter at the start of a block leaves an empty first half, and the id stays with the words.
      const keeper =
        holders.find((holder) => holder.value === oldest.value && isEmpty(oldest) && !isEmpty(holder)) ??
        oldest;
      // The halves of a split share one object, which tells them from elements that always had the same id.
      return holders.filter(
        (holder) => holder !== keeper && (holder.value === keeper.value || (isTyped && isNew(holder))),
      );
    });
    // The ranges are taken first, because text nodes are replaced when their attributes change.
    const targets = copies.map(({ nodes }) =>
      nodes.map((node) => (node.is('element') ? node : writer.createRangeOn(node))),
    );
    copies.forEach(({ key, value: { attributes, ...rest } }, at) => {
      const others = Object.entries(attributes!).filter(([name]) => name !== 'id');
      const value = others.length ? { attributes: Object.fromEntries(others), ...rest } : rest;
      // An inline element such as `<cite>` is nothing but its attribute, which must stay even if it is empty.
      const isNeeded = Object.keys(value).length > 0 || !/Attributes$|^html(?:A|Span)$/.test(key);
      for (const target of targets[at]!) {
        if (isNeeded) writer.setAttribute(key, value, target);
        else writer.removeAttribute(key, target);
      }
    });
    return copies.length > 0;
  }
}
