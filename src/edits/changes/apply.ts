import { positionOf } from '../document/tracked-range.js';
import { type Schema, comparePaths } from '../document/tree.js';
import type { TreeWriter } from '../document/tree-writer.js';
import { type LiveChange, siteOf } from './change.js';
import { remainderOf } from './fit.js';
import { STAGES, type Site } from './kind.js';
import { type Edit, kindOf } from './kinds.js';

/**
 * Sorts edits in reverse document order, so that applying one does not shift the offsets of those still to
 * come.
 */
function lastToFirst(edits: Edit[], { ranges }: Site): Edit[] {
  if (ranges.length === 1) return edits.toReversed();
  const positions = ranges.map((range) => positionOf(range) ?? []);
  return edits.toReversed().sort((a, b) => comparePaths(positions[b.span]!, positions[a.span]!));
}

/**
 * Applies a change, which the caller must have checked with `fitOf`. All edits first look up their positions in
 * the unchanged document, and only then run, stage by stage.
 */
export function applyChange(live: LiveChange, schema: Schema, writer: TreeWriter): void {
  const site = siteOf(live, schema);
  const { edits } = remainderOf(live);
  const steps = STAGES.flatMap((stage) => {
    const inStage = edits.filter((edit) => kindOf(edit).stage(edit) === stage);
    return (stage === 'text' ? lastToFirst(inStage, site) : inStage).map((edit) =>
      kindOf(edit).apply(edit, site, writer),
    );
  });
  for (const step of steps) step();
}
