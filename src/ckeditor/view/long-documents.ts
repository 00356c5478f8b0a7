import type { Editor } from 'ckeditor5';

const FEWEST_BLOCKS = 100;

/** Loads what keeps typing quick, once a long document has the focus. */
export function watchForLongDocument(editor: Editor): void {
  const { view } = editor.editing;
  view.on('render', (event) => {
    if (!view.document.isFocused || editor.model.document.getRoot()!.childCount < FEWEST_BLOCKS) return;
    event.off();
    import('./quick-typing.js').then(
      ({ keepTypingQuick }) => editor.state === 'ready' && keepTypingQuick(editor),
      // Typing works without it.
      () => {},
    );
  });
}
