import type { Editor } from 'ckeditor5';

const MARKER = 'rteComment';

/**
 * The source's comments are kept out of the model, where each would be a marker that every keystroke has to move.
 * `getData()` has them all the same: this returns a function in whose `work` they convert without a document.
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
