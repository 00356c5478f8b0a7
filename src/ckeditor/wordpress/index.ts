// What the editor does differently in a WordPress post. This folder loads with the merge code.

import type { Editor, ViewDocumentClipboardInputEvent } from 'ckeditor5';
import { hasBlocks } from '../../source/wordpress/grammar.js';
import { withoutMarks } from '../../source/wordpress/marks.js';
import { postReader } from '../../source/wordpress/reader.js';
import { defineBoxes } from './block-boxes.js';
import { guardContainers } from './containers.js';
import { guardKeptBlocks } from './kept-blocks.js';

export function supportPosts(editor: Editor, isPost: () => boolean): void {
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
