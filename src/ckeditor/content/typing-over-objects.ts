import { Plugin, type ViewDocumentInsertTextEvent } from 'ckeditor5';

/**
 * Makes typing replace a selection that starts or ends with a table or another block that is not editable text. The
 * browser leaves such a block out of the range that it reports for the key, or collapses that range.
 */
export class TypingOverObjects extends Plugin {
  static get pluginName() {
    return 'RteTypingOverObjects' as const;
  }

  init(): void {
    const { model, editing } = this.editor;
    const { document } = editing.view;
    this.listenTo<ViewDocumentInsertTextEvent>(
      document,
      'insertText',
      (_event, data) => {
        const range = model.document.selection.getFirstRange();
        if (!range || range.isCollapsed || document.selection.isFake || data.isComposing) return;
        const edges = [range.start.nodeAfter, range.end.nodeBefore];
        if (edges.some((node) => node && model.schema.isObject(node) && !model.schema.isInline(node)))
          data.selection = document.selection;
      },
      { priority: 'high' },
    );
  }
}
