// What the editor does differently in a WordPress post. This folder loads with the merge code.

import type { Editor, ModelElement, ViewDocumentClipboardInputEvent } from 'ckeditor5';
import { hasBlocks } from '../../source/wordpress/grammar.js';
import { withoutMarks } from '../../source/wordpress/marks.js';
import { postReader } from '../../source/wordpress/reader.js';
import { aroundCommand } from '../content/around-command.js';
import { textInLines } from '../content/block-text.js';
import { defineBoxes } from './block-boxes.js';
import { guardContainers } from './containers.js';
import { guardKeptBlocks, paragraphBeside } from './kept-blocks.js';

/** Makes Enter do what it does in WordPress after a URL and after a quote's citation. */
function adaptEnter(editor: Editor, isPost: () => boolean): void {
  const { selection } = editor.model.document;
  const autoLink = editor.plugins.has('AutoLink') ? editor.plugins.get('AutoLink') : undefined;
  aroundCommand<object, unknown>(editor, 'enter', (run, writer) => {
    const caret = selection.focus!;
    const block = caret.parent as ModelElement;
    if (!isPost() || !selection.isCollapsed) return run();
    const endsQuote = caret.isAtEnd && !block.nextSibling && block.parent!.is('element', 'blockQuote');
    if (endsQuote && caret.nodeBefore?.hasAttribute('htmlCite'))
      return writer.setSelection(paragraphBeside(writer, block.parent, 'after'));
    // WordPress embeds a URL that stands alone on its line, but not a link.
    if (/(?:^|\n)https?:\S+$/.test(textInLines(block))) autoLink?.forceDisabled('RtePosts');
    try {
      return run();
    } finally {
      autoLink?.clearForceDisabled('RtePosts');
    }
  });
}

export function supportPosts(editor: Editor, isPost: () => boolean): void {
  adaptEnter(editor, isPost);
  defineBoxes(editor);
  guardKeptBlocks(editor);
  guardContainers(editor);
  editor.editing.view.document.on<ViewDocumentClipboardInputEvent>('clipboardInput', (_event, data) => {
    const { content } = data;
    if (typeof content !== 'string') return;
    // Blocks that were copied in WordPress keep their comments in a post. Any other document takes only their HTML.
    if (!isPost()) data.content = withoutMarks(content);
    else if (hasBlocks(content)) data.content = postReader.toHtml(content);
  });
}
