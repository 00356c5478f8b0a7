import {
  type ModelElement,
  Plugin,
  Table,
  TableWalker,
  type UpcastElementEvent,
  type ViewElement,
} from 'ckeditor5';
import { STRAY_HEADER } from '../../edits/document/grid.js';

/** How many rows the table's own `<thead>` has, if it starts with one. */
function statedHeadingRows(table: ViewElement): number | undefined {
  const sections = [...table.getChildren()].filter(
    (child) => child.is('element') && /^t(?:head|body)$/.test(child.name),
  );
  const [first] = sections as ViewElement[];
  return first?.name === 'thead'
    ? [...first.getChildren()].filter((row) => row.is('element', 'tr')).length
    : undefined;
}

/**
 * Keeps a table's `<th>` cells, and the number of rows in its `<thead>`. CKEditor knows header cells only as leading
 * rows and columns. It would turn any other `<th>` into a `<td>`, and on each load move further rows of `<th>` into the
 * `<thead>`.
 */
export class TableHeaders extends Plugin {
  static get pluginName() {
    return 'RteTableHeaders' as const;
  }

  static get requires() {
    return [Table];
  }

  init(): void {
    const { model, conversion, data } = this.editor;
    const headers = new WeakSet<object>();
    const converted = (
      name: string,
      listener: (
        element: ModelElement,
        view: ViewElement,
        set: (key: string, value: unknown, on: ModelElement) => void,
      ) => void,
    ) =>
      data.upcastDispatcher.on<UpcastElementEvent>(
        `element:${name}`,
        (_event, { modelRange, viewItem }, { writer }) => {
          const element = modelRange?.start.nodeAfter;
          if (element?.is('element'))
            listener(element, viewItem, (key, value, on) => writer.setAttribute(key, value, on));
        },
        { priority: 'lowest' },
      );

    model.schema.extend('tableCell', { allowAttributes: STRAY_HEADER });
    converted('th', (cell) => headers.add(cell));
    converted('table', (table, view, set) => {
      if (table.name !== 'table') return;
      const rows = statedHeadingRows(view) || Number(table.getAttribute('headingRows') ?? 0);
      const columns = Number(table.getAttribute('headingColumns') ?? 0);
      if (rows) set('headingRows', rows, table);
      for (const { cell, row, column } of new TableWalker(table)) {
        if (headers.has(cell) && row >= rows && column >= columns) set(STRAY_HEADER, true, cell);
      }
    });
    conversion.for('dataDowncast').elementToElement({
      model: 'tableCell',
      view: (cell, { writer }) =>
        cell.hasAttribute(STRAY_HEADER) ? writer.createContainerElement('th') : null,
      converterPriority: 'high',
    });
    conversion.for('editingDowncast').attributeToAttribute({
      model: STRAY_HEADER,
      view: () => ({ key: 'class', value: 'rte-header-cell' }),
    });
  }
}
