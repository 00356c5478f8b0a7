import type { Block } from '../../edits/document/block.js';
import type { RangeLocation, TrackedRange } from '../../edits/document/tracked-range.js';
import { rootOf } from '../../edits/document/tree.js';
import type { CopiedElement, CopiedNode } from './copy-nodes.js';

interface Tree {
  root: CopiedElement;
  read(element: CopiedElement): Block;
}

/**
 * A range that tracks these nodes through edits. `home` is the block that holds them now. The range is located there if
 * all its nodes are later removed.
 */
export function rangeOver(nodes: CopiedNode[], home: CopiedElement, tree: Tree): TrackedRange {
  const isThere = (element: CopiedElement | null): element is CopiedElement =>
    !!element && rootOf(element) === tree.root;
  const at = (element: CopiedElement, held: CopiedNode[]): RangeLocation => ({
    element,
    block: tree.read(element),
    from: held[0]?.startOffset ?? 0,
    to: (held.at(-1)?.startOffset ?? -1) + 1,
  });
  return {
    slice: (from, to) => rangeOver(nodes.slice(from, to), home, tree),
    locate() {
      const parent = nodes.length ? nodes[0]!.parent : home;
      if (!isThere(parent) || nodes.some((node) => node.parent !== parent)) return undefined;
      const location = at(parent, nodes);
      return location.to - location.from === nodes.length ? location : undefined;
    },
    locateLoosely(end = 'first') {
      const alive = nodes.filter(({ parent }) => isThere(parent));
      const parent = alive.at(end === 'first' ? 0 : -1)?.parent ?? home;
      return isThere(parent)
        ? at(
            parent,
            alive.filter((node) => node.parent === parent),
          )
        : undefined;
    },
    release() {},
  };
}
