// Lets `editor.getData()` include the source's HTML comments, although the editor's model does not hold them.

import type { Editor } from 'ckeditor5';

const MARKER = 'rteComment';

/**
 * Registers converters between HTML comments and markers, and returns a function that runs `work` with them switched
 * on. They are off otherwise, because every keystroke would have to move a marker for each comment in the document.
 */
export function commentConverter({ conversion }: Editor): (work: () => string) => string {
  let comments: unknown[] | undefined;
  conversion.for('upcast').elementToMarker({
    view: (element) => (comments && element.name === '$comment' ? { name: true } : null),
    model: (element) => `${MARKER}:${comments!.push(element.getCustomProperty('$rawContent')) - 1}`,
    converterPriority: 'high',
  });
  conversion.for('dataDowncast').markerToElement({
    model: MARKER,
    view: ({ markerName }, { writer }) => {
      const comment = writer.createUIElement('$comment');
      writer.setCustomProperty('$rawContent', comments![Number(markerName.split(':')[1])], comment);
      return comment;
    },
  });
  return (work) => {
    comments = [];
    try {
      return work();
    } finally {
      comments = undefined;
    }
  };
}
