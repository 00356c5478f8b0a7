import { type Change, effectsOf } from '../../edits/changes/change.js';
import { textOf } from '../../edits/document/block.js';
import type { OpenDocument, UndoStep } from '../../edits/open-document.js';
import { canReword, fitted, withText } from '../../replies/changes/reword.js';
import { invalidArgument } from '../../protocol/errors.js';
import { isLiveFinding } from '../../protocol/live.js';
import type { ReviewHost } from '../host.js';
import { sourceIdOf } from './accepted-version.js';
import { type QueueEntry, isOverlapped, liveChangeOf } from './entry.js';
import { type LiveText, inSeparateChanges, isRewording } from './live-text.js';
import { OverlapIndex } from './overlap-index.js';

// The steps of accepting suggestions: ask the page, save a revision, and apply each edit.

/** An entry that the page has allowed to be accepted. */
export interface Acceptance {
  entry: QueueEntry;
  /** The text to apply. A listener for `ai-before-apply` may have changed it. */
  text: string;
  /** The pending suggestions that overlap this one, and become outdated once it is applied. */
  overlapping: QueueEntry[];
}

/**
 * Whether an edit only adds words or blocks beside the words that another needs. What two people add at one place
 * can stand side by side, whereas two additions by a model are alternatives.
 */
function leavesRoomFor(entry: QueueEntry, other: QueueEntry): boolean {
  if ([entry, other].every(({ suggestion }) => suggestion.origin === 'ai')) return false;
  const places = liveChangeOf(other)!.ranges.flatMap((range) => range.locate() ?? []);
  return effectsOf(entry.change).every(({ replaces, block, span }) => {
    if (!replaces) return !block;
    const location = liveChangeOf(entry)!.ranges[span]!.locate();
    if (!location || replaces.to !== replaces.from || !/\s|\P{ASCII}/u.test(textOf(replaces.runs)))
      return false;
    const at = location.from + replaces.from;
    return !places.some(({ element, from, to }) => element === location.element && from < at && at < to);
  });
}

/**
 * Dispatches `ai-before-apply` for each edit, and returns the entries that go ahead. Of two overlapping
 * entries, only the first goes ahead.
 */
export function approve(entries: QueueEntry[], pending: QueueEntry[], host: ReviewHost): Acceptance[] {
  const overlaps = new OverlapIndex(pending);
  const superseded = new Set<QueueEntry>();
  return entries.flatMap((entry) => {
    if (superseded.has(entry)) return [];
    const detail = { suggestion: structuredClone(entry.suggestion), text: entry.suggestion.text };
    const overlapping = overlaps.overlappedBy(entry).filter((other) => !leavesRoomFor(entry, other));
    if (entry.suggestion.kind === 'edit' && !host.emit('ai-before-apply', detail)) return [];
    if (detail.text !== entry.suggestion.text && !canReword(entry.change)) {
      const problem = `“${entry.suggestion.summary ?? entry.suggestion.text}” changes more than words, so it takes no other "text". It is left pending.`;
      host.report(invalidArgument(problem));
      return [];
    }
    for (const other of overlapping) superseded.add(other);
    return [{ entry, text: String(detail.text ?? ''), overlapping }];
  });
}

/** Applies an approved edit if it still fits the document, and returns the change that was applied. */
function applyOne(
  { entry, text }: Acceptance,
  { reader: { schema }, writer }: OpenDocument,
  shared: LiveText | undefined,
): Change | undefined {
  if (entry.suggestion.kind === 'comment') return entry.change;
  const live = isOverlapped(entry) ? undefined : liveChangeOf(entry);
  const fitting = live && fitted(live, schema);
  if (!fitting) return undefined;
  const change = text === entry.suggestion.text ? fitting.change : withText(live, text);
  if (!isLiveFinding(entry)) shared?.applying(sourceIdOf(entry.suggestion.id), isRewording(entry));
  writer.apply({ ...live, change });
  return change;
}

/**
 * Applies the approved edits in one undo step. `finish` is then called within that step, with the change that was
 * applied for each acceptance that still fitted.
 */
export function applyApproved(
  acceptances: Acceptance[],
  { document, step, live }: { document: OpenDocument; step: UndoStep; live: LiveText | undefined },
  finish: (made: Map<Acceptance, Change>) => void,
): void {
  const made = new Map<Acceptance, Change>();
  const apply = (group: Acceptance[]) => {
    for (const acceptance of group) {
      const change = applyOne(acceptance, document, live);
      if (change) made.set(acceptance, change);
    }
  };
  const works = [
    ...(live ? inSeparateChanges(acceptances) : [acceptances]).map((group) => () => apply(group)),
    () => finish(made),
  ];
  document.writer.transact(step, ...(live ? works : [() => works.forEach((work) => work())]));
}

/**
 * Asks the host to save a revision before two or more edits are applied. A single edit gets a revision only if the
 * caller gives an `occasion`, or if the edit rewrites the whole document.
 */
export function checkpointBefore(
  acceptances: Acceptance[],
  occasion: 'accept-all' | 'replace-document' | undefined,
  host: ReviewHost,
): void {
  const edits = acceptances.map(({ entry }) => entry.suggestion).filter(({ kind }) => kind === 'edit');
  const isWhole = acceptances.some(({ entry }) => entry.isWholeDocument);
  if (edits.length < (occasion || isWhole ? 1 : 2)) return;
  const before = occasion ?? (isWhole ? 'replace-document' : 'accept-all');
  host.checkpoint({ before, actionIds: [...new Set(edits.map(({ actionId }) => actionId))] });
}
