// Turns the operation tags of a reply, such as `<move-blocks …/>`, into the operations of a response. It also
// makes every check that needs only the request, so that an invalid reply can be sent back to the model.

import { across } from '../../edits/document/grid.js';
import { FLAGS } from '../../edits/document/style.js';
import { NUMBERED_TAG, untaggedText } from '../../edits/document/tags.js';
import { isSafeLink } from '../../html/policy/urls.js';
import { PART_OF_TABLE, isTablePart } from '../../replies/markup-checks.js';
import { findQuote } from '../../replies/operations/finding.js';
import { movesIntoItself, unknownSegment, unsafeLink, wrongLength } from '../../replies/segment-checks.js';
import { invalidReply } from '../../protocol/response.js';
import type { Operation, Segment } from '../../protocol/types.js';
import { itemsOf, itemsSpannedBy } from '../view-items.js';
import { type SentRequest, writableIn } from './reader.js';
import { type Tag, attributesOfTag, unescaped } from './scanner.js';

type Attributes = Record<string, string | undefined>;

/**
 * An insertion or operation as the model wrote it: its opening tag, its content and the reason that follows
 * it.
 */
export interface ReplyElement {
  tag: Tag;
  text: string;
  reason: string;
}

const NUMBERS = ['occurrence', 'level'];
const BOOLEANS = [...FLAGS, 'matchCase', 'wholeWord', 'clear'];
const TEXTS = ['as', 'find', 'text', 'alt', 'caption', 'group', 'align'];
/** The attributes that each operation requires. `a|b` means either of the two. */
const REQUIRED_ATTRIBUTES: Record<string, string[]> = {
  'format-text': ['segment'],
  'set-block': ['segments', 'as|align'],
  'set-html': ['segments|after|before'],
  'move-blocks': ['segments', 'after|before'],
  'remove-blocks': ['segments'],
  'insert-row': ['after|before'],
  'insert-column': ['after|before'],
  'remove-row': ['segment'],
  'remove-column': ['segment'],
  'order-rows': ['segments'],
  'set-image': ['image', 'alt|caption'],
  'replace-text': ['find', 'text'],
};

/**
 * Expands a list such as "s2 s4-s9" into ids. With `withObjects`, a range includes the images and objects that lie
 * within it. A wrapper at an end of a range is named itself.
 */
export function idsOf(list: string, sent: SentRequest, withObjects: boolean): string[] {
  const { wrappers = [] } = sent;
  const items = itemsOf(sent);
  const order = items.map(({ id }) => id);
  const known = new Set([...order, ...[...writableIn(sent), ...wrappers].map(({ id }) => id)]);
  return list
    .replace(/\s*(?:[-–]|\.\.)\s*/g, '-')
    .split(/[\s,]+/)
    .filter(Boolean)
    .flatMap((item) => {
      if (known.has(item)) return item;
      const ends = item.split('-');
      const [start, end] = ends.map((id) => wrappers.find((wrapper) => wrapper.id === id));
      const [from, to] = [order.indexOf(start?.first ?? ends[0]!), order.indexOf(end?.last ?? ends[1]!)];
      if (ends.length !== 2 || from < 0 || to < 0)
        throw unknownSegment(ends.find((id) => !known.has(id)) ?? item);
      if (to < from) throw invalidReply(`its range "${item}" runs backwards`);
      const inRange = items.slice(from, to + 1);
      const named = withObjects
        ? [start ?? [], inRange, end ?? []].flat()
        : inRange.filter(({ type }) => type === 'segment');
      return named.map(({ id }) => id);
    });
}

/** The content of `<set-html>`, without a code fence or the `<html>` of the notation around it. */
function htmlIn(text: string): string {
  const html = text
    .trim()
    .replace(/^```\w*\n([^]*)```$/, '$1')
    .trim()
    .replace(/^<html>([^]*)<\/html>$/, '$1');
  const problem = (what: string) => invalidReply(`its operation "set-html" ${what}`);
  if (!html.trim()) throw problem('has no HTML');
  if (isTablePart(html)) throw problem(PART_OF_TABLE);
  const stray = /<\/?(?:set-html|segment|wrapper|reason|\d+\/?>)/.exec(html)?.[0];
  if (stray) throw problem(`has ${stray.replace(/>?$/, '>')}, which is not HTML`);
  return html;
}

/** Throws if a reply makes another edit to a block whose HTML it sets. */
function assertNoOverlap(operations: Operation[], rewritten: Segment[], sent: SentRequest): void {
  const idsIn = ({ type, segment, segments, image }: Operation) =>
    type === 'replace-text' ? [] : ([segment ?? image ?? segments ?? []].flat() as string[]);
  for (const operation of operations.filter(({ type }) => type === 'set-html')) {
    const spanned = new Set(itemsSpannedBy(idsIn(operation), sent).spanned.map(({ id }) => id));
    const others = [
      ...rewritten.map(({ id }) => id),
      ...operations.filter((other) => other !== operation).flatMap(idsIn),
    ];
    const shared = others.find((id) => spanned.has(id));
    if (shared) throw invalidReply(`it sets the HTML of "${shared}", and makes another edit to it too`);
  }
}

const cellsOf = (line: string) => line.split(/(?<!\\)\|/).map((cell) => cell.trim().replaceAll('\\|', '|'));

/**
 * Splits the content of `<insert-row>` or `<insert-column>` into the cells of each new row or column. Bars at
 * both ends of a line may be a Markdown table's border or enclose empty cells, and the expected number of
 * cells (`size`) decides which.
 */
function linesOf(text: string, size: number | undefined, isRows: boolean): string[][] {
  const lines = text.split('\n').filter((line) => line.trim() && !/^[\s|:-]*---[\s|:-]*$/.test(line));
  // A column that is written on several lines has one cell on each line.
  if (!isRows && lines.length > 1) return [lines.map((line) => line.replace(/^\s*\||\|\s*$/g, '').trim())];
  return lines
    .map(cellsOf)
    .map((cells) =>
      cells.length !== size && cells.length > 2 && !cells[0] && !cells.at(-1) ? cells.slice(1, -1) : cells,
    );
}

/**
 * Converts a tag's attributes, which are all strings, into the typed fields of an operation. Unknown
 * attributes are dropped.
 */
function fieldsOf(attributes: Attributes, type: string, sent: SentRequest): Record<string, unknown> {
  const withObjects = ['move-blocks', 'remove-blocks', 'set-html'].includes(type);
  const fields = Object.entries(attributes).flatMap(([name, value = '']): [string, unknown][] => {
    if (NUMBERS.includes(name)) return [[name, Number(value)]];
    if (BOOLEANS.includes(name)) return [[name, !/^(?:false|no|0|)$/i.test(value)]];
    if (name === 'highlight' && value === 'true') return [[name, true]];
    if (['link', 'color', 'highlight'].includes(name))
      return [[name, /^(?:null|none|false|)$/i.test(value) ? null : value]];
    if (name === 'quote') return [[name, value.replace(NUMBERED_TAG, '')]];
    if (name === 'segments') return [[name, idsOf(value, sent, withObjects)]];
    if (/^(?:after|before|image)$/.test(name))
      return [[name, idsOf(value, sent, true).at(name === 'after' ? -1 : 0)]];
    return TEXTS.includes(name) ? [[name, value]] : [];
  });
  return Object.fromEntries(fields);
}

/**
 * Throws if an operation lacks a field, has an unsafe link, moves blocks into themselves, names a non-cell as
 * a cell, or quotes words that cannot be found.
 */
function assertValid(operation: Operation, sent: SentRequest): void {
  const problem = (text: string) => invalidReply(`its operation "${operation.type}" ${text}`);
  const { type, segment, segments, after, before, link, quote, occurrence } = operation as Operation &
    Partial<Record<'segment' | 'after' | 'before' | 'quote', string>>;
  const missing = REQUIRED_ATTRIBUTES[type]?.find((names) =>
    names.split('|').every((name) => operation[name] === undefined),
  );
  if (missing) throw problem(`needs "${missing.replace('|', '" or "')}"`);
  if (typeof link === 'string' && !isSafeLink(link)) throw problem(unsafeLink(link));
  if (type === 'move-blocks' && (segments as string[]).includes((after ?? before)!)) throw movesIntoItself();
  if (/-(?:rows?|column)$/.test(type)) {
    const ids = (segments as string[] | undefined) ?? [(segment ?? after ?? before)!];
    const stray = ids.find((id) => !writableIn(sent).find((each) => each.id === id)?.cell);
    if (stray) throw problem(`names "${stray}", which is not in a table`);
  }
  const text = sent.segments.find(({ id }) => id === segment);
  if (quote && text)
    findQuote(
      untaggedText([text]),
      { id: segment!, quote, occurrence: occurrence as number | undefined },
      problem,
    );
}

/**
 * Returns the operations that the elements stand for. `rewritten` holds the segments that the same reply
 * changes, because a quote from one of those refers to its new text.
 */
export function operationsOf(elements: ReplyElement[], sent: SentRequest, rewritten: Segment[]): Operation[] {
  const now = {
    ...sent,
    segments: sent.segments.map((segment) => ({
      ...segment,
      ...rewritten.find(({ id }) => id === segment.id),
    })),
  };
  const tableAt = (id: unknown) =>
    sent.tables?.find(({ table }) => table === writableIn(sent).find((each) => each.id === id)?.cell?.table);
  const operations = elements.flatMap(({ tag, text, reason }, nth): Operation[] => {
    const type = tag.name;
    const { segment, segments, id, ...attributes } = attributesOfTag(tag);
    const named = segment ?? segments ?? (type === 'set-image' ? undefined : id);
    // An empty list must not count as none, which for `replace-text` means everywhere.
    if (named?.trim() === '') throw unknownSegment(named);
    const isSingle = REQUIRED_ATTRIBUTES[type]?.includes('segment');
    const given = {
      ...(type === 'set-image' && id && { image: id }),
      ...(type === 'format-text' && text.trim() && { quote: unescaped(text) }),
      ...attributes,
    };
    const base: Operation = {
      type,
      ...fieldsOf({ ...given, ...(!isSingle && named && { segments: named }) }, type, sent),
      ...(reason && { reason }),
    };
    const all =
      isSingle && named ? idsOf(named, sent, false).map((each) => ({ ...base, segment: each })) : [base];
    // One tag that names several segments becomes several operations. They share a group, so that they remain
    // one suggestion.
    if (all.length > 1) return all.map((operation) => ({ group: `edit ${nth + 1}`, ...operation }));
    if (type === 'set-html') return [{ ...base, html: htmlIn(text) }];
    if (!type.startsWith('insert-')) return all;
    const table = tableAt(base.after ?? base.before);
    return linesOf(text, type === 'insert-row' ? table?.columns : table?.rows, type === 'insert-row').map(
      (cells) => ({ ...base, cells }),
    );
  });
  assertNoOverlap(operations, rewritten, sent);
  for (const operation of operations) {
    // If the reply also replaces text, a quote may refer to the replaced words. Only the page works those
    // out, so the quote is not checked here.
    assertValid(
      operations.some(({ type }) => type === 'replace-text') ? { ...operation, quote: undefined } : operation,
      now,
    );
    const { type, cells, after, before } = operation as Operation & { cells?: string[] };
    const table = cells && tableAt(after ?? before);
    if (!table) continue;
    // The number of cells is checked only as far as it is certain. With merged cells it may be smaller, and
    // if the reply also changes the other axis, the page checks it.
    const [axis, size] =
      type === 'insert-row' ? (['row', table.columns] as const) : (['column', table.rows] as const);
    const isMerged = writableIn(sent).some(
      ({ cell }) => cell?.table === table.table && (cell.rowSpan ?? cell.columnSpan),
    );
    const isAlone = operations.every((other) => !other.type.endsWith(across(axis)));
    if (isAlone && (isMerged ? cells.length > size : cells.length !== size))
      throw wrongLength(axis, cells.length, table.table, size);
  }
  return operations;
}
