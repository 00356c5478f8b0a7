import type { Editor } from 'ckeditor5';

/**
 * Replaces `editing.view.focus()`, which every dialog, menu and balloon of CKEditor's calls to give the focus back.
 * CKEditor has no event for that call. `focus` is given the original method.
 */
export function replaceViewFocus({ editing: { view } }: Editor, focus: (original: () => void) => void): void {
  const original = view.focus.bind(view);
  view.focus = () => focus(original);
}
