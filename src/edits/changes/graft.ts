import { count, fields, optional } from '../../protocol/checks.js';
import { BLOCK_BREAK } from '../document/block.js';
import { asNamed, targetOfMark } from '../document/notes.js';
import { PLAIN } from '../document/style.js';
import type { RangeLocation } from '../document/tracked-range.js';
import { pointBeside, siblingOf } from '../document/tree.js';
import { elementAtAddress } from './address.js';
import type { Form, NewNode } from './content.js';
import { type Kind, ghostAt } from './kind.js';
import { summaryOfSwap } from './markdown-summary.js';
import {
  addressesIn,
  allNodes,
  areNodes,
  isForm,
  isNewElement,
  prepareInsertion,
  prepareForm,
  renumberedForm,
  renumberedNodes,
  runsOfNodes,
  sourcesIn,
  textsOf,
} from './nodes.js';
import { summariesOfNodes } from './put.js';
import type { Span } from './span.js';

/**
 * An edit that replaces a range of text with arbitrary content, such as inline objects, and can split the
 * block. It is the general form of `splice`.
 */
export interface Graft {
  type: 'graft';
  span: number;
  from: number;
  to: number;
  nodes: NewNode[];
  /**
   * If present, the block is split after `nodes`. The blocks `between` go between the two halves, and the
   * second half gets the form `rest`.
   */
  split?: { between: NewNode[]; rest: Form };
}

const BREAK = { text: BLOCK_BREAK, style: PLAIN };

const contentOf = ({ nodes, split }: Graft) => [...nodes, ...(split?.between ?? [])];

/**
 * Whether the block has already been split at this point. A split at the edge of the span leaves the span
 * intact, so the only evidence is that the text which was beside it is no longer in the block.
 */
function isAlreadySplit({ split, to }: Graft, { prefix, suffix }: Span, location: RangeLocation): boolean {
  const at = location.from + to;
  return !!split && ((at === 0 && !!prefix) || (at === location.block.text.length && !!suffix));
}

export const graft: Kind<Graft> = {
  since: 3,
  fields: {
    from: count,
    to: count,
    nodes: (value) => areNodes(value),
    split: optional(fields({ between: (value) => areNodes(value), rest: isForm })),
  },
  isWithin: ({ span, from, to }, lengths) => from <= to && to <= lengths[span]!,
  renumber: ({ nodes, split, ...edit }, indexOf) => ({
    ...edit,
    nodes: renumberedNodes(nodes, indexOf),
    ...(split && {
      split: { between: renumberedNodes(split.between, indexOf), rest: renumberedForm(split.rest, indexOf) },
    }),
  }),
  sanitise: ({ nodes, split, ...edit }, sanitiser) => ({
    ...edit,
    nodes: sanitiser.nodes(nodes),
    ...(split && { split: { between: sanitiser.nodes(split.between), rest: sanitiser.form(split.rest) } }),
  }),
  fits(edit, site) {
    const location = site.ranges[edit.span]!.locate();
    if (location && isAlreadySplit(edit, site.spans[edit.span]!, location)) return false;
    const element = location?.element;
    const name = edit.split && (edit.split.rest.name ?? element?.name);
    return (
      !!element &&
      (!name || site.schema.allowsChild(element.parent!, name)) &&
      addressesIn(contentOf(edit)).every((address) => elementAtAddress(address, site))
    );
  },
  stage: () => 'text',
  apply({ span, from, to, nodes, split }, site, writer) {
    const { element, from: origin } = site.ranges[span]!.locate()!;
    const [fill, between] = [
      prepareInsertion(nodes, site, writer),
      prepareInsertion(split?.between ?? [], site, writer),
    ];
    const reform = split && prepareForm(split.rest, site, writer);
    return () => {
      if (reform) {
        writer.split({ parent: element, offset: origin + to });
        reform(siblingOf(element, 'after')!);
        between(pointBeside(element, 'after'));
      }
      writer.remove(element, origin + from, origin + to);
      fill({ parent: element, offset: origin + from });
    };
  },
  /** A footnote's mark has no words that the preview could show, and gets its number only when it is accepted. */
  draw({ span, to, nodes }, { ranges }) {
    const { element: parent, from } = ranges[span]!.locateLoosely()!;
    const hasMark = nodes.some((node) => isNewElement(node) && targetOfMark(asNamed(node)));
    return hasMark ? [ghostAt({ parent, offset: from + to }, 'added', ['*'])] : [];
  },
  describe(edit, spans) {
    const { from, to, nodes, split } = edit;
    const swap = summaryOfSwap(edit, spans[edit.span]!);
    const blocks = split ? [BREAK, ...textsOf(split.between).flatMap((runs) => [...runs, BREAK])] : [];
    return {
      replaces: { from, to, runs: [...runsOfNodes(nodes), ...blocks] },
      summaries: swap ? [swap] : summariesOfNodes(contentOf(edit)),
      sources: sourcesIn(allNodes(contentOf(edit)).filter(isNewElement)),
    };
  },
};
