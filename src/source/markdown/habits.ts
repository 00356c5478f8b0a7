// How a file spells each thing that Markdown lets it spell in several ways. New content is written in the same way.

import { type MarkdownDocument, blocksOf } from './document.js';
import { widthOf } from './margins.js';
import { ITEM_MARKER } from './read-blocks.js';
import { type TableStyle, styleOfTable } from './table-rows.js';
import { type Mark, type SourceBlock, blocksIn, rawOf } from './tree.js';

export interface Habits extends Record<Exclude<Mark['type'], 'link' | 'code'>, string>, TableStyle {
  lineEnd: string;
  /** Whether the file is MDX, which shows only in its imports, exports and components. */
  isMdx: boolean;
  /** What stands before the line end of a hard break: a backslash or two spaces. */
  hardBreak: string;
  bullet: string;
  /** The spaces after a bullet. */
  bulletSpacing: string;
  /** What follows the number of an item, with its spaces. */
  numberEnd: string;
  /** Whether all items of a list have the same number. */
  repeatsNumbers: boolean;
  /** By how much a list within an item is indented, if that is more than the item's marker needs. */
  sublistIndent: string;
  fence: string;
  rule: string;
  /** Whether headings of the first level, and of the second, are underlined. */
  underlines: [boolean, boolean];
  /** Whether a heading also ends with number signs. */
  closesHeadings: boolean;
}

function commonest<Value>(values: (Value | undefined)[], fallback: Value): Value {
  const counts = new Map<Value, number>();
  for (const value of values) if (value !== undefined) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].reduce((best, each) => (each[1] > best[1] ? each : best), [fallback, 0])[0];
}

export const markerOf = (item: SourceBlock) =>
  ITEM_MARKER.exec(item.source.slice(item.from, item.from + 10))![0];

/** The white space between an item's marker and its content. */
export const spacingOf = (item: SourceBlock) => item.inner.slice(item.margin.length + markerOf(item).length);

export const isUnderlined = (heading: SourceBlock) => /[\r\n]/.test(rawOf(heading));

export function habitsOf(markdown: MarkdownDocument): Habits {
  const blocks = blocksOf(markdown).flatMap((block) => blocksIn(block));
  const all = (type: SourceBlock['type']) => blocks.filter((block) => block.type === type);
  const runs = blocks.flatMap((block) => block.runs ?? []);
  const marks = [...new Set(runs.flatMap((run) => run.marks))];
  const delimiter = (type: Mark['type'], fallback: string) =>
    commonest(
      marks.map((mark) => (mark.type === type && mark.open![0] !== '<' ? mark.open : undefined)),
      fallback,
    );
  const bullets = all('list').flatMap(({ start, children }) => (start === undefined ? children : []));
  const numbered = all('list').filter(({ start }) => start !== undefined);
  const sublistIndents = all('item').flatMap(({ children, margin, inner }) =>
    children
      .filter(({ type }, at) => at && type === 'list')
      .map((list) => (widthOf(list.margin) > widthOf(inner) ? list.margin.slice(margin.length) : '')),
  );
  const underlined = (levels: number[]) =>
    all('heading').flatMap((heading) => (levels.includes(heading.level!) ? isUnderlined(heading) : []));
  const underlinesAny = commonest(underlined([1, 2]), false);
  const tables = all('table').map(styleOfTable);
  return {
    lineEnd: commonest(markdown.source.slice(0, 10_000).match(/\r\n?|\n/g) ?? [], '\n'),
    isMdx: blocks.some(({ kind }) => kind === 'mdx'),
    hardBreak: commonest(
      runs.map(({ type, raw }) => (type === 'break' ? /^(?:\\| {2})/.exec(raw!)?.[0] : undefined)),
      '\\',
    ),
    emphasis: delimiter('emphasis', '*'),
    strong: delimiter('strong', '**'),
    delete: delimiter('delete', '~~'),
    bullet: commonest(bullets.map(markerOf), '-'),
    bulletSpacing: commonest(bullets.map(spacingOf), ' '),
    numberEnd: commonest(
      numbered.map(({ children: [first] }) => markerOf(first!).slice(-1) + spacingOf(first!)),
      '. ',
    ),
    repeatsNumbers: commonest(
      numbered.map(({ children: [first, second] }) => second && markerOf(second) === markerOf(first!)),
      false,
    ),
    sublistIndent: commonest(sublistIndents, ''),
    fence: commonest(
      all('code').map((code) => /^(?:```|~~~)/.exec(rawOf(code))?.[0]),
      '```',
    ),
    rule: commonest(all('rule').map(rawOf), '---'),
    underlines: [commonest(underlined([1]), underlinesAny), commonest(underlined([2]), underlinesAny)],
    closesHeadings: commonest(
      all('heading').map((heading) => (isUnderlined(heading) ? undefined : /\s#+\s*$/.test(rawOf(heading)))),
      false,
    ),
    isAligned: commonest(
      tables.map((style) => style.isAligned),
      true,
    ),
    hasOuterPipes: commonest(
      tables.map((style) => style.hasOuterPipes),
      true,
    ),
    cellPadding: commonest(
      tables.map((style) => style.cellPadding),
      ' ',
    ),
    rulePadding: commonest(
      tables.map((style) => style.rulePadding),
      ' ',
    ),
  };
}
