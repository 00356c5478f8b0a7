import { Plugin, type ViewDocumentBlurEvent } from 'ckeditor5';

/**
 * A click on a linked image gives the focus to the link. CKEditor misses it when the focus leaves from there, and
 * believing that it still has it, does nothing when asked to take it back.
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
