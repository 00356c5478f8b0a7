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
import { asTree } from '../document/tree.js';

/** A node outside the model. Text has `data` and no name. */
interface Copy {
  name?: string;
  data?: string;
  attributes: Attributes;
  children: Copy[];
  mark?: number;
}

const MARK = 'rteMark';
/** So many blocks are converted between two pauses. */
const AT_ONCE = 10;

export const rootOf = ({ model }: Editor) => asTree(model.document.getRoot()!);

/** The editor's schema, for elements that are not the model's own. */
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

/** The editor's HTML for some blocks, with each mark as `attribute`. */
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
    // A list is converted as a whole, or it would start again.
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
