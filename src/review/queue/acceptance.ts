import type { Change } from '../../edits/changes/change.js';
import type { LiveDocument } from '../../edits/document/tracked-range.js';
import { fitOf, withText } from '../../edits/changes/fit.js';
import type { Host } from '../../ai/host.js';
import { type Entry, obstacleTo, placedOf } from './entry.js';
import { Neighbourhood } from './overlap-index.js';

export interface Approval {
  entry: Entry;
  /** The words to apply, which a listener may have changed. */
  text: string;
  /** The pending suggestions that it puts out of date. */
  rivals: Entry[];
}

/** Asks the page about each entry in turn. Of two that overlap, the first wins. */
export function approve(entries: Entry[], pending: Entry[], host: Host): Approval[] {
  const neighbourhood = new Neighbourhood(pending);
  const beaten = new Set<Entry>();
  return entries.flatMap((entry) => {
    if (beaten.has(entry)) return [];
    const detail = { suggestion: structuredClone(entry.suggestion), text: entry.suggestion.text };
    const rivals = neighbourhood.rivalsOf(entry);
    if (entry.suggestion.kind === 'edit' && !host.emit('ai-before-apply', detail)) return [];
    for (const rival of rivals) beaten.add(rival);
    return [{ entry, text: String(detail.text ?? ''), rivals }];
  });
}

/** Makes the edit if it still fits, and returns the change that was made. */
export function applyApproved({ entry, text }: Approval, live: LiveDocument): Change | undefined {
  if (entry.suggestion.kind === 'comment') return entry.change;
  if (obstacleTo(entry, live)) return undefined;
  const placed = placedOf(entry)!;
  const isAsProposed = text === entry.suggestion.text && fitOf(placed, live) === 'intact';
  const change = isAsProposed ? placed.change : withText(placed, text);
  live.apply({ ...placed, change });
  return change;
}

export function checkpointBefore(
  approvals: Approval[],
  occasion: 'accept-all' | 'replace-document' | undefined,
  host: Host,
): void {
  const edits = approvals.map(({ entry }) => entry.suggestion).filter(({ kind }) => kind === 'edit');
  const isWhole = approvals.some(({ entry }) => entry.isWholeDocument);
  if (edits.length < (occasion || isWhole ? 1 : 2)) return;
  const before = occasion ?? (isWhole ? 'replace-document' : 'accept-all');
  host.checkpoint({ before, actionIds: [...new Set(edits.map(({ actionId }) => actionId))] });
}
