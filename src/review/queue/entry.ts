import type { Anchor, Loss } from '../../edits/anchors/anchors.js';
import type { Change, LiveChange } from '../../edits/changes/change.js';
import { summariesOfChange, wordsOf } from '../../edits/changes/diff-parts.js';
import { fitOf } from '../../edits/changes/fit.js';
import { inEnglish } from '../../edits/changes/summary.js';
import { readable, textOf } from '../../edits/document/block.js';
import type { TrackedRange } from '../../edits/document/tracked-range.js';
import { type Schema, comparePaths } from '../../edits/document/tree.js';
import { meaningWarnings } from '../../edits/warnings/meaning.js';
import { newId } from '../../protocol/ids.js';
import type { Suggestion, SuggestionStatus } from '../../protocol/types.js';

/** One line of the review log. */
export interface LogEntry {
  id: string;
  suggestionId: string;
  status: SuggestionStatus;
  by?: string;
  at: string;
  original: string;
  text: string;
}

/** How a suggestion stands with the shared ledger. */
export interface LedgerState {
  /** The last one seen there, or 0. */
  revision: number;
  /** Set while the ledger lacks our latest change. It marks our writes, so that a lost reply is no conflict. */
  outbox?: string;
  /** The status that was last sent or received, to tell a decision from a change of words. */
  status: SuggestionStatus;
  /** Lines that the review log has yet to get. */
  log: LogEntry[];
}

/** All that is stored of a suggestion between sittings. */
export interface StoredSuggestion {
  /** Replaced on every change, never altered, so that views can compare by identity. */
  suggestion: Suggestion;
  change: Change;
  /**
   * One anchor for each span, as the document was at first and as it was last seen. A page may come back with
   * either: it does not always save what was typed.
   */
  anchors: { first?: Anchor[]; latest?: Anchor[] };
  /** Where it was last seen, for sorting. */
  position: number[];
  /** When it was last decided, reopened or edited, in milliseconds. The later of two versions wins. */
  changedAt: number;
  shared?: LedgerState;
}

/** A suggestion in the queue: what is stored of it, and how it stands in the running editor. */
export interface QueueEntry extends StoredSuggestion {
  /** Its place in the running editor, or why it has none. */
  ranges: TrackedRange[] | Loss;
  /** The accepted suggestion that took the same words. */
  overlappedBy?: QueueEntry;
  /** It was accepted in this very content, not in another tab or an earlier sitting. */
  isApplied?: boolean;
  /** It was decided elsewhere, so applying or undoing it here leaves its status alone. */
  isFollowed?: true;
  /** It alone does all that a reply made of the whole document. */
  isWholeDocument?: boolean;
}

/** Where a suggestion comes from. */
export interface Origin {
  actionId: string;
  reason?: string;
  /** Makes it a comment with this text. */
  comment?: string;
  demo?: boolean;
}

/** The fields of a suggestion that follow from its change. */
export function describe(change: Change): Pick<Suggestion, 'original' | 'text' | 'summary' | 'warnings'> {
  const summary = summariesOfChange(change).map(inEnglish).join('. ');
  return {
    ...wordsOf(change),
    ...(summary && { summary }),
    warnings: [...meaningWarnings(change), ...change.warnings],
  };
}

export function newEntry(
  { change, ranges }: LiveChange,
  { actionId, reason, comment, demo }: Origin,
): QueueEntry {
  const quote = () => change.spans.map((span) => readable(textOf(span.runs))).join('\n\n');
  const suggestion: Suggestion = {
    id: newId(),
    kind: comment === undefined ? 'edit' : 'comment',
    status: 'pending',
    ...(comment === undefined ? describe(change) : { original: quote(), text: comment, warnings: [] }),
    reason: change.reason ?? reason ?? '',
    actionId,
    createdAt: new Date().toISOString(),
    ...(demo && { demo }),
  };
  return { suggestion, change, ranges, anchors: {}, position: [], changedAt: Date.now() };
}

export function isDecided({ suggestion: { status } }: StoredSuggestion): boolean {
  return status === 'accepted' || status === 'rejected';
}

export function liveChangeOf({ change, ranges }: QueueEntry): LiveChange | undefined {
  return typeof ranges === 'string' ? undefined : { change, ranges };
}

/** Why it cannot be applied to the document as it is now. */
export function obstacleTo(entry: QueueEntry, schema: Schema | undefined): Suggestion['outdatedBecause'] {
  if (entry.overlappedBy?.isApplied) return 'overlapped';
  if (typeof entry.ranges === 'string') return entry.ranges;
  const fit = schema ? fitOf(liveChangeOf(entry)!, schema) : 'missing';
  return fit === 'changed' || fit === 'missing' ? fit : undefined;
}

/** The suggestion with another status, and without the fields that explained the old one. */
export function withStatus(suggestion: Suggestion, fields: Partial<Suggestion>): Suggestion {
  const next = { ...suggestion };
  delete next.outdatedBecause;
  delete next.decidedAt;
  delete next.decidedBy;
  return { ...next, ...fields };
}

export const byPosition = (a: StoredSuggestion, b: StoredSuggestion) => comparePaths(a.position, b.position);
