// The safety net for what reaches the model without being HTML first, as from a plugin's command or a suggestion.

import {
  type GHSViewAttributes,
  type ModelElement,
  type ModelItem,
  type ModelWriter,
  Plugin,
} from 'ckeditor5';
import { LIST_SEPARATOR } from '../../edits/document/list-separator.js';
import { ALERT, FOOTNOTE, INFO, TASK } from '../../source/markdown/attributes.js';
import { ITEM_KEY, readHtml } from '../content/html-attributes.js';
import { htmlOf } from '../internals/model.js';
import { isInDocument } from '../media/model.js';
import { BLOCK_BOX, INLINE_BOX } from './box-model.js';
import { joinAsLines } from './cell-lines.js';
import { changedItems } from './changes.js';
import { FOOTNOTE_ELEMENT } from './footnotes.js';
import { setTask, startsItem, taskOf } from './task-model.js';

const MARKS = 'bold italic strikethrough linkHref htmlA';
const LISTED = `listItemId listIndent listType listStart ${ITEM_KEY} htmlUlAttributes htmlOlAttributes`;

/** The elements that Markdown can hold, each with its attributes. */
const HELD = new Map(
  Object.entries({
    $text: `${MARKS} code`,
    softBreak: MARKS,
    imageInline: `${MARKS} src alt htmlImgAttributes uploadId uploadStatus`,
    [INLINE_BOX]: `${MARKS} kind source`,
    paragraph: `${LISTED} alignment`,
    ...Object.fromEntries([1, 2, 3, 4, 5, 6].map((level) => [`heading${level}`, LISTED])),
    codeBlock: `${LISTED} language htmlPreAttributes`,
    blockQuote: `${LISTED} htmlBlockquoteAttributes`,
    horizontalLine: LISTED,
    table: `${LISTED} headingRows`,
    tableRow: '',
    tableCell: '',
    [LIST_SEPARATOR]: LISTED,
    [BLOCK_BOX]: `${LISTED} kind source`,
    [FOOTNOTE_ELEMENT]: `${LISTED} htmlDivAttributes`,
  }).map(([name, keys]) => [name, new Set(keys.split(' '))]),
);

/** For each model attribute of General HTML Support, the one HTML attribute in it that Markdown can hold. */
const HELD_HTML: Partial<Record<string, string>> = {
  htmlA: 'title',
  htmlImgAttributes: 'title',
  [ITEM_KEY]: TASK,
  htmlPreAttributes: INFO,
  htmlBlockquoteAttributes: ALERT,
  htmlDivAttributes: FOOTNOTE,
};

/** An empty block also stores the formatting that its caret has, under this prefix. */
const CARET = 'selection:';

const holds = (name: string, key: string) =>
  key.startsWith(CARET) ? HELD.get('$text')!.has(key.slice(CARET.length)) : HELD.get(name)?.has(key);

/** What is left of an attribute's value. It is the same object if all of it can be held. */
function heldValueOf(item: ModelItem, key: string, value: unknown): unknown {
  if (!holds(item.is('element') ? item.name : '$text', key)) return undefined;
  if (key === 'alignment') return item.parent!.is('element', 'tableCell') ? value : undefined;
  if (key === 'listType') return /numbered/i.test(value as string) ? 'numbered' : 'bulleted';
  if (item.parent!.is('element', 'tableCell') && !key.startsWith(CARET)) return undefined;
  if (!key.startsWith('html')) return value;
  const name = HELD_HTML[key] ?? '';
  const {
    attributes: { [name]: kept, ...others } = {},
    classes = [],
    styles = {},
  } = value as GHSViewAttributes;
  if (![others, classes, styles].some((group) => Object.keys(group).length)) return value;
  return kept === undefined ? undefined : { attributes: { [name]: kept } };
}

const isMerged = (cell: ModelElement) =>
  ['colspan', 'rowspan'].some((key) => Number(cell.getAttribute(key)) > 1);

/** The element that has to be replaced because Markdown cannot hold `item`, if any. */
function foreignAt(item: ModelItem): ModelElement | undefined {
  if (!item.is('element')) return undefined;
  if (
    item.parent!.is('element', 'table')
      ? item.name !== 'tableRow'
      : item.name === 'tableCell' && isMerged(item)
  )
    return item.findAncestor('table')!;
  const isPlainDiv =
    item.name === FOOTNOTE_ELEMENT && !readHtml(item, 'htmlDivAttributes', 'attributes', FOOTNOTE);
  return isPlainDiv || !HELD.has(item.name) ? item : undefined;
}

/** Reduces what each change brought to what Markdown can hold, within the change's own undo step. */
export class ReducedModel extends Plugin {
  static get pluginName() {
    return 'RteReducedModel' as const;
  }

  init(): void {
    const { model } = this.editor;
    // This disables the commands of a page's plugins for formatting that would not be saved.
    model.schema.addAttributeCheck(({ last }, key) => (holds(last.name, key) === false ? false : undefined));
    model.document.registerPostFixer((writer) => {
      const { version } = model.document;
      const items = changedItems(model);
      const foreign = new Set(items.flatMap((item) => foreignAt(item) ?? []));
      // The post-fixers run again after a replacement, and then see what it brought.
      for (const element of foreign) if (isInDocument(element)) this.#replace(element, writer);
      if (!foreign.size) this.#reduceAttributes(items, writer);
      return model.document.version !== version;
    });
  }

  #reduceAttributes(items: ModelItem[], writer: ModelWriter): void {
    // All is found before anything is written, since a write joins text nodes, which outdates their proxies.
    const writes = items.flatMap((item) =>
      [...item.getAttributes()].flatMap(([key, value]) => {
        const held = heldValueOf(item, key, value);
        return held === value
          ? []
          : { key, held, on: item.is('element') ? item : writer.createRangeOn(item) };
      }),
    );
    for (const { key, held, on } of writes)
      if (held === undefined) writer.removeAttribute(key, on);
      else writer.setAttribute(key, held, on);
    // Only an item that starts with a paragraph can have a checkbox.
    for (const item of items)
      if (item.is('element') && item.name !== 'paragraph' && taskOf(item) && startsItem(item))
        setTask(writer, item, undefined);
  }

  /** Replaces an element with what its HTML is reduced to. */
  #replace(element: ModelElement, writer: ModelWriter): void {
    const { editor } = this;
    const listed = [...element.getAttributes()].filter(([key]) => holds(LIST_SEPARATOR, key));
    const copy = writer.cloneElement(element);
    for (const [key] of listed) writer.removeAttribute(key, copy);
    const content = editor.data.parse(htmlOf(editor, copy));
    if (editor.model.schema.checkChild(element.parent as ModelElement, '$text')) {
      joinAsLines(editor, content, writer);
      writer.unwrap(content.getChild(0) as ModelElement);
    } else
      for (const block of content.getChildren())
        if (!block.hasAttribute('listItemId')) writer.setAttributes(listed, block);
    writer.insert(content, element, 'after');
    writer.remove(element);
  }
}
