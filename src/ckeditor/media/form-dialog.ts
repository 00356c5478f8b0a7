import type { Editor } from 'ckeditor5';
import { adoptLateStyles } from '../styles.js';
import { button, make } from './dom.js';
import formCss from './form.css';
import { mediaOf } from './host.js';

interface FormDialog {
  title: string;
  content: Node[];
  submitLabel: string;
  className?: string;
  /** Called once every field is valid. Returns false to keep the dialog open. */
  submit(): boolean | void;
}

/** Opens a modal form. It is the browser's own dialog, so no other modal or clipping box can hide it. */
export function openFormDialog(editor: Editor, options: FormDialog): void {
  const { t } = mediaOf(editor);
  const { focusTracker } = editor.ui;
  const dialog = make('dialog', {
    className: `rte-form ck-reset_all-excluded ${options.className ?? ''}`,
    ariaLabel: options.title,
    dir: editor.locale.uiLanguageDirection,
  });
  const remove = () => {
    if (!dialog.parentNode) return;
    editor.off('destroy', remove);
    dialog.close();
    if (editor.state === 'ready') editor.editing.view.focus();
    focusTracker.remove(dialog);
    dialog.remove();
  };
  const onsubmit = (event: Event) => {
    event.preventDefault();
    if (options.submit() !== false) remove();
  };
  const actions = [
    button(t('formCancel'), remove),
    make('button', { className: 'rte-button rte-button--primary' }, options.submitLabel),
  ];
  dialog.append(
    make(
      'form',
      { onsubmit },
      make('h2', {}, options.title),
      make('div', { className: 'rte-form__content' }, ...options.content),
      make('div', { className: 'rte-form__actions' }, ...actions),
    ),
  );
  dialog.addEventListener('close', remove);
  dialog.addEventListener('keydown', (event) => {
    // Keys must not leave the dialog. CKEditor would run its shortcuts, and Escape would also close a modal of the
    // page.
    event.stopPropagation();
    if (event.key !== 'Escape' || event.isComposing || event.defaultPrevented) return;
    event.preventDefault();
    remove();
  });
  editor.on('destroy', remove);
  editor.ui.element!.append(dialog);
  adoptLateStyles(dialog, formCss);
  focusTracker.add(dialog);
  dialog.showModal();
  dialog.querySelector<HTMLInputElement>('input:focus')?.select();
}
