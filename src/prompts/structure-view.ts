// Writes the text for a model that may change its structure, in the notation that `structure-rules.ts`
// explains.

import { escapeAttribute } from '../html/serialise.js';
import type { CellPlace, RequestTable, RequestWrapper, Segment } from '../protocol/types.js';
import { type Described, type Item, isAlwaysShown, itemsOf, tableOf } from './view-items.js';

const quoted = (value: string | number) => `"${escapeAttribute(String(value)).replace(/\s+/g, ' ')}"`;

function attributes(values: Record<string, string | number | false | undefined>): string {
  return Object.entries(values)
    .map(([name, value]) => (value === undefined || value === false ? '' : ` ${name}=${quoted(value)}`))
    .join('');
}

/**
 * Returns a segment's text with every `<` escaped that does not start a numbered tag. The editor escapes
 * these itself, but other clients may not.
 */
export const segmentText = ({ text }: Segment) => text.replace(/<(?!\/?\d+\/?>)/g, '&lt;');

/** Says what each numbered tag of a segment stands for, for example `1: bold; 2: link to /guide`. */
function legendOf({ tags = {}, links = {} }: Segment): string | undefined {
  const entries = Object.entries(tags).map(
    ([id, names]) =>
      `${id}: ${names.map((name) => (name === 'link' && links[id] ? `link to ${links[id]}` : name)).join(', ')}`,
  );
  return entries.join('; ') || undefined;
}

function segmentView(segment: Segment): string {
  const { id, kind, level, list, continues, language, anchor } = segment;
  const facts = {
    id,
    kind: kind === 'item' ? (list ?? kind) : kind !== 'cell' && kind,
    level: (kind === 'heading' || level !== 1) && level,
    continues: continues && 'true',
    language,
    anchor,
    tags: legendOf(segment),
  };
  return `<segment${attributes(facts)}>${segmentText(segment)}</segment>`;
}

const htmlView = (html: string | undefined) => (html ? `\n<html>${html}</html>` : '');

function itemView(item: Item, withHtml: boolean): string {
  const html = withHtml || isAlwaysShown(item) ? htmlView(item.html) : '';
  if (item.type === 'segment') return segmentView(item) + html;
  if (item.type === 'object') return `<object${attributes({ id: item.id, kind: item.kind })}/>${html}`;
  const { id, alt, inline, selected } = item;
  return `<image${attributes({ id, alt, inline: inline && 'true', selected: selected && 'true' })}/>${html}`;
}

function wrapperView({ id, tag, attributes: { id: anchor, ...others } }: RequestWrapper): string {
  const safe = Object.entries(others).filter(([name]) => /^[\w:.@-]+$/.test(name));
  return `<wrapper${attributes({ id, tag, anchor })}${attributes(Object.fromEntries(safe))}>`;
}

/**
 * Writes the segments of one table as rows. A cell gets a `<cell>` tag only if it is merged, is not in the
 * column that its position suggests, or holds several segments.
 */
function tableView(
  number: number,
  segments: Segment[],
  facts: RequestTable | undefined,
  show: (segment: Segment) => string,
): string {
  const [firstRow = 0, lastRow = 0] = [segments[0]?.cell!.row, segments.at(-1)?.cell!.row];
  const isShown = ({ row }: CellPlace) =>
    (row >= firstRow && row <= lastRow) || !segments.some(({ cell }) => cell!.row === row);
  const cells = [
    ...segments.map((segment) => ({ ...segment.cell!, view: show(segment) })),
    ...(facts?.emptyCells ?? [])
      .filter(isShown)
      .map((cell) => ({ ...cell, view: `<segment id=${quoted(cell.id)}></segment>` })),
  ].sort((a, b) => a.row - b.row || a.column - b.column);
  const rows = [...new Set(cells.map(({ row }) => row))].map((row) => {
    const rowCells = cells.filter((cell) => cell.row === row);
    const columns = [...new Set(rowCells.map(({ column }) => column))];
    const views = columns.map((column, at) => {
      const inCell = rowCells.filter((cell) => cell.column === column);
      const { rowSpan, columnSpan } = inCell[0]!;
      const place = attributes({ column: column !== at + 1 && column, rows: rowSpan, columns: columnSpan });
      const content = inCell.map(({ view }) => view).join('');
      return place || inCell.length > 1 ? `<cell${place}>${content}</cell>` : content;
    });
    return `<row${row <= (facts?.headerRows ?? 0) ? ' header="true"' : ''}>${views.join('')}</row>`;
  });
  return [
    `<table${attributes({ number, rows: facts?.rows, columns: facts?.columns })}>`,
    ...rows,
    '</table>',
  ].join('\n');
}

/** Deeper wrappers are not shown. The limit keeps the cost of a request in proportion to its size. */
const DEEPEST = 30;

/** The wrappers around each item, from the outermost, by the item's id. */
function wrappersAround(sent: Described): Map<string, RequestWrapper[]> {
  const starting = new Map<string, RequestWrapper[]>();
  for (const wrapper of sent.wrappers ?? [])
    if (!starting.get(wrapper.first)?.push(wrapper)) starting.set(wrapper.first, [wrapper]);
  const around = new Map<string, RequestWrapper[]>();
  let open: RequestWrapper[] = [];
  for (const { id } of itemsOf(sent)) {
    if (starting.has(id)) open = open.concat(starting.get(id)!).slice(0, DEEPEST);
    around.set(id, open);
    open = open.filter(({ last }) => last !== id);
  }
  return around;
}

const tableNumberOf = (item: Item | undefined) => (item?.type === 'segment' ? item.cell?.table : undefined);

/**
 * The items from `start` on that are shown together: one, or all of a table. A request says only what an image follows.
 * After a table's last cell, it is far more often below the table than in that cell, so it is shown below.
 */
function groupAt(items: Item[], start: number): Item[] {
  const table = tableNumberOf(items[start]);
  let end = start;
  for (let at = start + 1; table && at < items.length; at++) {
    if (tableNumberOf(items[at]) === table) end = at;
    else if (items[at]!.type === 'segment') break;
  }
  return items.slice(start, end + 1);
}

function groupView(group: Item[], sent: Described, withHtml: boolean): string {
  const first = group[0]!;
  const number =
    first.type === 'object' && first.kind === 'table' ? tableOf(first.id, sent)?.table : tableNumberOf(first);
  if (!number) return itemView(first, withHtml);
  const facts = sent.tables?.find(({ table }) => table === number);
  const segments = group.filter((item) => item.type === 'segment');
  const views = new Map<string, string>();
  let id = '';
  for (const item of group) {
    if (item.type === 'segment') ({ id } = item);
    views.set(id, (views.get(id) ?? '') + itemView(item, false));
  }
  return (
    tableView(number, segments, facts, (segment) => views.get(segment.id)!) +
    htmlView(withHtml ? facts?.html : undefined)
  );
}

/**
 * Writes the text with all that a model needs to change its structure: heading levels, lists, table grids, links,
 * images, objects and wrappers. `items` may be some of the request's, in order.
 */
export function structureView(sent: Described, withHtml: boolean, items = itemsOf(sent)): string {
  const around = wrappersAround(sent);
  const lines: string[] = [];
  let open: RequestWrapper[] = [];
  const enter = (wrappers: RequestWrapper[]) => {
    lines.push(...open.filter((each) => !wrappers.includes(each)).map(() => '</wrapper>'));
    lines.push(...wrappers.filter((each) => !open.includes(each)).map(wrapperView));
    open = wrappers;
  };
  for (let at = 0; at < items.length;) {
    const group = groupAt(items, at);
    enter(around.get(group[0]!.id) ?? []);
    lines.push(groupView(group, sent, withHtml));
    at += group.length;
  }
  enter([]);
  return lines.join('\n');
}
