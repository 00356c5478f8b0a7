import { type ModelDocumentFragment, type ModelElement, type ModelWriter, TableWalker } from 'ckeditor5';

/**
 * Makes each table a full grid on loading: it shortens the cells that span past the last row, and fills short rows with
 * empty cells. CKEditor otherwise does so only at the first edit of a table that stands inside another element. The
 * source merge would take that for part of the edit, and undo could not take it back.
 */
export function settleTables(parent: ModelElement | ModelDocumentFragment, writer: ModelWriter): void {
  for (const child of parent.getChildren()) if (child.is('element')) settleTables(child, writer);
  if (!parent.is('element', 'table')) return;
  const rows = [...parent.getChildren()].filter((child) => child.is('element', 'tableRow'));
  const headingRows = Number(parent.getAttribute('headingRows') ?? 0);
  for (const { row, cell, cellHeight } of [...new TableWalker(parent)]) {
    const most = (row < headingRows ? headingRows : rows.length) - row;
    if (cellHeight <= most) continue;
    if (most > 1) writer.setAttribute('rowspan', most, cell);
    else writer.removeAttribute('rowspan', cell);
  }
  const lengths = rows.map(() => 0);
  for (const { row } of new TableWalker(parent, { includeAllSlots: true })) lengths[row]!++;
  const longest = lengths.reduce((most, length) => Math.max(most, length), 0);
  rows.forEach((row, at) => {
    for (let length = lengths[at]!; length < longest; length++) {
      const cell = writer.createElement('tableCell');
      writer.appendElement('paragraph', cell);
      writer.append(cell, row);
    }
  });
}
