import { isBlank } from '../document/block.js';
import { removeBlock } from '../document/list-separator.js';
import type { Kind } from './kind.js';

/**
 * An edit that deletes the span's text and its block. Only the text is deleted if the user has since typed more into
 * the block, or if its parent needs the block, as a table cell needs its only paragraph.
 */
export interface Removal {
  type: 'remove';
  span: number;
}

export const remove: Kind<Removal> = {
  since: 1,
  fields: {},
  fits: ({ span }, { ranges }) => !!ranges[span]!.locate(),
  stage: () => 'text',
  apply({ span }, { ranges }, writer) {
    const { element, from, to, block } = ranges[span]!.locate()!;
    const holdsMore = !isBlank(block.text.slice(0, from) + block.text.slice(to));
    return () => {
      const parent = element.parent!;
      const isNeeded =
        element.name !== 'caption' &&
        (block.kind === 'label' || (parent.childCount === 1 && parent.name !== 'blockQuote'));
      if (isNeeded || holdsMore) writer.remove(element, from, to);
      else removeBlock(writer, element);
    };
  },
  describe: () => ({ replaces: { from: 0, runs: [] }, block: 'removed' }),
};
