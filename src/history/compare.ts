// Shows how two revisions differ, by marking up the newer one. The two trees of blocks are compared level by level,
// so a removed block, row or cell is shown where it stood. Blocks and words are matched as for `mergeValue()`.

import {
  type AlignmentRules,
  alignBlocks,
  alignInPlace,
  gapsBetween,
} from '../edits/diff/block-alignment.js';
import { pairBlocks } from '../edits/diff/block-pairing.js';
import { bagOf, overlap } from '../edits/diff/likeness.js';
import { type Gap, gapsAround } from '../edits/diff/matching.js';
import { oncePer } from '../edits/once-per.js';
import { equationAsText } from '../html/mathml.js';
import { escapeText } from '../html/serialise.js';
import { inertHtml } from '../html/purify.js';
import type { ValueFormat } from '../protocol/types.js';
import { readerFor } from '../source/readers.js';
import { type Block, type Item, type Run, atomsIn, blockOf, isRun } from './block-tree.js';
import { compareWords, deletionOf, markInserted } from './compare-words.js';

/** The likeness of two columns that share no words. They still pair, if neither has a better match. */
const BARELY_ALIKE = 0.001;
/** Blocks of text, whose attributes count as formatting. Every other block is a container. */
const TEXT_BLOCKS = 'p,h1,h2,h3,h4,h5,h6,pre,li,dt,dd,caption,figcaption,summary,address';

/** The empty cells that `padColumns` has added. They belong to neither revision. */
const padding = new WeakSet<Element>();

const wordsOf = oncePer((item: Item) =>
  bagOf(
    atomsIn(item)
      .map(({ text, key }) => text || key)
      .join(' '),
  ),
);

/** A run, or the run of a plain paragraph. The editor adds and drops that `<p>` by itself in cells and list items. */
function plainRunOf(item: Item): Run | undefined {
  if (isRun(item)) return item;
  const [only, other] = item.children;
  return item.tag === '<p>' && only && !other && isRun(only) ? only : undefined;
}

/** Only items of one kind are compared. So a block whose type or alignment has changed is shown in both its forms. */
function kindOf(item: Item): string {
  if (isRun(item)) return '<p>';
  const { element, tag } = item;
  if (element.matches('td,th')) return 'cell';
  if (element.matches(`${TEXT_BLOCKS},ul,ol`)) return tag;
  return element.matches('figure') && element.querySelector('table')
    ? 'figure of a table'
    : element.localName;
}

/** The run of a block that holds nothing but text. */
function textOf(item: Item): Run | undefined {
  const [only, other] = isRun(item) || !item.element.matches(TEXT_BLOCKS) ? [] : item.children;
  return only && !other && isRun(only) ? only : undefined;
}

const isText = (item: Item) =>
  isRun(item) || (item.element.matches(TEXT_BLOCKS) && item.children.every(isRun));

/** Whether the content of two items is compared. If not, they are shown as one removed and one added. */
const areComparable = (old: Item, next: Item) =>
  kindOf(old) === kindOf(next) && (!(isRun(old) || isRun(next)) || !!(plainRunOf(old) && plainRunOf(next)));

const RULES: AlignmentRules<Item> = {
  keyOf: ({ key }) => key,
  wordsOf,
  // Alike items pair whatever their kinds, which shows a block's old form right before its new one.
  mayPair: (old, next, isAlike) => isAlike || (areComparable(old, next) && !(isText(old) && isText(next))),
  maySplit: (item) => !!textOf(item),
};

/** The cells of each row, if the table is a plain grid with no merged cells. */
function gridOf({ rows }: HTMLTableElement): HTMLTableCellElement[][] | undefined {
  const grid = Array.from(rows, ({ cells }) => [...cells]);
  const isPlain = (row: HTMLTableCellElement[]) =>
    row.length === grid[0]!.length && row.every(({ colSpan, rowSpan }) => colSpan === 1 && rowSpan === 1);
  return grid[0]?.length && grid.every(isPlain) ? grid : undefined;
}

/**
 * Gives two versions of a table the same columns, by adding empty cells where one lacks a column of the other. Their
 * cells then pair by position, so a column stays straight. Returns whether it added any.
 */
function padColumns(old: HTMLTableElement, next: HTMLTableElement): boolean {
  const [before, after] = [gridOf(old), gridOf(next)];
  if (!before || !after || before[0]!.length === after[0]!.length) return false;
  const [oldColumns, newColumns] = [before, after].map((grid) =>
    grid[0]!.map((_, column) => bagOf(grid.map((row) => row[column]!.textContent).join(' '))),
  );
  const pairs = pairBlocks(oldColumns!, newColumns!, {
    blocksWere: 'replaced',
    likeness: (a, b) => overlap(a, b) + BARELY_ALIKE,
  });
  const pad = (grid: Element[][], column: number, count: number) => {
    for (const row of grid) {
      const cells = Array.from({ length: count }, () => old.ownerDocument.createElement('td'));
      if (row[column]) row[column].before(...cells);
      else row.at(-1)!.after(...cells);
      for (const cell of cells) padding.add(cell);
    }
  };
  for (const { oldFrom, oldTo, newFrom, newTo } of gapsAround(pairs, before[0]!.length, after[0]!.length)) {
    pad(before, oldTo, newTo - newFrom);
    pad(after, newFrom, oldTo - oldFrom);
  }
  return true;
}

/** Marks all of an item as added. An empty block gets an empty `<ins>`, so that it shows as a change too. */
function markAdded(item: Item): void {
  if (isRun(item)) markInserted(item.atoms);
  else if (item.children.length) item.children.forEach(markAdded);
  else if (!padding.has(item.element)) item.element.append(item.element.ownerDocument.createElement('ins'));
}

/** Marks all of an item of the old revision as removed, and returns the node that shows it. */
function markRemoved(item: Item): Element {
  if (isRun(item)) {
    const deletion = deletionOf(item.atoms, item.parent);
    item.nodes[0]!.before(deletion);
    for (const node of item.nodes) node.remove();
    return deletion;
  }
  const { element, children } = item;
  children.forEach(markRemoved);
  if (!children.length && !padding.has(element)) element.append(element.ownerDocument.createElement('del'));
  return element;
}

/** Flags a container whose attributes changed, such as a table's width. Its empty `<ins>` makes it count as a change. */
function markRestyled({ element }: Block): void {
  element.setAttribute('data-restyled', '');
  const holder = element.matches('table,thead,tbody,tfoot,tr') ? element.querySelector('td,th') : element;
  holder?.prepend(element.ownerDocument.createElement('ins'));
}

/** Marks up the children of `next`, and inserts among them the children of `old` that are gone. */
function compareChildren(old: Block, next: Block): void {
  const [before, after] = [old.children, next.children];
  const isSameRow = next.element.matches('tr') && before.length === after.length;
  const { groups, moves } = isSameRow ? alignInPlace(before.length) : alignBlocks(before, after, RULES);
  for (const [inOld, inNew] of moves) {
    const [was, now] = [before[inOld]!, after[inNew]!];
    if (was.key !== now.key || isRun(was) || isRun(now)) continue;
    for (const { element } of [was, now]) element.setAttribute('data-moved', '');
  }
  const showRemoved = (item: Item, following: Item | undefined) => {
    const place = following ? (isRun(following) ? following.nodes[0]! : following.element) : null;
    const removed = next.element.insertBefore(markRemoved(item), place);
    // A removed item must not take a number, or the items after it would show the wrong ones.
    if (removed.matches('ol > li')) (removed as HTMLElement).style.display = 'block';
  };
  const showReplaced = ({ oldFrom, oldTo, newFrom, newTo }: Gap) => {
    for (const item of before.slice(oldFrom, oldTo)) showRemoved(item, after[newFrom]);
    after.slice(newFrom, newTo).forEach(markAdded);
  };
  gapsBetween(groups, before.length, after.length).forEach((gap, at) => {
    showReplaced(gap);
    const group = groups[at];
    if (!group) return;
    const [was, now] = [before.slice(group.oldFrom, group.oldTo), after.slice(group.newFrom, group.newTo)];
    if (!was.some((item) => now.some((other) => areComparable(item, other)))) showReplaced(group);
    else if (was.length + now.length === 2) compareItems(was[0]!, now[0]!);
    else compareWords(was.map(textOf) as Run[], now.map(textOf) as Run[]);
  });
}

/** Marks up the differences within two items of one kind. */
function compareItems(old: Item, next: Item): void {
  if (!isRun(old) && !isRun(next)) {
    if (padding.has(old.element)) return markAdded(next);
    if (padding.has(next.element)) return next.element.replaceWith(markRemoved(old));
  }
  // Padding has the key of any empty cell, so rows are looked into even where their keys are equal.
  const mayHavePadding = !isRun(next) && next.element.matches('thead,tbody,tfoot,tr');
  if (old.key === next.key && !mayHavePadding) return;
  if (isRun(old) || isRun(next)) return compareWords([plainRunOf(old)!], [plainRunOf(next)!]);
  const [before, after] = [old.element, next.element];
  if (before instanceof HTMLTableElement && padColumns(before, after as HTMLTableElement))
    return compareChildren(blockOf(before), blockOf(after));
  compareChildren(old, next);
  if (old.tag !== next.tag) markRestyled(next);
}

/** The HTML in which revisions are compared. For Markdown, that shows the source of each box. */
async function htmlReaderFor(format: ValueFormat | undefined): Promise<(source: string) => string> {
  if (format === 'markdown') {
    const [{ markdownToHtml }, { readableHtml }] = await Promise.all([
      import('../source/markdown/to-html.js'),
      import('../source/markdown/readable.js'),
    ]);
    return (source) => readableHtml(markdownToHtml(source), 'source');
  }
  return (source) => {
    const reader = readerFor(source, format);
    return withEquationsAsText(reader.withComments?.(source) ?? reader.toHtml(source));
  };
}

/** A comparison shows an equation's LaTeX, in which what has changed can be marked. */
const withEquationsAsText = (html: string) =>
  html.replace(
    /<math[\s>](?:(?!<math)[^])*?<\/math>/g,
    (math) => `<code>${escapeText(equationAsText(math))}</code>`,
  );

/**
 * The new revision, sanitised, with `<ins>` around what it adds and `<del>` for what it drops. Words whose formatting
 * has changed, and blocks whose type has changed, count as both.
 */
export async function compareRevisions(
  old: string,
  next: string,
  format?: ValueFormat,
): Promise<HTMLElement> {
  const htmlOf = await htmlReaderFor(format);
  const bodyOf = (source: string) => inertHtml(htmlOf(source));
  const body = bodyOf(next);
  compareChildren(blockOf(bodyOf(old)), blockOf(body));
  body.normalize();
  return body;
}
