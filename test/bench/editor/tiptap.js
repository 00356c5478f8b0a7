// Tiptap with the features that the long document needs, and with y-prosemirror if it is given a Yjs document.
import { Editor, Extension } from '@tiptap/core';
import { Image } from '@tiptap/extension-image';
import { TableKit } from '@tiptap/extension-table';
import { StarterKit } from '@tiptap/starter-kit';
import { ySyncPlugin, yUndoPlugin } from 'y-prosemirror';

export * as Y from 'yjs';

export function start(html, doc) {
  const shared = Extension.create({
    addProseMirrorPlugins: () => [ySyncPlugin(doc.getXmlFragment('text')), yUndoPlugin()],
  });
  const editor = new Editor({
    element: document.body.appendChild(document.createElement('div')),
    extensions: [StarterKit.configure(doc && { undoRedo: false }), TableKit, Image, ...(doc ? [shared] : [])],
  });
  if (html) editor.commands.setContent(html);
  return editor;
}
