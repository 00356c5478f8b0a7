import type { Editor } from 'ckeditor5';

interface SourceView {
  _replacedRoots: Map<string, HTMLElement>;
  _dataFromRoots: Map<string, string>;
}

/**
 * Makes the source view show the text from `read()`, which is the page's own HTML. CKEditor would show its own
 * rendering, indented, and has no public way to be given other text.
 */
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
    // A `<textarea>` turns CRLF into LF, so a source that has only CRLF gets it back after each edit.
    if (html.includes('\r\n') && !/(?<!\r)\n/.test(html))
      field.addEventListener('input', () => (area.dataset.value = field.value.replaceAll('\n', '\r\n')));
  };
  plugin.on('change:isSourceEditingMode', show, { priority: 'low' });
}

/** Gives an open source view other text, without counting that as an edit. `follow` says where the caret goes. */
export function replaceInSourceView(
  { plugins }: Editor,
  html: string,
  follow: (old: string, next: string, offset: number) => number,
): void {
  const view = plugins.has('SourceEditing')
    ? (plugins.get('SourceEditing') as unknown as SourceView)
    : undefined;
  const area = view?._replacedRoots.get('main');
  if (!area) return;
  const field = area.querySelector('textarea')!;
  const { value: old, selectionStart, selectionEnd, selectionDirection } = field;
  view!._dataFromRoots.set('main', (area.dataset.value = field.value = html));
  const [start, end] = [selectionStart, selectionEnd].map((offset) => follow(old, field.value, offset));
  field.setSelectionRange(start!, end!, selectionDirection);
}

export const isInSourceView = ({ plugins }: Editor): boolean =>
  plugins.has('SourceEditing') && plugins.get('SourceEditing').isSourceEditingMode;
