// Writes the text for a model that may change its structure, in the notation that `structure-rules.ts`
// explains.

import { escapeAttribute } from '../html/serialise.js';
import type { CellPlace, RequestFields, RequestImage, RequestTable, Segment } from '../protocol/types.js';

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
  const { id, kind, level, list } = segment;
  const facts = {
    id,
    kind: kind === 'item' ? (list ?? kind) : kind !== 'cell' && kind,
    level: (kind === 'heading' || level !== 1) && level,
    tags: legendOf(segment),
  };
  return `<segment${attributes(facts)}>${segmentText(segment)}</segment>`;
}

const imageView = ({ id, alt, inline }: RequestImage) =>
  `<image${attributes({ id, alt, inline: inline && 'true' })}/>`;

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
  const [firstRow, lastRow] = [segments[0]!.cell!.row, segments.at(-1)!.cell!.row];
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

/**
 * Writes the segments with all that a model needs to change their structure: heading levels, lists, table
 * grids, links and images.
 */
export function structureView({ segments, images = [], tables = [] }: RequestFields): string {
  const imagesAfter = new Map<string | undefined, string>();
  for (const image of images)
    imagesAfter.set(image.after, (imagesAfter.get(image.after) ?? '') + imageView(image));
  const lines = [imagesAfter.get(undefined)];
  for (let at = 0; at < segments.length;) {
    const start = at++;
    const table = segments[start]!.cell?.table;
    while (table !== undefined && segments[at]?.cell?.table === table) at++;
    const last = segments[at - 1]!;
    // A request says only which segment an image follows. After a table's last cell, an image is far more
    // often below the table than in that cell, so it is shown below.
    const show = (segment: Segment) =>
      segmentView(segment) + ((segment !== last && imagesAfter.get(segment.id)) || '');
    lines.push(
      table === undefined
        ? show(last)
        : tableView(
            table,
            segments.slice(start, at),
            tables.find((each) => each.table === table),
            show,
          ),
    );
    lines.push(imagesAfter.get(last.id));
  }
  return lines.filter(Boolean).join('\n');
}
