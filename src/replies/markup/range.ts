// Works out which elements the ids of a `set-html` operation stand for, or where its new blocks go.

import { insertionPoint } from '../../edits/changes/insertion-point.js';
import { openingOf } from '../../edits/changes/summary.js';
import { readable } from '../../edits/document/block.js';
import { isImage } from '../../edits/document/images.js';
import type { Picture } from '../../edits/document/layout.js';
import { listIndentOf } from '../../edits/document/list-separator.js';
import { tagOfWrapper } from '../../edits/document/markup.js';
import { type Named, ancestryOfNamed, isTermOrDefinition, isWrapper } from '../../edits/document/nameable.js';
import type { Passage } from '../../edits/document/passage.js';
import {
  type Side,
  type TreeElement,
  ancestryOf,
  childElements,
  pointBeside,
} from '../../edits/document/tree.js';
import { SOURCE_BLOCK_TAGS } from '../../html/blocks.js';
import { escapeText, writeHtml } from '../../html/serialise.js';
import { type HtmlElement, type HtmlNode, isElement, wordsIn } from '../../html/tree.js';
import { type Kept, firstDropped, hasSubList, hasTable } from '../markup-checks.js';
import type { ReplyEdits } from '../reply-edits.js';

/** Some neighbouring children of an element, or with none a place between two. */
export interface Range {
  parent: TreeElement;
  from: number;
  to: number;
  /** The list item whose list and depth new items take. */
  item?: TreeElement;
}

export const elementsOf = ({ parent, from, to }: Range) => childElements(parent).slice(from, to);

/** The indexes of the text blocks in a range, at any depth. */
export function blocksIn(range: Range, { asked }: ReplyEdits): number[] {
  const elements = new Set(elementsOf(range));
  return asked.layout.ancestries.flatMap((ancestry, block) =>
    ancestry.some((each) => elements.has(each)) ? block : [],
  );
}

/** The element that an id stands for. A cell stands for its table, and a caption for its table or image. */
function elementOf(named: Named, { asked: { layout } }: ReplyEdits): TreeElement {
  if ('content' in named) return named.element;
  const ancestry = ancestryOfNamed(named, layout);
  const isInLine = !('id' in named) && named.kind === 'image' && named.isInline;
  const holder = ancestry.slice(1).find((each) => each.name === 'table' || isImage(each));
  return holder ?? ancestry[Number(isInLine)]!;
}

/** The smallest range of siblings that holds all the elements. */
function commonRange(elements: TreeElement[]): Range {
  const ancestries = elements.map(ancestryOf);
  const parent = ancestries[0]!
    .slice(1)
    .find(
      (each) =>
        !/^table(?:Row)?$/.test(each.name) && ancestries.every((ancestry) => ancestry.indexOf(each) > 0),
    )!;
  const offsets = ancestries
    .map((ancestry) => ancestry[ancestry.indexOf(parent) - 1]!.startOffset)
    .sort((a, b) => a - b);
  return { parent, from: offsets[0]!, to: offsets.at(-1)! + 1 };
}

/** Whether the HTML has these tags, each directly inside the one before. */
const hasNested = (elements: HtmlElement[], [tag, ...inner]: string[]): boolean =>
  !tag || elements.some(({ name, children }) => name === tag && hasNested(children.filter(isElement), inner));

/**
 * Widens a range over the wrappers that it fills, as far as the new HTML writes them again. HTML without a wrapper thus
 * never removes one that was not named.
 */
function withRestatedWrappers(range: Range, outline: HtmlElement[]): Range {
  const filled: TreeElement[] = [];
  // A `<details>` around a summary can only be the one that is there.
  let fills =
    range.to - range.from === range.parent.childCount || elementsOf(range)[0]!.name === 'htmlSummary';
  for (let { parent } = range; fills && isWrapper(parent); parent = parent.parent!) {
    filled.unshift(parent);
    fills = parent.parent!.childCount === 1;
  }
  // A wrapper that the range has already must be in the HTML below the others.
  const [only, other] = elementsOf(range);
  const own = only && !other && filled.some(({ name }) => name === only.name) ? [only] : [];
  const outermost = filled.find((_, at) =>
    hasNested(outline, [...filled.slice(at), ...own].map(tagOfWrapper)),
  );
  return outermost ? commonRange([outermost]) : range;
}

export function rangeOver(named: Named[], outline: HtmlElement[], edits: ReplyEdits): Range {
  const range = withRestatedWrappers(commonRange(named.map((each) => elementOf(each, edits))), outline);
  const siblings = childElements(range.parent);
  const items = elementsOf(range).filter((element) => listIndentOf(element) >= 0);
  const item = items.toSorted((a, b) => listIndentOf(a) - listIndentOf(b))[0];
  // HTML with a sub-list stands for the sub-items too, or they would be there twice.
  const last = siblings[range.to - 1]!;
  if (listIndentOf(last) >= 0 && hasSubList(writeHtml(outline)))
    while (siblings[range.to] && listIndentOf(siblings[range.to]!) > listIndentOf(last)) range.to++;
  return { ...range, item: items[0] === siblings[range.from] ? item : undefined };
}

/** The place for new HTML beside something. Items stay in a list, and terms and definitions in theirs. */
export function pointBy(named: Named, side: Side, outline: HtmlElement[], edits: ReplyEdits): Range {
  const neighbour = elementOf(named, edits);
  const startsWith = (...tags: string[]) => tags.includes(outline[0]?.name ?? '');
  const entry = startsWith('dt', 'dd') ? ancestryOf(neighbour).find(isTermOrDefinition) : undefined;
  const list = /numbered/i.test(String(neighbour.getAttribute('listType'))) ? 'ol' : 'ul';
  const isItem =
    listIndentOf(neighbour) >= 0 &&
    outline.every(({ name }) => name === 'li' || name === list) &&
    outline.length > 0;
  const isExact = 'content' in named || (neighbour.name === 'htmlSummary' && side === 'after');
  const { parent, offset } =
    entry || (isExact && !isItem)
      ? pointBeside(entry ?? neighbour, side)
      : insertionPoint(neighbour, { side, placement: isItem ? 'item' : 'beside' }, edits.asked.schema);
  return { parent, from: offset, to: offset, item: isItem ? neighbour : undefined };
}

/** The text of each block of some HTML that has any. */
function linesIn(nodes: HtmlNode[]): string[] {
  const textOf = (node: HtmlNode): string => {
    if (!isElement(node)) return node.replace(/\s+/g, ' ');
    const text = node.children.map(textOf).join('');
    return SOURCE_BLOCK_TAGS.includes(node.name) ? `\n${text}\n` : text;
  };
  return nodes
    .map(textOf)
    .join('')
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
}

/** A shorter neighbour counts as repeated only if it is a further block at that end of the HTML. */
const SHORTEST_REPEAT = 20;

/**
 * Throws if the new HTML drops something in the range that the operation does not name, or repeats the block beside the
 * range. Either means that the model took the ids to stand for other blocks.
 */
export function assertKeepsUnnamed(
  range: Range,
  named: Named[],
  nodes: HtmlNode[],
  edits: ReplyEdits,
  problem: (text: string) => Error,
): void {
  const { layout } = edits.asked;
  const [html, newText] = [writeHtml(nodes), nodes.map(wordsIn).join('')];
  const listed = new Set(
    named.flatMap<Passage | Picture>((each) => ('content' in each ? each.content : each)),
  );
  // A named table or line names all in it, if the HTML has a table again and the whole line was sent.
  const tables = new Set(hasTable(html) ? named.map((each) => elementOf(each, edits)) : []);
  const isNamed = (each: Passage | Picture): boolean => {
    const line = 'id' in each || !each.isInline ? undefined : edits.passageAt(each.after);
    const holder = ancestryOfNamed(each, layout)
      .slice(1)
      .find((element) => element.name === 'table' || isImage(element));
    if (line && !line.whole) return false;
    const isOfImage =
      holder &&
      isImage(holder) &&
      [...listed].some((other) => !('id' in other) && other.ancestry[0] === holder);
    return (
      listed.has(each) ||
      (!!line && isNamed(line)) ||
      !!isOfImage ||
      (holder?.name === 'table' && tables.has(holder))
    );
  };
  const blocks = blocksIn(range, edits);
  const words = blocks.map((block): Kept => {
    const [passage, { text }] = [edits.passageAt(block), edits.blocks[block]!];
    // A word that a selection cuts in two may change.
    const around = ({ from, to }: Passage) =>
      `${text.slice(0, from).replace(/\S+$/, '')} ${text.slice(to).replace(/^\S+/, '')}`;
    const rest = passage && isNamed(passage) ? (around(passage).match(/[\p{L}\p{N}]/u)?.input ?? '') : text;
    return { id: passage?.id ?? openingOf(edits.blocks[block]!.runs), words: escapeText(rest) };
  });
  const inRange = new Set(elementsOf(range));
  const objects = [...edits.names.pictures]
    .filter(
      ([, each]) =>
        each.kind !== 'empty' && !isNamed(each) && each.ancestry.some((element) => inRange.has(element)),
    )
    .map(([id, { ancestry }]): Kept => ({ id, markup: edits.rich.toHtml(ancestry[0]!) }));
  const dropped = firstDropped([...words, ...objects], html);
  if (dropped) throw problem(`would drop ${dropped}, which it does not name`);
  const namedTables = new Set(named.map((each) => elementOf(each, edits)));
  const other = edits.names.tables.find(
    ({ table }) => inRange.has(table) && !namedTables.has(table) && !named.some((each) => 'content' in each),
  );
  if (other && !hasTable(html)) throw problem(`would drop table ${other.number}, which it does not name`);

  const own = blocks.map((block) => edits.blocks[block]!.text).join(' ');
  const lines = linesIn(nodes);
  for (const [block, line] of blocks.length
    ? ([
        [blocks[0]! - 1, lines[0]],
        [blocks.at(-1)! + 1, lines.at(-1)],
      ] as const)
    : []) {
    const text = readable(edits.blocks[block]?.text ?? '').trim();
    const isThere =
      text.length < SHORTEST_REPEAT ? text === line && lines.length > blocks.length : newText.includes(text);
    const isRepeated = isThere && !own.includes(text);
    if (isRepeated && !edits.has(block, 'removes'))
      throw problem(`repeats "${edits.passageAt(block)?.id ?? text.slice(0, 40)}", which it does not name`);
  }
}
