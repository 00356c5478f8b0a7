// CKEditor's model has no element for a list, so two lists in a row are one list to it, with the attributes and the
// numbering of the first. An empty, hidden element between them keeps them apart. CKEditor's `AdjacentListsSupport`
// has the same element, but adds it only on loading and never removes it.

import {
  type ModelElement,
  type ModelNode,
  type ModelWriter,
  Plugin,
  type UpcastElementEvent,
} from 'ckeditor5';
import {
  LIST_SEPARATOR,
  isBetweenLists,
  listIndentOf,
  separatorAttributesFor,
} from '../../edits/document/list-separator.js';
import { asTree } from '../model-tree.js';
import { isUndoneExactly } from '../internals/exact-undo.js';
import { type DocumentOperation, onOperation } from '../operations.js';

const indentOf = (node: ModelNode) => listIndentOf(asTree(node as ModelElement));

const near = (node: ModelNode | null) => (node?.is('element') ? asTree(node) : undefined);

/** The attributes that an item has for the `<ul>` or `<ol>` around it. */
const listAttributesOf = (item: ModelNode) =>
  Object.fromEntries(
    [...item.getAttributes()]
      .filter(([key]) => /^(?:html[OU]lAttributes|list(?:Style|Start|Reversed))$/.test(key))
      .sort(([a], [b]) => a.localeCompare(b)),
  );

/** The blocks that an operation is about to take from their place. */
function takenBy(operation: DocumentOperation): ModelNode[] {
  if (!('sourcePosition' in operation)) return [];
  const { sourcePosition, howMany, type } = operation;
  if (type === 'merge') return [sourcePosition.parent as ModelElement];
  const nodes = [];
  for (
    let node = sourcePosition.nodeAfter;
    node?.is('element') && nodes.length < howMany;
    node = node.nextSibling
  )
    nodes.push(node);
  return nodes;
}

export class SeparateLists extends Plugin {
  /** For each block that was loaded in a list, a token for that list. */
  readonly #lists = new WeakMap<object, symbol>();
  /** The items that began a list before the change in progress removed the blocks in front of them. */
  readonly #uncovered = new Set<ModelNode>();
  /** The blocks that the change in progress has made list items. */
  readonly #listed = new Set<ModelNode>();

  static get pluginName() {
    return 'RteSeparateLists' as const;
  }

  init(): void {
    const { model, conversion, data, plugins } = this.editor;
    if (plugins.has('AdjacentListsSupport')) return;
    model.schema.register(LIST_SEPARATOR, { allowWhere: '$block', allowAttributesOf: '$listItem' });
    conversion
      .for('editingDowncast')
      .elementToElement({ model: LIST_SEPARATOR, view: { name: 'div', classes: 'ck-hidden' } });
    conversion.for('dataDowncast').elementToElement({
      model: LIST_SEPARATOR,
      view(_element, { writer }) {
        const view = writer.createEmptyElement('div');
        writer.setCustomProperty('dataPipeline:transparentRendering', true, view);
        return view;
      },
    });
    for (const name of ['ul', 'ol'] as const)
      data.upcastDispatcher.on<UpcastElementEvent>(`element:${name}`, (...given) => this.#upcast(...given), {
        priority: 'lowest',
      });

    onOperation(model, (operation) => {
      if ('range' in operation && operation.key === 'listItemId' && operation.oldValue === null)
        for (const block of operation.range.getItems({ shallow: true })) this.#listed.add(block as ModelNode);
      const taken = takenBy(operation);
      const next = taken.at(-1)?.nextSibling;
      if (next && taken.some((node) => indentOf(node) < indentOf(next) || this.#uncovered.has(node)))
        this.#uncovered.add(next);
    });
    model.document.registerPostFixer((writer) => this.#fix(writer));
    model.document.on('change:data', () => this.#redrawSeparated(), { priority: 'high' });
  }

  /** The view joins a new item with the list after it before it draws their separator, which drops that list's style. */
  #redrawSeparated(): void {
    const { model, editing } = this.editor;
    for (const change of model.document.differ.getChanges()) {
      if (change.type !== 'insert' || change.name !== LIST_SEPARATOR) continue;
      for (
        let node = change.position.nodeAfter?.nextSibling;
        node && indentOf(node) >= 0;
        node = node.nextSibling
      )
        editing.reconvertItem(node);
    }
  }

  #upcast(...[, data, api]: [unknown, ...UpcastElementEvent['args']]): void {
    if (!data.modelRange) return;
    const list = Symbol();
    for (const block of data.modelRange.getItems({ shallow: true }))
      if (!this.#lists.has(block)) this.#lists.set(block, list);
    let next = data.viewItem.nextSibling;
    while (next?.is('element', '$comment')) next = next.nextSibling;
    // A list directly in a list is a part of it, however many there are.
    const isInList = /^[ou]l$/.test((data.viewItem.parent as { name?: string }).name ?? '');
    if (
      isInList ||
      data.modelRange.isCollapsed ||
      !next?.is('element', data.viewItem.name) ||
      !next.childCount
    )
      return;
    const separator = api.writer.createElement(LIST_SEPARATOR);
    if (api.safeInsert(separator, data.modelCursor)) {
      data.modelCursor = api.writer.createPositionAfter(separator);
      data.modelRange = api.writer.createRange(data.modelRange.start, data.modelCursor);
    }
  }

  /** The list in which an item, or else the nearest item of its level in one direction, was loaded. */
  #listNear(
    start: ModelNode | null,
    indent: number,
    step: 'previousSibling' | 'nextSibling',
  ): symbol | undefined {
    for (let node = start; node && indentOf(node) >= indent; node = node[step])
      if (indentOf(node) === indent && this.#lists.has(node)) return this.#lists.get(node);
    return undefined;
  }

  #fix(writer: ModelWriter): boolean {
    const { batch, model } = writer;
    // An accepted suggestion says itself whether two lists become one.
    const [uncovered, listed] = isUndoneExactly(batch) ? [[], []] : [[...this.#uncovered], [...this.#listed]];
    this.#uncovered.clear();
    this.#listed.clear();
    if (batch.isUndo || !batch.isUndoable) return false;
    let hasChanged = false;
    for (const last of listed) {
      const next = last.nextSibling;
      if (!next || listed.includes(next) || !isBetweenLists(near(last), near(next))) continue;
      // CKEditor gives a whole list the attributes of its first item. So new first items take those of their list, and
      // new items between two lists make one list of them only if the two are alike.
      const items = [last];
      while (listed.includes(items[0]!.previousSibling!)) items.unshift(items[0]!.previousSibling!);
      const previous = items[0]!.previousSibling;
      if (!isBetweenLists(near(previous), near(next))) {
        for (const item of items) writer.setAttributes(listAttributesOf(next), item);
        hasChanged = true;
      } else if (JSON.stringify(listAttributesOf(previous!)) !== JSON.stringify(listAttributesOf(next)))
        uncovered.push(next);
    }
    for (const item of uncovered) {
      if (item.root.rootName === '$graveyard' || !isBetweenLists(near(item.previousSibling), near(item)))
        continue;
      // A list that the writer has cut in two becomes one again.
      const list = this.#listNear(item, indentOf(item), 'nextSibling');
      if (!list || list === this.#listNear(item.previousSibling, indentOf(item), 'previousSibling')) continue;
      writer.insertElement(LIST_SEPARATOR, separatorAttributesFor(near(item)!), item, 'before');
      hasChanged = true;
    }
    for (const change of model.document.differ.getChanges()) {
      if (change.type === 'attribute' ? !change.attributeKey.startsWith('list') : change.name === '$text')
        continue;
      const start = change.type === 'attribute' ? change.range.start : change.position;
      const end = start.getShiftedBy(
        change.type === 'remove' ? 0 : change.type === 'insert' ? change.length : 1,
      );
      for (const node of [start.nodeBefore, end.nodeBefore, start.nodeAfter, end.nodeAfter]) {
        if (
          !node?.is('element', LIST_SEPARATOR) ||
          isBetweenLists(near(node.previousSibling), near(node.nextSibling))
        )
          continue;
        writer.remove(node);
        // The positions of the other changes are outdated now, and the post-fixers run again.
        return true;
      }
    }
    return hasChanged;
  }
}
