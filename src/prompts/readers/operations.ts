import { across } from '../../edits/document/grid.js';
import { FLAGS } from '../../edits/document/style.js';
import { NUMBERED_TAG, untaggedText } from '../../edits/document/tags.js';
import { isSafeLink } from '../../html/policy/urls.js';
import { findQuote } from '../../replies/operations/finding.js';
import { movesIntoItself, unknownSegment, unsafeLink, wrongLength } from '../../replies/segment-checks.js';
import { invalidReply } from '../../protocol/response.js';
import type { Operation, Segment } from '../../protocol/types.js';
import { type Sent, writableIn } from './reader.js';
import { type Tag, attributesOfTag, unescaped } from './scanner.js';

// Turns the notation that the prompt teaches into the operations of a response, and checks what the request can tell.

type Attributes = Record<string, string | undefined>;

/** An element of a reply. */
export interface Written {
  tag: Tag;
  text: string;
  reason: string;
}

const NUMBERS = ['occurrence', 'level'];
const BOOLEANS = [...FLAGS, 'matchCase', 'wholeWord'];
const TEXTS = ['as', 'find', 'text', 'alt', 'caption', 'group'];
const NEEDS: Record<string, string[]> = {
  'format-text': ['segment'],
  'set-block': ['segments', 'as'],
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

/** The ids of a list such as "s2 s4-s9". With `images`, a range has those within it. */
function idsOf(list: string, sent: Sent, withImages: boolean): string[] {
  const { segments, images = [] } = sent;
  const after = (id?: string) => images.filter((image) => image.after === id).map((image) => image.id);
  const order = [...after(), ...segments.flatMap(({ id }) => [id, ...after(id)])];
  const known = new Set([...order, ...writableIn(sent).map(({ id }) => id)]);
  return list
    .replace(/\s*(?:[-–]|\.\.)\s*/g, '-')
    .split(/[\s,]+/)
    .filter(Boolean)
    .flatMap((item) => {
      if (known.has(item)) return item;
      const ends = item.split('-');
      const [from = -1, to = -1] = ends.map((id) => order.indexOf(id));
      if (ends.length !== 2 || from < 0 || to < 0)
        throw unknownSegment(ends.find((id) => !known.has(id)) ?? item);
      if (to < from) throw invalidReply(`its range "${item}" runs backwards`);
      return order.slice(from, to + 1).filter((id) => withImages || !images.some((image) => image.id === id));
    });
}

const cellsOf = (line: string) => line.split(/(?<!\\)\|/).map((cell) => cell.trim().replaceAll('\\|', '|'));

/** Outer bars may be a table's frame or stand beside empty cells. The table's size tells which. */
function linesOf(text: string, size: number | undefined, isRows: boolean): string[][] {
  const lines = text.split('\n').filter((line) => line.trim() && !/^[\s|:-]*---[\s|:-]*$/.test(line));
  if (!isRows && lines.length > 1) return [lines.map((line) => line.replace(/^\s*\||\|\s*$/g, '').trim())];
  return lines
    .map(cellsOf)
    .map((cells) =>
      cells.length !== size && cells.length > 2 && !cells[0] && !cells.at(-1) ? cells.slice(1, -1) : cells,
    );
}

function fieldsOf(attributes: Attributes, type: string, sent: Sent): Record<string, unknown> {
  const withImages = type === 'move-blocks' || type === 'remove-blocks';
  const fields = Object.entries(attributes).flatMap(([name, value = '']): [string, unknown][] => {
    if (NUMBERS.includes(name)) return [[name, Number(value)]];
    if (BOOLEANS.includes(name)) return [[name, !/^(?:false|no|0|)$/i.test(value)]];
    if (name === 'link') return [[name, /^(?:null|none|false|)$/i.test(value) ? null : value]];
    if (name === 'quote') return [[name, value.replace(NUMBERED_TAG, '')]];
    if (name === 'segments') return [[name, idsOf(value, sent, withImages)]];
    if (/^(?:after|before|image)$/.test(name))
      return [[name, idsOf(value, sent, true).at(name === 'after' ? -1 : 0)]];
    return TEXTS.includes(name) ? [[name, value]] : [];
  });
  return Object.fromEntries(fields);
}

function assertSound(operation: Operation, sent: Sent): void {
  const problem = (text: string) => invalidReply(`its operation "${operation.type}" ${text}`);
  const { type, segment, segments, after, before, link, quote, occurrence } = operation as Operation &
    Partial<Record<'segment' | 'after' | 'before' | 'quote', string>>;
  const missing = NEEDS[type]?.find((names) =>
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

/** `rewritten`: the segments that the same reply changes, whose new words a quote is then of. */
export function operationsOf(elements: Written[], sent: Sent, rewritten: Segment[]): Operation[] {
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
    const isSingle = NEEDS[type]?.includes('segment');
    const own = {
      ...(type === 'set-image' && id && { image: id }),
      ...(type === 'format-text' && text.trim() && { quote: unescaped(text) }),
      ...attributes,
    };
    const base: Operation = {
      type,
      ...fieldsOf({ ...own, ...(!isSingle && named && { segments: named }) }, type, sent),
      ...(reason && { reason }),
    };
    const all =
      isSingle && named ? idsOf(named, sent, false).map((each) => ({ ...base, segment: each })) : [base];
    // What was written as one edit is one suggestion.
    if (all.length > 1) return all.map((operation) => ({ group: `edit ${nth + 1}`, ...operation }));
    if (!type.startsWith('insert-')) return all;
    const table = tableAt(base.after ?? base.before);
    return linesOf(text, type === 'insert-row' ? table?.columns : table?.rows, type === 'insert-row').map(
      (cells) => ({ ...base, cells }),
    );
  });
  for (const operation of operations) {
    // After a replacement, only the page knows the words that a quote is of.
    assertSound(
      operations.some(({ type }) => type === 'replace-text') ? { ...operation, quote: undefined } : operation,
      now,
    );
    const { type, cells, after, before } = operation as Operation & { cells?: string[] };
    const table = cells && tableAt(after ?? before);
    if (!table) continue;
    // With merged cells, or with changes the other way too, only the page can tell which lengths fit.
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
