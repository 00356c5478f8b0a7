import type { Editor } from 'ckeditor5';

/** A selection as paths, which mean the same in a new editor with the same content. */
export interface SavedSelection {
  ranges: number[][][];
  backward: boolean;
}

export function saveSelection({ model }: Editor): SavedSelection | undefined {
  const { selection } = model.document;
  const ranges = Array.from(selection.getRanges(), ({ start, end }) => [[...start.path], [...end.path]]);
  return selection.hasOwnRange ? { ranges, backward: selection.isBackward } : undefined;
}

export function restoreSelection({ model }: Editor, { ranges, backward }: SavedSelection): void {
  const root = model.document.getRoot()!;
  const positions = ranges.map((paths) => paths.map((path) => model.createPositionFromPath(root, path)));
  if (!positions.flat().every((position) => position.isValid())) return;
  model.enqueueChange({ isUndoable: false }, (writer) => {
    writer.setSelection(
      positions.map(([start, end]) => writer.createRange(start!, end)),
      { backward },
    );
  });
}
