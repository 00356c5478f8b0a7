import type { DowncastSelectionEvent, Editor } from 'ckeditor5';

/**
 * Draws a caret that follows typed words inside their highlight. Behind it, the browser would put each letter where it
 * does not stay, and lay the page out again once it has been moved.
 */
export function keepCaretInTypedWords({ editing }: Editor): void {
  editing.downcastDispatcher.on<DowncastSelectionEvent>(
    'selection',
    (_event, { selection }, { writer }) => {
      if (!selection.isCollapsed) return;
      const before = writer.document.selection.focus?.nodeBefore;
      if (before?.is('attributeElement') && before.hasClass('rte-typed')) writer.setSelection(before, 'end');
    },
    { priority: 'lowest' },
  );
}
