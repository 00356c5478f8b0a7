import { type ModelElement, Plugin } from 'ckeditor5';
import { onOperation } from '../operations.js';

/**
 * Puts the second half of an undone join right after the first. If a block has been inserted after the joined one since,
 * as by a merge or by undoing its removal, CKEditor would put the second half behind that block.
 */
export class UndoneJoins extends Plugin {
  static get pluginName() {
    return 'RteUndoneJoins' as const;
  }

  init(): void {
    const { model } = this.editor;
    /** The second half of each such split, with its first half. */
    const parted = new Map<ModelElement, ModelElement>();
    onOperation(model, (operation) => {
      if (!operation.batch?.isUndo) return undefined;
      // An undo that goes on to move the second half knows where it belongs.
      if ('howMany' in operation && 'sourcePosition' in operation)
        parted.delete(operation.sourcePosition.nodeAfter as ModelElement);
      if (!('splitPosition' in operation)) return undefined;
      const first = operation.splitPosition.parent as ModelElement;
      return () => {
        const second = operation.insertionPosition.nodeAfter as ModelElement;
        if (second.parent === first.parent && first.nextSibling !== second) parted.set(second, first);
      };
    });
    model.document.registerPostFixer((writer) => {
      const apart = [...parted].filter(
        ([second, first]) => first.isAttached() && second.parent === first.parent && second.isAfter(first),
      );
      parted.clear();
      for (const [second, first] of apart) writer.move(writer.createRangeOn(second), first, 'after');
      return apart.length > 0;
    });
  }
}
