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
  /** Present only if the line is about a comment rather than an edit. */
  kind?: 'comment';
  status: SuggestionStatus;
  by?: string;
  at: string;
  original: string;
  text: string;
}

/** How far one suggestion has been synchronised with the server's ledger. */
export interface LedgerState {
  /** The last revision of the suggestion seen in the ledger, or 0 if it has never been there. */
  revision: number;
  /**
   * A random id, set while the ledger lacks our latest change. Our writes carry this id, so that we recognise
   * them later and do not mistake our own write for a conflict if the server's response was lost.
   */
  outbox?: string;
  /** The user who made the unsent change. Two people can share a browser, and each sends only their own changes. */
  userId?: string;
  /** The status last sent or received. A change counts as a decision only if its status differs from this one. */
  status: SuggestionStatus;
  /** Review log lines that have not been sent to the server yet. */
  log: LogEntry[];
}

/** A suggestion with the fields that only storage needs. */
export interface SuggestionRecord extends Suggestion {
  /** The author's user id, as the server recorded it. */
  authorId?: string;
  /** For a suggestion imported from a file, the user who imported the file. */
  addedBy?: string;
  /**
   * The id of the suggestion that this record replies to. Each reply is a separate record, so that replies
   * written by two people at once do not overwrite each other.
   */
  replyTo?: string;
  /** Set if the author withdrew the suggestion. The record is kept so that other pages learn of the withdrawal. */
  withdrawn?: true;
}

/** Everything that is stored about one suggestion, in the browser or in the ledger. */
export interface StoredSuggestion {
  /** This object is replaced on every change, never mutated, so that views can compare it by identity. */
  suggestion: SuggestionRecord;
  change: Change;
  /**
   * Two lists with one anchor for each span: from when the suggestion was made, and from when it was last seen.
   * Both are kept because the page may not have saved later edits, and can reload either version of the
   * document.
   */
  anchors: { first?: Anchor[]; latest?: Anchor[] };
  /** The path at which the suggestion was last seen, for sorting in document order. */
  position: number[];
  /**
   * When the suggestion was last decided, reopened or edited, in epoch milliseconds. In a merge, the later one
   * wins.
   */
  changedAt: number;
  shared?: LedgerState;
  /**
   * A note that only the browser keeps, on an edit that was accepted in it and may never have been saved. `lock` is
   * held while that editor is open. `without` has hashes of the edit's surroundings from before it was made, and is
   * absent if the edit cannot fit a document that has it.
   */
  unsaved?: { lock: string; without?: string[] };
}

/** A suggestion in the queue: its stored fields, and its state in the running editor. */
export interface QueueEntry extends StoredSuggestion {
  /** One tracked range for each span of the change, or the reason why the spans were not found in the document. */
  ranges: TrackedRange[] | Loss;
  /** The accepted suggestion that replaced words which this one needs. */
  overlappedBy?: QueueEntry;
  /**
   * Set if the edit was applied to the content now in this editor, rather than in another tab or before a
   * reload.
   */
  isApplied?: boolean;
  /** Set if the decision was made elsewhere. Applying or undoing the edit here then leaves its status unchanged. */
  isFollowed?: true;
  /** Set if the entry counts as accepted only because the live document has its edit. It is stored as pending. */
  isPresumed?: true;
  /** Set for a moment while the ledger and the live document disagree, because the other is about to follow. */
  isTextDue?: boolean;
  /** Set if an earlier version of this suggestion was accepted. See `accepted-version.ts`. */
  isSuperseded?: boolean;
  /** That version, if it was accepted on this page. Undo and redo of the acceptance then concern it. */
  acceptedAs?: QueueEntry;
  /** Set if this page showed the edit as its user's own typing when someone else accepted it. */
  wasTyped?: boolean;
  /** Set while a comment on suggested words has the ranges of their suggestion, because the text lacks the words. */
  isStandingIn?: boolean;
  /** Set if this one suggestion holds an AI reply's entire rewrite of the document. */
  isWholeDocument?: boolean;
}

/** Where a new suggestion comes from: its action, its author and the like. */
export interface Origin extends Partial<
  Pick<Suggestion, 'id' | 'origin' | 'author' | 'createdAt' | 'answers' | 'about'>
> {
  actionId: string;
  reason?: string;
  /** If given, the suggestion is a comment with this text instead of an edit. */
  comment?: string;
  demo?: boolean;
  /** The anchors of the change, if they were taken earlier. */
  anchors?: Anchor[];
  /**
   * Set by a check such as proofreading, which is often run again. A fix that was rejected at the same place is
   * then left out, and so is a second fix for words that already have one.
   */
  isCheck?: boolean;
}

/** Derives from a change the fields that people read: the old and new text, the summary and the warnings. */
export function describe(
  change: Change,
  origin?: Suggestion['origin'],
): Pick<Suggestion, 'original' | 'text' | 'summary' | 'warnings'> {
  const summary = summariesOfChange(change).map(inEnglish).join('. ');
  // A person who changes a number or a negation means to, so that needs no warning. A changed URL keeps its
  // warning, because a reviewer cannot see it in the text.
  const isMeant = origin === 'person' || origin === 'file';
  const warnings = meaningWarnings(change).filter(({ code }) => !isMeant || code === 'url-changed');
  return {
    ...wordsOf(change),
    ...(summary && { summary }),
    warnings: [...warnings, ...change.warnings],
  };
}

/** Creates a pending entry for a change. The entry is not in a queue yet. */
export function newEntry(
  { change, ranges }: LiveChange,
  {
    id = newId(),
    actionId,
    reason,
    comment,
    demo,
    origin = 'ai',
    author,
    createdAt,
    answers,
    about,
    anchors,
  }: Origin,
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
    ...(about && { about }),
  };
  return {
    suggestion,
    change,
    ranges,
    anchors: anchors ? { first: anchors } : {},
    position: [],
    changedAt: Date.now(),
  };
}

/** The empty change, held by replies and by withdrawn suggestions. */
export const NO_CHANGE: Change = { spans: [], edits: [], marks: [], warnings: [] };

/**
 * Whether a record is listed as a suggestion of its own. A reply is not: it shows under its parent. A withdrawn
 * suggestion is listed only if it has replies.
 */
export const isListed = ({ suggestion: { replyTo, withdrawn, replies } }: StoredSuggestion) =>
  !replyTo && (!withdrawn || !!replies?.length);

export const isEdit = ({ suggestion }: StoredSuggestion) => suggestion.kind === 'edit';

export function isDecided({ suggestion: { status } }: StoredSuggestion): boolean {
  return status === 'accepted' || status === 'rejected';
}

/** The entry's change with its tracked ranges, or undefined if the entry was not found in the document. */
export function liveChangeOf({ change, ranges }: QueueEntry): LiveChange | undefined {
  return typeof ranges === 'string' ? undefined : { change, ranges };
}

export const isOverlapped = ({ overlappedBy, isSuperseded }: QueueEntry): boolean =>
  !!overlappedBy?.isApplied || !!isSuperseded;

/** The reason why the entry cannot be applied to the current document, or undefined if it can be. */
export function obstacleTo(entry: QueueEntry, schema: Schema | undefined): Suggestion['outdatedBecause'] {
  if (isOverlapped(entry)) return 'overlapped';
  if (typeof entry.ranges === 'string') return entry.ranges;
  const fit = schema ? fitOf(liveChangeOf(entry)!, schema) : 'missing';
  return fit === 'changed' || fit === 'missing' ? fit : undefined;
}

/** Copies a suggestion with a new status, dropping the fields that explained the old status. */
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
