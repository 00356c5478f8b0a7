import { Plugin, type ViewDocumentBlurEvent } from 'ckeditor5';

/**
 * Tells CKEditor when the focus leaves from a link in the text. A click on a linked image focuses the `<a>`, and
 * CKEditor misses that element's blur. It would then believe that it still has the focus, and ignore `focus()`.
 */
export class LinkBlur extends Plugin {
  static get pluginName() {
    return 'RteLinkBlur' as const;
  }

  init(): void {
    const { view } = this.editor.editing;
    this.listenTo<ViewDocumentBlurEvent>(view.document, 'blur', (_event, { domEvent }) => {
      if (!view.document.isFocused || view.getDomRoot()?.contains(domEvent.relatedTarget as Node | null))
        return;
      if (domEvent.target instanceof HTMLAnchorElement) view.document.isFocused = false;
    });
  }
}
