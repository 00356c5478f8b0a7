import { type Model, type ModelPosition, Plugin } from 'ckeditor5';

/**
 * Keeps a deletion from joining a block of text with a container of blocks. CKEditor joins the parents of the two ends,
 * whatever they are. An end beside an object, such as a rule in a quotation, has the container as its parent, so bare
 * text would land in the quotation, or the quotation's blocks in a paragraph.
 */
export class SoundJoins extends Plugin {
  static get pluginName() {
    return 'RteSoundJoins' as const;
  }

  init(): void {
    const { model } = this.editor;
    const isInText = (position: ModelPosition) => model.schema.checkChild(position, '$text');
    this.listenTo(
      model,
      'deleteContent',
      (_event, args: Parameters<Model['deleteContent']>) => {
        const range = args[0].getFirstRange();
        if (!range || isInText(range.start) === isInText(range.end)) return;
        // A container with nothing left after the deletion has no blocks to bring, and the join removes it.
        if (isInText(range.end) || !range.end.isAtEnd) args[1] = { ...args[1], leaveUnmerged: true };
      },
      { priority: 'high' },
    );
  }
}
