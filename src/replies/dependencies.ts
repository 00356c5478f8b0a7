import { type Change, combine, effectsOf, isWording } from '../edits/changes/change.js';
import type { Formatting } from '../edits/changes/format.js';
import type { Span } from '../edits/changes/span.js';
import type { Splice } from '../edits/changes/splice.js';
import { BLOCK_BREAK, type Block } from '../edits/document/block.js';
import { withAttributes } from '../edits/document/style.js';
import { Partition } from '../edits/partition.js';
import { type Work, mapped } from '../edits/work.js';
import { carryWords } from './carried-words.js';
import type { Piece } from './reply-edits.js';

/** The blocks that a change takes away, splits, joins or gives another type, so that they mark no steady place. */
function claimsOf({ change, claims }: Piece): number[] {
  const unsteady = effectsOf(change).flatMap(({ span, block, replaces }, at) => {
    if (block === 'joined') return [span, span + 1];
    const isSplit = replaces?.runs.some(({ text }) => text === BLOCK_BREAK);
    return block || isSplit || change.edits[at]!.type === 'retype' ? [span] : [];
  });
  return [...claims, ...unsteady.map((span) => change.spans[span]!.block)];
}

const becomesCode = ({ change }: Piece) =>
  change.edits.some((edit) => edit.type === 'retype' && edit.to.as === 'code');

/** New words within words that the same change formats get that formatting too. */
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

function together(pieces: Piece[]): Change {
  if (pieces.length === 1) return pieces[0]!.change;
  const reason = [...new Set(pieces.flatMap(({ change }) => change.reason ?? []))].join(' ');
  const change: Change = {
    ...combine(pieces.map(({ change }) => change)),
    compound: true,
    ...(reason && { reason }),
  };
  formatNewWords(change);
  return change;
}

/** One change for each set of pieces that depend on each other, so that any of the rest can be taken or left. */
export function* independentChanges(pieces: Piece[], blocks: Block[]): Work<Change[]> {
  const partition = new Partition<Piece>();
  const join = partition.join.bind(partition);

  const tied = new Map<string, Piece>();
  const byBlock = new Map<number, { piece: Piece; span: Span }[]>();
  for (const piece of pieces) {
    for (const tie of piece.ties) join(piece, tied.get(tie) ?? void tied.set(tie, piece));
    for (const span of piece.change.spans)
      byBlock.set(span.block, [...(byBlock.get(span.block) ?? []), { piece, span }]);
  }
  for (const piece of pieces) {
    yield;
    for (const tie of piece.follows ?? []) join(piece, tied.get(tie));
    for (const block of new Set(claimsOf(piece)))
      for (const other of byBlock.get(block) ?? [])
        if (other.span.loose ?? becomesCode(piece)) join(piece, other.piece);
    for (const { block, from, to, loose } of piece.change.spans)
      for (const { span, piece: other } of loose ? [] : byBlock.get(block)!)
        if (
          !span.loose &&
          span.from < to &&
          from < span.to &&
          !(isWording(piece.change) && isWording(other.change))
        )
          join(piece, other);
  }
  yield* carryWords(pieces, blocks, join);

  return (yield* mapped(partition.setsOf(pieces), together)).sort(
    (a, b) => a.spans[0]!.block - b.spans[0]!.block,
  );
}
