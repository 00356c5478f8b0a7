import {
  type ClipboardContentInsertionEvent,
  ClipboardPipeline,
  ModelLiveRange,
  type ModelRange,
  Plugin,
} from 'ckeditor5';
import { asRteError } from '../../protocol/errors.js';
import { mediaOf } from '../media/host.js';
import { markdownOf } from '../value/markdown-of.js';

/** A quick test that decides whether to load the Markdown parser. The parser then makes the real decision. */
const MIGHT_BE_MARKDOWN = /^ *(?:#{1,6}|[-*+>]|\d+[.)]) |\*\*|__|~~|`|\]\(|\|\s*:?-|^(?:---|\+\+\+)$|^~~~/m;

/**
 * Converts pasted Markdown to rich text. The text is first pasted literally, so that one undo gives the literal text.
 */
export class MarkdownPaste extends Plugin {
  static get pluginName() {
    return 'RteMarkdownPaste' as const;
  }

  static get requires() {
    return [ClipboardPipeline];
  }

  init(): void {
    const { editor } = this;
    const { host } = mediaOf(editor);
    let isShiftHeld = false;
    this.listenTo(editor.editing.view.document, 'keydown', (_event, { shiftKey }: KeyboardEvent) => {
      isShiftHeld = shiftKey;
    });
    this.listenTo(editor.editing.view.document, 'keyup', () => (isShiftHeld = false));
    this.listenTo<ClipboardContentInsertionEvent>(
      editor.plugins.get(ClipboardPipeline),
      'contentInsertion',
      (_event, { dataTransfer, method, resultRange }) => {
        const text = dataTransfer.getData('text/plain');
        const isPlain = method === 'paste' && !isShiftHeld && !dataTransfer.getData('text/html');
        if (!isPlain || !resultRange || !host.element.pasteMarkdown) return;
        if (!markdownOf(editor) && !MIGHT_BE_MARKDOWN.test(text)) return;
        this.#convert(text, resultRange).catch((thrown) =>
          host.report(asRteError(thrown, 'load-failed', 'The pasted Markdown stays as plain text')),
        );
      },
      { priority: 'lowest' },
    );
  }

  async #convert(text: string, pasted: ModelRange): Promise<void> {
    const { model, data } = this.editor;
    const textIn = (range: ModelRange) =>
      Array.from(range.getItems(), (item) => (item.is('$textProxy') ? item.data : '')).join('');
    const isCode = [...pasted.getItems()].some(
      (item) => item.hasAttribute('code') || item.parent?.is('element', 'codeBlock'),
    );
    if (isCode) return;
    const [range, literal] = [ModelLiveRange.fromRange(pasted), textIn(pasted)];
    try {
      // Either way this waits, so that the conversion is not a part of the paste's undo step.
      const reader = await (markdownOf(this.editor) ?? import('./markdown.js'));
      const html = reader.htmlOfMarkdown(text);
      const isIntact = range.root.rootName !== '$graveyard' && textIn(range) === literal;
      if (!html || this.editor.state !== 'ready' || !isIntact || !model.canEditAt(range)) return;
      model.change((writer) => {
        const isCaretBehind = model.document.selection.focus!.isTouching(range.end);
        const content = data.parse(html, '$clipboardHolder');
        // When several paragraphs are pasted, the range starts and ends between blocks, where no selection can be.
        const [start, end] = [
          model.schema.getNearestSelectionRange(range.start, 'forward')!.start,
          model.schema.getNearestSelectionRange(range.end, 'backward')!.end,
        ];
        const selection = writer.createSelection(writer.createRange(start, end));
        if (isCaretBehind) writer.setSelection(selection);
        model.insertContent(content, isCaretBehind ? undefined : selection);
      });
    } finally {
      range.detach();
    }
  }
}
