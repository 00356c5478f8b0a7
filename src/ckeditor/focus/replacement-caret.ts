import type { Editor, ModelElement } from 'ckeditor5';
import { putCaretAt } from './caret.js';

/** The document as one string with a line for each text block, and where each block starts in that string. */
function flattened({ model }: Editor): { text: string; starts: Map<ModelElement, number> } {
  const starts = new Map<ModelElement, number>();
  let text = '';
  for (const item of model.createRangeIn(model.document.getRoot()!).getItems()) {
    if (!item.is('element') || !model.schema.checkChild(item, '$text')) continue;
    starts.set(item, text.length);
    // An inline object, such as a line break, takes one offset.
    for (const child of item.getChildren()) text += child.is('$text') ? child.data : '\ufffc';
    text += '\n';
  }
  return { text: text.slice(0, -1), starts };
}

/**
 * Runs `replace`, which puts another version in place of the whole content, after which CKEditor's caret would be at
 * the start. The caret stays at its words instead. If those changed, or if the writer had no caret yet, as when they
 * restore a draft, it goes after the last difference.
 */
export function keepingCaret(editor: Editor, replace: () => void): void {
  const { selection } = editor.model.document;
  const old = flattened(editor);
  const { parent, offset } = selection.getLastPosition()!;
  const start = selection.hasOwnRange ? old.starts.get(parent as ModelElement) : undefined;
  replace();
  const { text, starts } = flattened(editor);
  const shortest = Math.min(text.length, old.text.length);
  let [prefix, suffix] = [0, 0];
  while (prefix < shortest && text[prefix] === old.text[prefix]) prefix++;
  while (prefix + suffix < shortest && text.at(-1 - suffix) === old.text.at(-1 - suffix)) suffix++;

  let caret = text.length - suffix;
  if (start !== undefined) {
    const was = start + offset;
    caret = was <= prefix ? was : Math.max(caret, was + text.length - old.text.length);
  }
  // Two emoji can share their second half, which must not be parted from the first.
  if (/[\udc00-\udfff]/.test(text[caret] ?? '')) caret++;
  const [block, blockStart] = [...starts].findLast(([, each]) => each <= caret) ?? [];
  if (block) putCaretAt(editor, editor.model.createPositionAt(block, caret - blockStart!));
}
