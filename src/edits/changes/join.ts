import { isBlank } from '../document/block.js';
import type { Kind } from './kind.js';

/** Takes the block of the next span into that of this one. */
export interface Join {
  type: 'join';
  span: number;
}

export const join: Kind<Join> = {
  fields: {},
  isWithin: ({ span }, lengths) => span + 1 < lengths.length,
  fits({ span }, { ranges }) {
    const [first, second] = [ranges[span]!.locate(), ranges[span + 1]!.locate()];
    if (!first || !second || first.element.nextSibling !== second.element) return false;
    return isBlank(first.block.text.slice(first.to) + second.block.text.slice(0, second.from));
  },
  stage: 'text',
  apply({ span }, { ranges }, writer) {
    const [first, second] = [ranges[span]!.locate()!, ranges[span + 1]!.locate()!];
    return () => {
      writer.remove(second.element, 0, second.from);
      writer.remove(first.element, first.to, first.element.maxOffset);
      writer.merge(first.element);
    };
  },
  describe: () => ({ block: 'joined' }),
  draw({ span }, { ranges }) {
    const { element: parent, to } = ranges[span]!.locate()!;
    return [{ parent, from: to, to, look: 'removed', lines: ['¶'] }];
  },
};
