import { OBJECT } from '../document/block.js';
import {
  type BlockType,
  isBlockType,
  missingType,
  setBlockType,
  signOfType,
  summariesOfType,
} from './block-type.js';
import { type Kind, elementAt, ghostAt } from './kind.js';

/** An edit that makes the span's block a paragraph, a heading, a list item, a quote or code. */
export interface Retyping {
  type: 'retype';
  span: number;
  to: BlockType;
}

export const retype: Kind<Retyping> = {
  since: 2,
  fields: { to: isBlockType },
  // A code block cannot hold an inline image, so the edit does not fit a block that has one.
  fits: ({ span, to }, { ranges }) =>
    to.as !== 'code' || !ranges[span]!.locateLoosely()!.block.text.includes(OBJECT),
  isDone: ({ span, to }, { ranges }) => !missingType(ranges[span]!.locateLoosely()!.block, to),
  // Making code can merge adjacent blocks, which would invalidate the offsets of other edits, so it happens
  // last.
  stage: ({ to }) => (to.as === 'code' ? 'last' : 'retype'),
  apply({ span, to }, site, writer) {
    const element = elementAt(site, span);
    return () => element.parent && setBlockType(writer, element, to, site.schema);
  },
  describe: ({ span, to }) => ({ about: [span], summaries: summariesOfType(to) }),
  draw({ span, to }, site) {
    const parent = elementAt(site, span);
    const traits = [to.as, to.quoted && 'quote'].filter((trait) => typeof trait === 'string');
    const { block } = site.spans[span]!;
    const place = site.spans.filter((other, at) => at <= span && other.block === block - (span - at)).length;
    return [
      ghostAt({ parent, offset: 0 }, 'label', [signOfType(to).replace('1.', `${place}.`)]),
      { parent, from: 0, to: parent.maxOffset, look: 'changed', traits },
    ];
  },
};
