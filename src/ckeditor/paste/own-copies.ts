import {
  type ClipboardContentInsertionEvent,
  type ClipboardInputTransformationEvent,
  ClipboardPipeline,
  type ModelDocumentFragment,
  Plugin,
  type ViewDocumentFragment,
  ViewUpcastWriter,
} from 'ckeditor5';

/** Makes cut and paste within the editor a move, which changes nothing in what is moved. */
export class OwnCopies extends Plugin {
  static get pluginName() {
    return 'RteOwnCopies' as const;
  }

  static get requires() {
    return [ClipboardPipeline];
  }

  init(): void {
    const { data, id, model, plugins } = this.editor;
    // CKEditor copies a table without its `<figure>`, and so without that figure's classes.
    this.listenTo(
      data,
      'toView',
      (_event, args: [ModelDocumentFragment, { isClipboardPipeline?: boolean }?]) => {
        if (!args[1]?.isClipboardPipeline) return;
        const hasFigure = [...model.createRangeIn(args[0]).getItems()].some(
          (item) => item.is('element', 'table') && item.hasAttribute('htmlFigureAttributes'),
        );
        if (hasFigure) args[1] = { ...args[1], isClipboardPipeline: false };
      },
      { priority: 'high' },
    );
    // CKEditor makes inline images of a paste that holds only block images, unless the caret is in an empty block. An
    // extra element, which is there only while that feature looks at the paste, keeps it from doing so.
    const writer = new ViewUpcastWriter(data.viewDocument);
    const onOwnPaste = (priority: number, listener: (content: ViewDocumentFragment) => void) =>
      this.listenTo<ClipboardInputTransformationEvent>(
        plugins.get(ClipboardPipeline),
        'inputTransformation',
        (_event, { content, sourceEditorId }) => {
          const first = content.getChild(0);
          if (sourceEditorId === id && first?.is('element', 'figure') && first.hasClass('image'))
            listener(content);
        },
        { priority },
      );
    const extra = writer.createElement('span');
    onOwnPaste(1, (content) => writer.appendChild(extra, content));
    onOwnPaste(-1, () => writer.remove(extra));
    // CKEditor gives every image that comes by the method `paste` a width and a height.
    this.listenTo<ClipboardContentInsertionEvent>(
      plugins.get(ClipboardPipeline),
      'contentInsertion',
      (_event, insertion) => {
        if (insertion.sourceEditorId === id && insertion.method === 'paste')
          Object.assign(insertion, { method: 'move' });
      },
      { priority: 'highest' },
    );
  }
}
