import type { Editor } from 'ckeditor5';

const FEWEST_BLOCKS = 100;

/** Once a long document has the focus, loads the code that spares the browser drawing blocks far from the view. */
export function watchForLongDocument(editor: Editor): void {
  const { view } = editor.editing;
  view.on('render', (event) => {
    if (!view.document.isFocused || editor.model.document.getRoot()!.childCount < FEWEST_BLOCKS) return;
    event.off();
    import('./far-blocks.js').then(
      ({ skipFarBlocks }) => editor.state === 'ready' && skipFarBlocks(editor),
      // Typing still works if that code does not load, only slower.
      () => {},
    );
  });
}
