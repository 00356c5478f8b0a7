import type { Editor, ModelElement, ModelNode, ModelWriter } from 'ckeditor5';
import type { Run } from '../../edits/document/block.js';
import type { Point, TreeElement } from '../../edits/document/tree.js';
import type { TreeWriter } from '../../edits/document/tree-writer.js';
import { attributesOf } from '../../edits/document/style.js';
import { asModel, asTree, rangeIn } from '../model-tree.js';

/**
 * Returns a function that swaps an attribute value for an equal one already used beside the point. CKEditor
 * compares these values by identity, and strips an attribute from a line break unless the adjacent text has the
 * same object.
 */
function sharedValues({ parent, offset }: Point): (value: unknown) => unknown {
  const neighbours = [offset - 1, offset].flatMap(
    (at) => (at >= 0 && at < parent.maxOffset && parent.getChildAtOffset(at)) || [],
  );
  const known = new Map(
    neighbours.flatMap((node) =>
      Array.from(node.getAttributes(), ([, value]) => [JSON.stringify(value), value]),
    ),
  );
  return (value) => {
    const json = JSON.stringify(value);
    if (!known.has(json)) known.set(json, value);
    return known.get(json);
  };
}

/** Whether a block breaks its lines with newline characters, as a bare `<pre>` does, and not with `<br>`. */
function hasPlainNewlines(block: TreeElement): boolean {
  const children = [...block.getChildren()];
  if (children.some((child) => 'data' in child && child.data.includes('\n'))) return true;
  return block.name === 'htmlPre' && children.every((child) => 'data' in child);
}

/** Creates the model nodes for a run, leaving out attributes that the schema does not allow in `parent`. */
function nodesOf(
  writer: ModelWriter,
  { text, style }: Run,
  parent: TreeElement,
  shared: (value: unknown) => unknown,
): ModelNode[] {
  const { schema } = writer.model;
  const allowedOn = (name: string) =>
    Object.entries(attributesOf(style))
      .filter(([key]) => schema.checkAttribute([parent.name, name], key))
      .map(([key, value]): [string, unknown] => [key, shared(value)]);
  if (text.includes('\n') && hasPlainNewlines(parent)) return [writer.createText(text, allowedOn('$text'))];
  return text
    .split(/(\n)/)
    .filter(Boolean)
    .map((piece) =>
      piece === '\n'
        ? writer.createElement('softBreak', allowedOn('softBreak'))
        : writer.createText(piece, allowedOn('$text')),
    );
}

/**
 * Implements the engine's `TreeWriter` with CKEditor's model writer. It is valid only inside that writer's
 * change block. With `survivesUndo`, what it inserts stays when an earlier edit around that place is undone.
 */
export function treeWriter({ model, data }: Editor, writer: ModelWriter, survivesUndo = false): TreeWriter {
  const positionAt = ({ parent, offset }: Point) => writer.createPositionAt(asModel(parent), offset);
  return {
    create: (name, attributes) => asTree(writer.createElement(name, attributes)),
    clone: (element) => asTree(writer.cloneElement(asModel(element))),
    parse: (html) => ([...data.parse(html).getChildren()] as ModelElement[]).map(asTree),
    insert(content, at) {
      // All nodes are inserted in one operation, because the time that undo takes grows with the number of
      // operations.
      const [fragment, shared] = [writer.createDocumentFragment(), sharedValues(at)];
      const nodes = content.flatMap((item) =>
        'text' in item ? nodesOf(writer, item, at.parent, shared) : asModel(item),
      );
      for (const node of nodes) writer.append(node, fragment);
      if (!nodes.length) return;
      const { parent, offset } = at;
      const end = parent.maxOffset;
      if (!survivesUndo || !asModel(parent).isAttached() || !offset || offset === end)
        return writer.insert(fragment, positionAt(at));
      // When CKEditor undoes a paste, it also removes whatever was inserted into the pasted text since, but it spares
      // what was moved there. So the content goes in at the end of the parent, and is then moved.
      writer.insert(fragment, asModel(parent), 'end');
      writer.move(rangeIn(model, parent, end, parent.maxOffset), positionAt(at));
    },
    remove(parent, from, to) {
      if (to > from) writer.remove(rangeIn(model, parent, from, to));
    },
    move: (element, to) => writer.move(writer.createRangeOn(asModel(element)), positionAt(to)),
    format(parent, from, to, attributes) {
      for (const [name, value] of Object.entries(attributes)) {
        const range = rangeIn(model, parent, from, to);
        if (value === null) writer.removeAttribute(name, range);
        else
          for (const valid of [...model.schema.getValidRanges([range], name)])
            writer.setAttribute(name, value, valid);
      }
    },
    split: (at) => void writer.split(positionAt(at)),
    merge: (element) => writer.merge(writer.createPositionAfter(asModel(element))),
    rename: (element, name) => writer.rename(asModel(element), name),
    setAttributes: (element, attributes) => writer.setAttributes(attributes, asModel(element)),
  };
}
