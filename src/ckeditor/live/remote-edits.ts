import type { Editor, ModelPosition } from 'ckeditor5';
import { firstIndexWhere } from '../../edits/binary-search.js';
import type { Patch } from '../../source/patches.js';
import { markdownOf } from '../value/markdown-of.js';
import { cleaned, takeIn } from '../value/other-version.js';
import { dropStraySpaces } from './line-edges.js';
import { replayTyping } from './replay-typing.js';

/** The first of an element's children, at the deepest level, that reaches into the part of the window below `top`. */
function firstShown(parent: Element, top: number): Element {
  const { children } = parent;
  const child =
    children[firstIndexWhere(children.length, (at) => children[at]!.getBoundingClientRect().bottom > top)];
  return child?.matches('ul, ol, div, section, blockquote') ? firstShown(child, top) : (child ?? parent);
}

/** Returns a function that scrolls the text back to where it is now. It is for browsers that do not anchor by themselves. */
function holdScroll(editable: HTMLElement): () => void {
  const { top } = editable.getBoundingClientRect();
  const isInside = editable.scrollTop > 0;
  if (!isInside && top >= 0) return () => {};
  const anchor = firstShown(editable, Math.max(0, top));
  const before = anchor.getBoundingClientRect().top;
  return () => {
    const by = anchor.isConnected ? anchor.getBoundingClientRect().top - before : 0;
    if (by) (isInside ? editable : window).scrollBy({ top: by, behavior: 'instant' });
  };
}

/**
 * Makes the editor show the shared source, which the patches have made. Neither the caret nor the view moves. `read`
 * gives the editor's value, and `check` throws if a source is past the limits of one. `caret` is as for `replayTyping()`.
 */
export function showRemoteEdit(
  editor: Editor,
  read: () => string,
  source: string,
  patches: Patch[],
  check: () => void,
  caret: ModelPosition | null,
): void {
  if (source === read()) return;
  const restoreScroll = CSS.supports('overflow-anchor', 'auto')
    ? undefined
    : holdScroll(editor.ui.getEditableElement()!);
  const markdown = markdownOf(editor);
  // Markdown is parsed for the replay, so its limits come first.
  if (markdown) check();
  const htmlOf = markdown?.toHtml ?? String;
  replayTyping(editor, htmlOf(read()), htmlOf(source), caret);
  if (source !== read()) {
    if (!markdown) check();
    const next = cleaned(editor, source);
    if (next !== read()) takeIn(editor, read(), next);
    if (!markdown) dropStraySpaces(editor, next, patches);
  }
  restoreScroll?.();
}

/**
 * A browser reports a moved caret a moment later. Were the text drawn again in that moment, the caret would go back to
 * where the editor last knew it, so the editor is told now.
 */
export function noteSelection(editor: Editor): void {
  if (editor.editing.view.document.isFocused) document.dispatchEvent(new Event('selectionchange'));
}
