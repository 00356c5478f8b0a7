import {
  type Editor,
  type ModelElement,
  type ModelNode,
  type ModelPosition,
  type ModelWriter,
  uid,
} from 'ckeditor5';
import { BLOCK_BREAK, type Shape, isBlank } from '../../edits/document/block.js';
import type { Insertion, NewBlock, NewRun, Splice } from '../../edits/changes/change.js';
import type { LiveChange } from '../../edits/document/tracked-range.js';
import { attributesOf } from '../../edits/document/style.js';
import { anchorOf, insertionPoint } from '../../edits/changes/insertion-point.js';
import type { ModelLocation, ModelTrackedRange } from './tracked-range.js';

const rangeIn = (writer: ModelWriter, element: ModelElement, from: number, to: number | 'end') =>
  writer.createRange(writer.createPositionAt(element, from), writer.createPositionAt(element, to));

function nodesOf(writer: ModelWriter, { text, style }: NewRun, parent: ModelElement): ModelNode[] {
  const { schema } = writer.model;
  const allowedOn = (name: string) =>
    Object.entries(attributesOf(style)).filter(([key]) => schema.checkAttribute([parent.name, name], key));
  return text
    .split(/(\n)/)
    .filter(Boolean)
    .map((piece) =>
      piece === '\n'
        ? writer.createElement('softBreak', allowedOn('softBreak'))
        : writer.createText(piece, allowedOn('$text')),
    );
}

/** Inserts as one operation, since the cost of undo grows with their number. */
function insertAll(writer: ModelWriter, nodes: ModelNode[], position: ModelPosition): void {
  const fragment = writer.createDocumentFragment();
  for (const node of nodes) writer.append(node, fragment);
  if (nodes.length) writer.insert(fragment, position);
}

function reshape(writer: ModelWriter, element: ModelElement, { name, attributes }: Shape): void {
  if (element.name !== name && writer.model.schema.checkChild(element.parent as ModelElement, name)) {
    writer.rename(element, name);
  }
  writer.setAttributes(attributes, element);
}

function splice(
  writer: ModelWriter,
  { key, from: origin }: ModelLocation,
  edit: Splice,
  objects: Map<NewRun, ModelNode>,
) {
  if (edit.to > edit.from) writer.remove(rangeIn(writer, key, origin + edit.from, origin + edit.to));
  let [element, offset] = [key, origin + edit.from];
  let nodes: ModelNode[] = [];
  const flush = () => {
    const size = nodes.reduce((sum, node) => sum + node.offsetSize, 0);
    insertAll(writer, nodes, writer.createPositionAt(element, offset));
    [nodes, offset] = [[], offset + size];
  };
  const shapes = new Map<ModelElement, Shape>();
  for (const run of edit.runs) {
    if (run.text !== BLOCK_BREAK) {
      nodes.push(...(objects.has(run) ? [objects.get(run)!] : nodesOf(writer, run, element)));
      continue;
    }
    flush();
    writer.split(writer.createPositionAt(element, offset));
    [element, offset] = [element.nextSibling as ModelElement, 0];
    if (element.hasAttribute('listItemId')) writer.setAttribute('listItemId', uid(), element);
    if (run.shape && element.name === 'paragraph' && !element.hasAttribute('listItemId'))
      shapes.set(element, run.shape);
  }
  flush();
  for (const [block, shape] of shapes) reshape(writer, block, shape);
}

function join(writer: ModelWriter, first: ModelLocation, second: ModelLocation): void {
  if (second.from) writer.remove(rangeIn(writer, second.key, 0, second.from));
  if (first.to < first.key.maxOffset) writer.remove(rangeIn(writer, first.key, first.to, 'end'));
  writer.merge(writer.createPositionAfter(first.key));
}

/** The block goes too, unless the writer has typed more into it or its parent needs it. */
function remove(writer: ModelWriter, { key, from, to, block }: ModelLocation): void {
  const parent = key.parent as ModelElement;
  const isNeeded = block.kind === 'label' || (parent.childCount === 1 && parent.name !== 'blockQuote');
  const holdsMore = !isBlank(block.text.slice(0, from) + block.text.slice(to));
  writer.remove(isNeeded || holdsMore ? rangeIn(writer, key, from, to) : key);
}

function listAttributesOf(item: ModelElement): Record<string, unknown> {
  const shared = [...item.getAttributes()].filter(([key]) => /^list|^html[OU]lAttributes$/.test(key));
  return { ...Object.fromEntries(shared), listItemId: uid() };
}

function elementsOf(editor: Editor, writer: ModelWriter, block: NewBlock, item?: ModelElement): ModelNode[] {
  if (block.html) return [...editor.data.parse(block.html).getChildren()];
  const { name, attributes } = block.shape ?? { name: 'paragraph', attributes: {} };
  const continuesList = item && name === 'paragraph' && !attributes.listIndent;
  const element = writer.createElement(name, continuesList ? listAttributesOf(item) : attributes);
  insertAll(
    writer,
    block.runs.flatMap((run) => nodesOf(writer, run, element)),
    writer.createPositionAt(element, 0),
  );
  return [element];
}

function insert(editor: Editor, writer: ModelWriter, track: ModelTrackedRange, edit: Insertion): void {
  const anchor = anchorOf(track, edit);
  const item = edit.placement === 'item' && anchor.hasAttribute('listItemId') ? anchor : undefined;
  const elements = edit.blocks.flatMap((block) => elementsOf(editor, writer, block, item));
  insertAll(writer, elements, insertionPoint(editor.model, anchor, edit));
  // The empty paragraph of an empty document has done its job.
  const { parent } = anchor;
  const stoodAlone = parent === anchor.root && parent.childCount === elements.length + 1;
  if (elements.length && anchor.isEmpty && stoodAlone) writer.remove(anchor);
}

/** Makes a change that fits the document. */
export function applyChange(editor: Editor, writer: ModelWriter, { change, ranges }: LiveChange): void {
  const tracks = ranges as ModelTrackedRange[];
  const locations = tracks.map((track) => track.locate()!);
  const objects = new Map<NewRun, ModelNode>();
  for (const edit of change.edits) {
    if (edit.type === 'insert') insert(editor, writer, tracks[edit.span]!, edit);
    if (edit.type !== 'splice') continue;
    const { key, from } = locations[edit.span]!;
    for (const run of edit.runs) {
      const node = run.objectAt === undefined ? null : key.getChildAtOffset(from + run.objectAt);
      if (node?.is('element')) objects.set(run, writer.cloneElement(node));
    }
  }
  // From the end, so that the offsets still to be used stay true.
  for (const edit of change.edits.toReversed()) {
    const location = locations[edit.span]!;
    if (edit.type === 'splice') splice(writer, location, edit, objects);
    else if (edit.type === 'join') join(writer, location, locations[edit.span + 1]!);
    else if (edit.type === 'remove') remove(writer, location);
    else if (edit.type === 'reshape') reshape(writer, location.key, edit.shape);
  }
}
