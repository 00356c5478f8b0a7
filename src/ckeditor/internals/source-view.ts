import type { Editor } from 'ckeditor5';

interface SourceView {
  _replacedRoots: Map<string, HTMLElement>;
  _dataFromRoots: Map<string, string>;
}

/** The source view indents CKEditor's rendering, and has no way to be given other text. This puts `read()` there. */
export function showInSourceView(editor: Editor, read: () => string): void {
  if (!editor.plugins.has('SourceEditing')) return;
  const plugin = editor.plugins.get('SourceEditing');
  const show = (_event: unknown, _name: string, isOpen: boolean) => {
    const { _replacedRoots, _dataFromRoots } = plugin as unknown as SourceView;
    const area = isOpen && _replacedRoots.get('main');
    if (!area) return;
    const [field, html] = [area.querySelector('textarea')!, read()];
    _dataFromRoots.set('main', (area.dataset.value = field.value = html));
    field.setSelectionRange(0, 0);
    // A text area knows only one kind of line break.
    if (html.includes('\r\n') && !/(?<!\r)\n/.test(html))
      field.addEventListener('input', () => (area.dataset.value = field.value.replaceAll('\n', '\r\n')));
  };
  plugin.on('change:isSourceEditingMode', show, { priority: 'low' });
}
