// What both the review drawer and the status bar say about the queue.
import { html } from 'lit';
import type { Translate } from '../../i18n/index.js';
import type { Ledger } from '../../review/ledger/ledger.js';
import type { QueueEntry } from '../../review/queue/entry.js';
import { icon } from './icons.js';
import { iconButton } from './parts.js';

/** Counts edits and comments apart, as in "3 suggestions · 1 comment". */
export function countsText(t: Translate, entries: QueueEntry[]): string {
  const comments = entries.filter(({ suggestion }) => suggestion.kind === 'comment').length;
  const edits = entries.length - comments;
  return [
    (edits || !comments) && t('suggestions', { count: edits }),
    comments && t('comments', { count: comments }),
  ]
    .filter(Boolean)
    .join(' · ');
}

function conflictText(t: Translate, { suggestion, isApplied }: QueueEntry): string {
  const { status, decidedBy, original, text } = suggestion;
  const isClosed = status === 'accepted' || status === 'rejected';
  const [ofEdit, ofComment] = isClosed ? ([status, 'resolved'] as const) : (['pending', 'comment'] as const);
  const outcome = suggestion.kind === 'edit' ? ofEdit : ofComment;
  const lost = t(`conflict.${outcome}`, {
    name: decidedBy ?? t('someone'),
    words: (original || text).slice(0, 60),
  });
  return isApplied && status !== 'accepted' && suggestion.kind === 'edit'
    ? `${lost} ${t('conflictStillApplied')}`
    : lost;
}

/** Tells of each decision that was lost because a colleague decided first. */
export function conflictsView(t: Translate, ledger: Ledger | undefined) {
  return (ledger?.conflicts ?? []).map(
    (entry) =>
      html`<div class="note conflict" role="alert">
        ${icon('warning')}<span class="grow">${conflictText(t, entry)}</span
        >${iconButton('close', t('dismiss'), () => ledger!.dismiss(entry))}
      </div>`,
  );
}
