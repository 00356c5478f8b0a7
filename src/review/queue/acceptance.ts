import type { Change } from '../../edits/changes/change.js';
import type { OpenDocument } from '../../edits/open-document.js';
import { canReword, fitted, withText } from '../../replies/reword.js';
import { invalidArgument } from '../../protocol/errors.js';
import type { ReviewHost } from '../host.js';
import { type QueueEntry, isOverlapped, liveChangeOf } from './entry.js';
import { OverlapIndex } from './overlap-index.js';

export interface Acceptance {
  entry: QueueEntry;
  /** The words to apply, which a listener may have changed. */
  text: string;
  /** The pending suggestions that it puts out of date. */
  rivals: QueueEntry[];
}

/** Asks the page about each entry in turn. Of two that overlap, the first wins. */
export function approve(entries: QueueEntry[], pending: QueueEntry[], host: ReviewHost): Acceptance[] {
  const overlaps = new OverlapIndex(pending);
  const beaten = new Set<QueueEntry>();
  return entries.flatMap((entry) => {
    if (beaten.has(entry)) return [];
    const detail = { suggestion: structuredClone(entry.suggestion), text: entry.suggestion.text };
    const rivals = overlaps.rivalsOf(entry);
    if (entry.suggestion.kind === 'edit' && !host.emit('ai-before-apply', detail)) return [];
    if (detail.text !== entry.suggestion.text && !canReword(entry.change)) {
      const problem = `“${entry.suggestion.summary ?? entry.suggestion.text}” changes more than words, so it takes no other "text". It is left pending.`;
      host.report(invalidArgument(problem));
      return [];
    }
    for (const rival of rivals) beaten.add(rival);
    return [{ entry, text: String(detail.text ?? ''), rivals }];
  });
}

/** Makes the edit if it still fits, and returns the change that was made. */
export function applyApproved(
  { entry, text }: Acceptance,
  { reader: { schema }, writer }: OpenDocument,
): Change | undefined {
  if (entry.suggestion.kind === 'comment') return entry.change;
  const live = isOverlapped(entry) ? undefined : liveChangeOf(entry);
  const fitting = live && fitted(live, schema);
  if (!fitting) return undefined;
  const change = text === entry.suggestion.text ? fitting.change : withText(live, text);
  writer.apply({ ...live, change });
  return change;
}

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
