import { fields, oneOf, optional } from '../../protocol/checks.js';
import { newId } from '../../protocol/ids.js';
import { type Block, SOFT_BREAK } from '../document/block.js';
import { blockKindOf, levelAndListOf, runsIn } from '../document/block-reader.js';
import { type Attributes, PLAIN, attributesOf } from '../document/style.js';
import {
  type Schema,
  type Side,
  type TreeElement,
  childElements,
  pointBeside,
  siblingOf,
} from '../document/tree.js';
import { htmlAttributesKey } from '../document/general-html.js';
import { type TreeWriter, removeElement } from '../document/tree-writer.js';
import { type Summary, say } from './summary.js';

// Changes a block's type (paragraph, heading, list item, code or quote), and describes such changes to people.

/** The type that a block should get. An omitted field means no change. It is stored as plain JSON. */
export interface BlockType {
  as?: 'paragraph' | 'heading' | 'bulleted' | 'numbered' | 'code';
  /** A heading's level, or a list item's depth counting from 1. */
  level?: number;
  quoted?: boolean;
  /** Set if the block joins the quote or code block just before it, instead of starting a new one. */
  continues?: true;
}

export const isBlockType = fields({
  as: optional(oneOf('paragraph', 'heading', 'bulleted', 'numbered', 'code')),
  level: optional(oneOf(1, 2, 3, 4, 5, 6, 7, 8, 9)),
  quoted: optional(oneOf(true, false)),
});

export const isList = (as: BlockType['as']) => as === 'bulleted' || as === 'numbered';

type Typed = Pick<Block, 'kind' | 'level' | 'list' | 'depth' | 'frame'>;

export function typeOfBlock({
  kind,
  level,
  list,
  depth,
  frame,
}: Typed): Required<Omit<BlockType, 'continues'>> {
  const as = kind === 'heading' || kind === 'code' ? kind : (list ?? 'paragraph');
  return { as, level: level ?? depth + 1, quoted: frame === 'quote' };
}

/** The part of the `wanted` type that a block does not have yet, or undefined if it has all of it. */
export function missingType(block: Typed, wanted: BlockType): BlockType | undefined {
  const has = typeOfBlock(block);
  const { as, level, quoted, continues } = wanted;
  const differs =
    as && (as !== has.as || ((as === 'heading' || isList(as)) && (level ?? has.level) !== has.level));
  const missing = {
    ...(differs && { as, ...(level && { level }) }),
    ...(quoted !== undefined && quoted !== has.quoted && { quoted }),
  };
  return Object.keys(missing).length ? { ...missing, ...(continues && { continues }) } : undefined;
}

/** Matches the attributes that all items of one list share. */
const OF_LIST = /^list(?!ItemId|Indent)|^html[OU]lAttributes$/;
/** Matches all the attributes that make a block a list item. */
const OF_ITEM = /^list|^html(?:[OU]l|Li)Attributes$/;

/** The attribute changes that remove all of an element's attributes whose names match a pattern. */
const cleared = (element: TreeElement, pattern: RegExp): Attributes =>
  Object.fromEntries(
    [...element.getAttributes()].flatMap(([key]) => (pattern.test(key) ? [[key, null]] : [])),
  );

/** A list item's depth counting from 0, or -1 for anything that is not a list item. */
export const depthOf = (element: TreeElement | undefined) =>
  Number(element?.getAttribute('listIndent') ?? -1);

/** The attribute changes that put `item` into the same list as `other`. */
export function joiningList(item: TreeElement, other: TreeElement): Attributes {
  return {
    ...cleared(item, OF_LIST),
    ...Object.fromEntries([...other.getAttributes()].filter(([key]) => OF_LIST.test(key))),
  };
}

/**
 * The nearest list item at `depth` on one side of an element, skipping deeper items. The search ends at a
 * shallower block.
 */
function itemBeside(element: TreeElement, side: Side, depth: number): TreeElement | undefined {
  let next = siblingOf(element, side);
  while (depthOf(next) > depth) next = siblingOf(next!, side);
  return depthOf(next) === depth ? next : undefined;
}

/**
 * Makes a block a list item, or changes the type or depth of its whole item. It joins an adjacent list of the
 * same type.
 */
function enterList(writer: TreeWriter, element: TreeElement, { as, level }: BlockType): void {
  const listIndent = level ? level - 1 : Math.max(0, depthOf(element));
  const id = element.getAttribute('listItemId');
  const blocks = id
    ? childElements(element.parent!).filter((block) => block.getAttribute('listItemId') === id)
    : [element];
  const adjacentItem = [
    itemBeside(blocks[0]!, 'before', listIndent),
    itemBeside(blocks.at(-1)!, 'after', listIndent),
  ].find((item) => item && levelAndListOf(item).list === as);
  // An item that only switches between bullets and numbers keeps its list's classes and other HTML attributes.
  const kept =
    listIndent === depthOf(element) &&
    (element.getAttribute('htmlUlAttributes') ?? element.getAttribute('htmlOlAttributes'));
  const newList = {
    ...cleared(element, OF_LIST),
    listType: as,
    ...(!!kept && { [htmlAttributesKey(as === 'numbered' ? 'ol' : 'ul')]: kept }),
  };
  const attributes = {
    ...(adjacentItem ? joiningList(element, adjacentItem) : newList),
    listIndent,
    listItemId: id ?? newId(),
  };
  for (const block of blocks) writer.setAttributes(block, attributes);
}

function tagOf({ name }: TreeElement): string {
  if (/\d$/.test(name)) return `h${name.at(-1)}`;
  return { htmlDivParagraph: 'div', codeBlock: 'pre', htmlPre: 'pre' }[name] ?? 'p';
}

/** Renames an element, carrying its id, classes and styles over to the new HTML tag. */
function rename(writer: TreeWriter, element: TreeElement, name: string): void {
  const key = htmlAttributesKey(tagOf(element));
  const kept = element.getAttribute(key);
  writer.setAttributes(element, { [key]: null, language: null, htmlContentAttributes: null });
  writer.rename(element, name);
  if (kept) writer.setAttributes(element, { [htmlAttributesKey(tagOf(element))]: kept });
}

function becomeCode(writer: TreeWriter, element: TreeElement, continues: boolean | undefined): void {
  const traits = runsIn(element).flatMap(({ style }) => Object.keys(attributesOf(style)));
  writer.format(element, 0, element.maxOffset, Object.fromEntries(traits.map((name) => [name, null])));
  writer.setAttributes(element, {
    ...cleared(element, /^(?:alignment|blockIndent)$/),
    language: 'plaintext',
  });
  const previous = siblingOf(element, 'before');
  if (!continues || previous?.name !== 'codeBlock') return;
  writer.insert([{ text: SOFT_BREAK, style: PLAIN }], { parent: previous, offset: previous.maxOffset });
  writer.merge(previous);
}

function enterQuote(writer: TreeWriter, element: TreeElement, continues: boolean | undefined): void {
  let parent = siblingOf(element, 'before');
  if (!continues || parent?.name !== 'blockQuote')
    writer.insert([(parent = writer.create('blockQuote'))], pointBeside(element, 'before'));
  writer.move(element, { parent, offset: parent.maxOffset });
}

function leaveQuote(writer: TreeWriter, element: TreeElement): void {
  if (element.previousSibling && element.nextSibling) writer.split(pointBeside(element, 'after'));
  const quote = element.parent!;
  writer.move(element, pointBeside(quote, element.previousSibling ? 'after' : 'before'));
  if (!quote.childCount) removeElement(writer, quote);
}

/** Gives a block a new type. Whatever the schema does not allow at that place is skipped. */
export function setBlockType(
  writer: TreeWriter,
  element: TreeElement,
  type: BlockType,
  schema: Schema,
): void {
  const { as, level, quoted, continues } = type;
  const name =
    as === 'heading' ? `heading${Math.min(6, level ?? 2)}` : as === 'code' ? 'codeBlock' : 'paragraph';
  if (as && schema.allowsChild(element.parent!, name)) {
    const isPlain = /^(?:paragraph|item)$/.test(blockKindOf(element));
    if (element.name !== name && !(isPlain && as === 'paragraph')) rename(writer, element, name);
    if (isList(as)) enterList(writer, element, type);
    else writer.setAttributes(element, cleared(element, OF_ITEM));
    if (as === 'code') becomeCode(writer, element, continues);
  }
  const isQuoted = element.parent?.name === 'blockQuote';
  if (quoted === false && isQuoted) leaveQuote(writer, element);
  if (quoted && !isQuoted && schema.allowsChild(element.parent!, 'blockQuote'))
    enterQuote(writer, element, continues);
}

export function summariesOfType({ as, level, quoted }: BlockType): Summary[] {
  const nested = (level ?? 1) > 1;
  const summaries = {
    paragraph: say('paragraph', 'Make a paragraph'),
    heading: say('heading', 'Make a heading, level {level}', { level: level ?? 2 }),
    bulleted: nested
      ? say('nest', 'Indent to level {level}', { level: level! })
      : say('bulleted', 'Make a bulleted list'),
    numbered: nested
      ? say('nest', 'Indent to level {level}', { level: level! })
      : say('numbered', 'Make a numbered list'),
    code: say('code', 'Make a code block'),
  };
  const quoting = quoted ? say('quote', 'Make a quote') : say('unquote', 'Take out of the quote');
  return [...(as ? [summaries[as]] : []), ...(quoted === undefined ? [] : [quoting])];
}

/** The short symbol, such as "H2" or "•", that a preview shows at the start of a block to indicate its new type. */
export function signOfType({ as, level, quoted }: BlockType): string {
  const indent = '→'.repeat(Math.max(0, (level ?? 1) - 1));
  const signs = {
    paragraph: '¶',
    heading: `H${level ?? 2}`,
    bulleted: `${indent}•`,
    numbered: `${indent}1.`,
    code: '</>',
  };
  return [quoted && '❝', as ? signs[as] : !quoted && '¶'].filter(Boolean).join(' ');
}
