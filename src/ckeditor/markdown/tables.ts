// A table in Markdown has one header row, one paragraph in each cell, and one alignment for each column.

import {
  type DropdownView,
  type ModelDocumentFragment,
  type ModelElement,
  type ModelItem,
  type ModelNode,
  type ModelPlaceOrOffset,
  type ModelSelectable,
  type ModelWriter,
  Plugin,
} from 'ckeditor5';
import { aroundCommand } from '../content/around-command.js';
import { isInDocument } from '../media/model.js';
import { isOneParagraph, joinAsLines } from './cell-lines.js';
import { changedItems, insertedElements } from './changes.js';

/** The toolbar items that are CKEditor's menus for a column and a row, without the switch for a header. */
export const TABLE_MENUS = { markdownColumn: 'tableColumn', markdownRow: 'tableRow' };

const childrenOf = (parent: ModelElement, name: string) =>
  [...parent.getChildren()].filter((child) => child.is('element', name)) as ModelElement[];

function alignmentOf(paragraph: ModelElement): unknown {
  const alignment = paragraph.getAttribute('alignment');
  return alignment === 'center' || alignment === 'right' ? alignment : undefined;
}

export class MarkdownTables extends Plugin {
  static get pluginName() {
    return 'RteMarkdownTables' as const;
  }

  init(): void {
    const { model } = this.editor;
    // These checks also disable the commands for headings, lists, quotes and the like in a cell.
    model.schema.addChildCheck((context, { name }) =>
      context.last.name === 'tableCell' && name !== 'paragraph' && name !== '$marker' ? false : undefined,
    );
    for (const key of ['listItemId', 'listType'])
      model.schema.addAttributeCheck(
        (context) => (context.endsWith('tableCell paragraph') ? false : undefined),
        key,
      );
    model.schema.addAttributeCheck((context) => context.endsWith('tableCell paragraph'), 'alignment');
    model.document.registerPostFixer((writer) => this.#fix(writer));
    this.#insertAsLines();
    this.#addMenus();
  }

  afterInit(): void {
    const { editor } = this;
    aroundCommand(editor, 'enter', (run) =>
      editor.model.document.selection.focus!.findAncestor('tableCell') ? editor.execute('shiftEnter') : run(),
    );
  }

  #addMenus(): void {
    const { componentFactory } = this.editor.ui;
    for (const [name, stock] of Object.entries(TABLE_MENUS)) {
      componentFactory.add(name, () => {
        const menu = componentFactory.create(stock) as DropdownView;
        // The list is made when the menu first opens. It starts with the switch and a separator.
        menu.once('change:isOpen', () => [1, 0].forEach((at) => menu.listView!.items.remove(at).destroy()));
        return menu;
      });
    }
  }

  /** CKEditor would drop the blocks that a cell does not allow, or run their words together. */
  #insertAsLines(): void {
    const { editor } = this;
    const { model } = editor;
    this.listenTo(
      model,
      'insertContent',
      (_event, args: [ModelItem | ModelDocumentFragment, ModelSelectable?, ModelPlaceOrOffset?]) => {
        const [content, place, offset] = args;
        const selection = place
          ? model.createSelection(place as ModelNode, offset!)
          : model.document.selection;
        if (!selection.getFirstPosition()?.findAncestor('table')) return;
        const nodes = content.is('documentFragment')
          ? [...content.getChildren()]
          : content.is('element')
            ? [content]
            : [];
        // A table alone is pasted over the cells.
        if (nodes.length === 1 && nodes[0]!.is('element', 'table')) return;
        if (!nodes.length || nodes.some((node) => model.schema.isInline(node))) return;
        model.change((writer) => {
          const lines = writer.createDocumentFragment();
          for (const node of nodes) writer.append(node, lines);
          joinAsLines(editor, lines, writer);
          writer.unwrap(lines.getChild(0) as ModelElement);
          args[0] = lines;
        });
      },
      { priority: 'highest' },
    );
  }

  #fix(writer: ModelWriter): boolean {
    const { model } = writer;
    const changed = changedItems(model).filter(
      (item) => item.is('element') && !model.schema.isInline(item),
    ) as ModelElement[];
    const tables = new Set(
      changed.flatMap((item) => (item.name === 'table' ? item : (item.findAncestor('table') ?? []))),
    );
    if (!tables.size) return false;
    const { version } = model.document;
    const [inserted, touched] = [new Set<unknown>(insertedElements(model)), new Set(changed)];
    const isNew = (paragraph: ModelElement) =>
      paragraph.getAncestors({ includeSelf: true }).some((each) => inserted.has(each));
    for (const table of tables) {
      // A table within a cell has become lines of that cell by now.
      if (!isInDocument(table) || table.isEmpty) continue;
      if (table.getAttribute('headingRows') !== 1) writer.setAttribute('headingRows', 1, table);
      const columns: ModelElement[][] = [];
      for (const row of childrenOf(table, 'tableRow')) {
        for (const [at, cell] of childrenOf(row, 'tableCell').entries()) {
          if (!isOneParagraph(cell)) joinAsLines(this.editor, cell, writer);
          (columns[at] ??= []).push(cell.getChild(0) as ModelElement);
        }
      }
      for (const column of columns) {
        // A cell that was just aligned sets its column. Otherwise new cells follow the old ones.
        const old = column.filter((paragraph) => !isNew(paragraph));
        const alignment = alignmentOf(
          old.find((paragraph) => touched.has(paragraph)) ?? old[0] ?? column[0]!,
        );
        for (const paragraph of column.filter((each) => each.getAttribute('alignment') !== alignment))
          if (alignment) writer.setAttribute('alignment', alignment, paragraph);
          else writer.removeAttribute('alignment', paragraph);
      }
    }
    return model.document.version !== version;
  }
}
