// Combines those changes of a reply that cannot be accepted separately, so that each suggestion can be
// accepted or rejected on its own.

import { type Change, combine, effectsOf, isWording } from '../../edits/changes/change.js';
import type { Formatting } from '../../edits/changes/format.js';
import type { Span } from '../../edits/changes/span.js';
import type { Splice } from '../../edits/changes/splice.js';
import { BLOCK_BREAK, type Block } from '../../edits/document/block.js';
import { withAttributes } from '../../edits/document/style.js';
import { UnionFind } from '../../edits/union-find.js';
import { type Work, mapped } from '../../edits/work.js';
import { carryWords } from './moved-words.js';
import type { DraftChange } from '../reply-edits.js';

/**
 * Lists the blocks that a change moves, removes, splits, joins or gives another type. Another change cannot
 * safely use such a block to mark its position.
 */
function displacedBlocksOf({ change, displacedBlocks }: DraftChange): number[] {
  const displacedSpans = effectsOf(change).flatMap(({ span, block, replaces }, at) => {
    if (block === 'joined') return [span, span + 1];
    const isSplit = replaces?.runs.some(({ text }) => text === BLOCK_BREAK);
    return block || isSplit || change.edits[at]!.type === 'retype' ? [span] : [];
  });
  return [...displacedBlocks, ...displacedSpans.map((span) => change.spans[span]!.block)];
}

const becomesCode = ({ change }: DraftChange) =>
  change.edits.some((edit) => edit.type === 'retype' && edit.to.as === 'code');

/**
 * Where a combined change both formats a range and replaces words in it, this gives the new words that
 * formatting too.
 */
function formatNewWords(change: Change): void {
  const placeOf = ({ span, from, to }: Formatting | Splice) => {
    const { block, from: origin } = change.spans[span]!;
    return { block, from: origin + from, to: origin + to };
  };
  for (const format of change.edits.filter((edit) => edit.type === 'format')) {
    const { block, from, to } = placeOf(format);
    change.edits = change.edits.map((edit) => {
      const place = edit.type === 'splice' && placeOf(edit);
      if (edit.type !== 'splice' || !place || place.block !== block || place.to <= from || to <= place.from)
        return edit;
      return {
        ...edit,
        runs: edit.runs.map((run) => ({ ...run, style: withAttributes(run.style, format.attributes) })),
      };
    });
  }
}

/** Combines several changes into one compound change, which has all their reasons. */
function combined(drafts: DraftChange[]): Change {
  if (drafts.length === 1) return drafts[0]!.change;
  const reason = [...new Set(drafts.flatMap(({ change }) => change.reason ?? []))].join(' ');
  const change: Change = {
    ...combine(drafts.map(({ change }) => change)),
    compound: true,
    ...(reason && { reason }),
  };
  formatNewWords(change);
  return change;
}

/**
 * Returns one change for each set of changes that depend on each other, in document order. Changes depend on
 * each other if they share a dependency key, if one displaces a block that marks the other's position, if
 * they overlap and are not both mere rewordings, or if words move from one to the other.
 */
export function* independentChanges(drafts: DraftChange[], blocks: Block[]): Work<Change[]> {
  const partition = new UnionFind<DraftChange>();
  const join = partition.join.bind(partition);

  const firstByKey = new Map<string, DraftChange>();
  const byBlock = new Map<number, { draft: DraftChange; span: Span }[]>();
  for (const draft of drafts) {
    for (const key of draft.dependencyKeys)
      join(draft, firstByKey.get(key) ?? void firstByKey.set(key, draft));
    for (const span of draft.change.spans)
      byBlock.set(span.block, [...(byBlock.get(span.block) ?? []), { draft, span }]);
  }
  for (const draft of drafts) {
    yield;
    for (const key of draft.dependsOn ?? []) join(draft, firstByKey.get(key));
    // A change that marks its position with a loose span depends on any change that displaces that span's block. A
    // change that turns a block into code is combined with every other change in that block.
    for (const block of new Set(displacedBlocksOf(draft)))
      for (const other of byBlock.get(block) ?? [])
        if (other.span.loose ?? becomesCode(draft)) join(draft, other.draft);
    for (const { block, from, to, loose } of draft.change.spans)
      for (const { span, draft: other } of loose ? [] : byBlock.get(block)!)
        if (
          !span.loose &&
          span.from < to &&
          from < span.to &&
          !(isWording(draft.change) && isWording(other.change))
        )
          join(draft, other);
  }
  yield* carryWords(drafts, blocks, join);

  return (yield* mapped(partition.setsOf(drafts), combined)).sort(
    (a, b) => a.spans[0]!.block - b.spans[0]!.block,
  );
}
