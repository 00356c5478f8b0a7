import type { Editor } from 'ckeditor5';

function focusedIn(root: DocumentOrShadowRoot): Element | null {
  const focused = root.activeElement;
  return (focused?.shadowRoot && focusedIn(focused.shadowRoot)) ?? focused;
}

/**
 * Catches what the writer types while a panel that is to take the focus is still loading. Those keys would otherwise
 * replace the selected text. They go into an invisible field, and from there into the field that the panel focuses.
 */
export class TypeAhead {
  #field: HTMLTextAreaElement | undefined;

  constructor(private readonly editor: Editor) {}

  /** Does nothing unless the focus is in the text or in CKEditor's UI. Escape calls `cancel`. */
  start(label: string, cancel: () => void): void {
    const { ui } = this.editor;
    if (this.#field || !ui.focusTracker.isFocused) return;
    const field = (this.#field = document.createElement('textarea'));
    field.ariaLabel = label;
    // With smaller text, iOS would zoom in.
    field.style.cssText = 'position:fixed;top:50%;width:1px;height:1px;opacity:0;font-size:16px';
    field.addEventListener('input', (event) => event.stopPropagation());
    field.addEventListener('keydown', (event) => {
      if (event.key !== 'Escape' || event.isComposing) return;
      event.preventDefault();
      cancel();
      this.editor.focus();
    });
    ui.element!.after(field);
    field.focus({ preventScroll: true });
  }

  /** Call it once the panel has taken the focus, or has closed without doing so. */
  finish(): void {
    const field = this.#field;
    if (!field) return;
    this.#field = undefined;
    // A panel may have to draw itself once more before it focuses a field.
    if (focusedIn(document) === field) setTimeout(() => this.#handOver(field));
    else this.#handOver(field);
  }

  #handOver(field: HTMLTextAreaElement): void {
    const [focused, text] = [focusedIn(document), field.value.replace(/\n+$/, '')];
    if (focused === field && this.editor.state === 'ready') this.editor.focus();
    // Unlike setting `value`, this command types at the caret, and tells the panel by an `input` event.
    else if (text && focused?.matches('textarea, input:read-write'))
      document.execCommand('insertText', false, text);
    field.remove();
  }
}
