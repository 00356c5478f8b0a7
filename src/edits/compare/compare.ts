import { Correspondence } from './correspondence.js';
import { ContainerDiff } from './container-diff.js';
import type { Difference, Original } from './original.js';
import { differenceOf, groupsOf } from './draft-edits.js';

/**
 * Compares an edited document with its original, and returns the differences as changes that can be accepted
 * one by one, in any order.
 *
 * `original` says where each original character and element went: suggest mode has tracked that, and
 * `by-content.ts` works it out for two versions. The comparison descends only into elements that were touched, in three steps:
 * 1. `Correspondence` finds what stayed, what moved, and what was deleted or added.
 * 2. `ContainerDiff` turns that into draft edits, one container at a time.
 * 3. The drafts that cannot be decided separately are grouped, and each group becomes one change.
 */
export function compare(original: Original): Difference[] {
  const { blocks } = original.list;
  if (!blocks.length) return [];
  const correspondence = new Correspondence(original);
  const drafts = correspondence.containers.flatMap(
    (container) => new ContainerDiff(container, correspondence, original).drafts,
  );
  const groups = correspondence.isInseparable ? [drafts] : groupsOf(drafts);
  return groups.map((group) => differenceOf(group, blocks));
}
