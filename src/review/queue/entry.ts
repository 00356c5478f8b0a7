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
  /** Whose change that is. Two people can share a browser, and each sends only their own. */
  userId?: string;
  /** The status that was last sent or received, to tell a decision from a change of words. */
  status: SuggestionStatus;
  /** Lines that the review log has yet to get. */
  log: LogEntry[];
}

/** A suggestion with the fields that only storage needs. */
export interface SuggestionRecord extends Suggestion {
  /** Who wrote it, as the server saw. */
  authorId?: string;
  /** Who brought in the file that it is from. */
  addedBy?: string;
  /** Makes it a reply to that suggestion. Each is a record of its own, so that two people's both survive. */
  replyTo?: string;
  /** Its author took it back. The record stays, so that other pages hear of that. */
  withdrawn?: true;
}

/** All that is stored of a suggestion between sittings. */
export interface StoredSuggestion {
  /** Replaced on every change, never altered, so that views can compare by identity. */
  suggestion: SuggestionRecord;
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
export interface Origin extends Partial<
  Pick<Suggestion, 'id' | 'origin' | 'author' | 'createdAt' | 'answers'>
> {
  actionId: string;
  reason?: string;
  /** Makes it a comment with this text. */
  comment?: string;
  demo?: boolean;
}

/** The fields of a suggestion that follow from its change. */
export function describe(
  change: Change,
  origin?: Suggestion['origin'],
): Pick<Suggestion, 'original' | 'text' | 'summary' | 'warnings'> {
  const summary = summariesOfChange(change).map(inEnglish).join('. ');
  // A person changes a number or a negation on purpose. An address is the one thing that their words do not show.
  const isMeant = origin === 'person' || origin === 'file';
  const warnings = meaningWarnings(change).filter(({ code }) => !isMeant || code === 'url-changed');
  return {
    ...wordsOf(change),
    ...(summary && { summary }),
    warnings: [...warnings, ...change.warnings],
  };
}

export function newEntry(
  { change, ranges }: LiveChange,
  { id = newId(), actionId, reason, comment, demo, origin = 'ai', author, createdAt, answers }: Origin,
): QueueEntry {
  const quote = () =>
    change.image?.alt ?? change.spans.map((span) => readable(textOf(span.runs))).join('\n\n');
  const suggestion: Suggestion = {
    id,
    kind: comment === undefined ? 'edit' : 'comment',
    status: 'pending',
    ...(comment === undefined
      ? describe(change, origin)
      : { original: quote(), text: comment, warnings: [] }),
    reason: change.reason ?? reason ?? '',
    actionId,
    createdAt: createdAt ?? new Date().toISOString(),
    ...(demo && { demo }),
    origin,
    ...(author && { author }),
    ...(answers && { answers }),
  };
  return { suggestion, change, ranges, anchors: {}, position: [], changedAt: Date.now() };
}

/** What a reply has in place of a change, and a suggestion once it is withdrawn. */
export const NO_CHANGE: Change = { spans: [], edits: [], marks: [], warnings: [] };

/** A reply shows under its suggestion. What was withdrawn shows only for the sake of its replies. */
export const isListed = ({ suggestion: { replyTo, withdrawn, replies } }: StoredSuggestion) =>
  !replyTo && (!withdrawn || !!replies?.length);

export function isDecided({ suggestion: { status } }: StoredSuggestion): boolean {
  return status === 'accepted' || status === 'rejected';
}

export function liveChangeOf({ change, ranges }: QueueEntry): LiveChange | undefined {
  return typeof ranges === 'string' ? undefined : { change, ranges };
}

export const isOverlapped = ({ overlappedBy }: QueueEntry): boolean => !!overlappedBy?.isApplied;

/** Why it cannot be applied to the document as it is now. */
export function obstacleTo(entry: QueueEntry, schema: Schema | undefined): Suggestion['outdatedBecause'] {
  if (isOverlapped(entry)) return 'overlapped';
  if (typeof entry.ranges === 'string') return entry.ranges;
  const fit = schema ? fitOf(liveChangeOf(entry)!, schema) : 'missing';
  return fit === 'changed' || fit === 'missing' ? fit : undefined;
}

/** The suggestion with another status, and without the fields that explained the old one. */
export function withStatus(
  suggestion: SuggestionRecord,
  fields: Partial<SuggestionRecord>,
): SuggestionRecord {
  const next = { ...suggestion };
  delete next.outdatedBecause;
  delete next.decidedAt;
  delete next.decidedBy;
  return { ...next, ...fields };
}

export const byPosition = (a: StoredSuggestion, b: StoredSuggestion) => comparePaths(a.position, b.position);
