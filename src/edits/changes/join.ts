import { count, optional } from '../../protocol/checks.js';
import { isBlank } from '../document/block.js';
import type { RangeLocation } from '../document/tracked-range.js';
import type { Kind, Site } from './kind.js';

/** An edit that joins two adjacent blocks: the block of the `next` span is merged into the block of this span. */
export interface Join {
  type: 'join';
  span: number;
  /** The index of the second block's span. It defaults to `span + 1`. */
  next?: number;
}

const pairOf = ({ span, next = span + 1 }: Join, { ranges }: Site) => [
  ranges[span]!.locate(),
  ranges[next]!.locate(),
];

export const join: Kind<Join> = {
  since: 1,
  fields: { next: optional(count) },
  isWithin: ({ span, next = span + 1 }, lengths) => next < lengths.length,
  renumber: (edit, indexOf) => ({ ...edit, next: indexOf(edit.next ?? edit.span + 1) }),
  fits(edit, site) {
    const [first, second] = pairOf(edit, site);
    if (!first || !second || first.element.nextSibling !== second.element) return false;
    return isBlank(first.block.text.slice(first.to) + second.block.text.slice(0, second.from));
  },
  stage: () => 'text',
  apply(edit, site, writer) {
    const [first, second] = pairOf(edit, site) as [RangeLocation, RangeLocation];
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
