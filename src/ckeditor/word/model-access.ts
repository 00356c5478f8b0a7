import {
  type DowncastAttributeEvent,
  type Editor,
  ModelDocumentFragment,
  ModelElement,
  type ModelNode,
  ModelText,
  type GetCallback,
} from 'ckeditor5';
import type { Attributes } from '../../edits/document/style.js';
import { type Schema, ancestryOf } from '../../edits/document/tree.js';
import type { Work } from '../../edits/work.js';
import { asTree } from '../model-tree.js';

/**
 * A plain copy of a model node. A text node has `data` and no `name`. `mark` is the number of a tracked change or
 * comment.
 */
interface Copy {
  name?: string;
  data?: string;
  attributes: Attributes;
  children: Copy[];
  mark?: number;
}

const MARK = 'rteMark';
/** How many blocks are converted before the work yields to the page. */
const AT_ONCE = 10;

export const rootOf = ({ model }: Editor) => asTree(model.document.getRoot()!);

/** The editor's schema, asked by element names, so that it also answers for copies that are outside the model. */
export const schemaByNames = ({ model: { schema } }: Editor): Schema => ({
  allowsChild: (parent, name) =>
    schema.checkChild(
      ancestryOf(parent)
        .map((each) => each.name)
        .reverse(),
      name,
    ),
  isInline: ({ name }) => schema.isInline(name),
});

function nodeOf({ name, data, attributes, children, mark }: Copy): ModelNode {
  const all = mark === undefined ? attributes : { ...attributes, [MARK]: String(mark) };
  return name ? new ModelElement(name, all, children.map(nodeOf)) : new ModelText(data, all);
}

/**
 * Converts copied blocks to the editor's HTML, and writes each node's `mark` as the HTML attribute named `attribute`.
 */
export function* htmlWithMarks({ data, model }: Editor, blocks: Copy[], attribute: string): Work<string> {
  const convert: GetCallback<DowncastAttributeEvent> = (
    _event,
    { item, range, attributeNewValue },
    { mapper, writer },
  ) => {
    const attributes = { [attribute]: attributeNewValue as string };
    if (item.is('element') && !model.schema.isInline(item)) {
      const element = mapper.toViewElement(item);
      if (element) writer.setAttribute(attribute, attributes[attribute], element);
    } else
      writer.wrap(
        mapper.toViewRange(range),
        writer.createAttributeElement('rte-mark', attributes, { priority: 100 }),
      );
  };
  let html = '';
  for (let from = 0, to; from < blocks.length; from = to) {
    // A list must not be split between two conversions, or its second part would become a new list.
    for (to = from + AT_ONCE; blocks[to]?.attributes.listItemId;) to++;
    data.downcastDispatcher.on(`attribute:${MARK}`, convert, { priority: 'lowest' });
    try {
      html += data.stringify(new ModelDocumentFragment(blocks.slice(from, to).map(nodeOf)), {
        skipListItemIds: true,
      });
    } finally {
      data.downcastDispatcher.off(`attribute:${MARK}`, convert);
    }
    yield;
  }
  return html;
}
