import { html, nothing } from 'lit';
import { type Translate, errorText } from '../../i18n/index.js';
import type { Ledger } from '../../review/ledger/ledger.js';
import type { QueueEntry, LogEntry } from '../../review/queue/entry.js';
import { diffView } from '../shared/diff-view.js';
import { icon } from '../shared/icons.js';
import { dateText } from '../shared/panel-parts.js';
import { button, errorNote, iconButton } from '../shared/parts.js';

/** A line from the server may hold anything. */
const verbOf = (status: unknown) => (status === 'accepted' || status === 'rejected' ? status : 'pending');

export function syncView(t: Translate, ledger: Ledger, toggleFeed: () => void) {
  const { failure, outbox, feed } = ledger;
  const waiting = outbox.length ? t('waiting', { count: outbox.length }) : '';
  const state = failure
    ? [t('offline'), waiting].filter(Boolean).join(' · ')
    : !waiting
      ? t('synced')
      : ledger.isSyncing
        ? t('syncing')
        : waiting;
  return html`<div class="row sync" data-trouble=${!!failure}>
    ${icon(failure ? 'warning' : 'check')}
    <span class="grow clip" role="status" title=${failure ? errorText(t, failure) : nothing}>${state}</span>
    ${failure ? button(t('retry'), () => ledger.syncSoon(), { kind: 'quiet' }) : nothing}
    ${ledger.hasLog ? button(t(feed.isWatched ? 'backToSuggestions' : 'activity'), toggleFeed, { kind: 'quiet' }) : nothing}
  </div>`;
}

function conflictText(t: Translate, { suggestion, isApplied }: QueueEntry): string {
  const { status, decidedBy, original, text } = suggestion;
  const lost = t(`conflict.${verbOf(status)}`, {
    name: decidedBy ?? t('someone'),
    words: (original || text).slice(0, 60),
  });
  return isApplied && status !== 'accepted' && suggestion.kind === 'edit'
    ? `${lost} ${t('conflictStillApplied')}`
    : lost;
}

export function conflictsView(t: Translate, ledger: Ledger | undefined) {
  return (ledger?.conflicts ?? []).map(
    (entry) =>
      html`<div class="note conflict" role="alert">
        ${icon('warning')}<span class="grow">${conflictText(t, entry)}</span
        >${iconButton('close', t('dismiss'), () => ledger!.dismiss(entry))}
      </div>`,
  );
}

export function feedView(t: Translate, lang: string, { feed }: Ledger) {
  const line = ({ by, status, at, original, text }: LogEntry) =>
    html`<li class="card">
      <div class="row muted">
        <span class="grow clip">${t(`logged.${verbOf(status)}`, { name: by ?? t('someone') })}</span
        >${dateText(lang, at)}
      </div>
      ${diffView([
        { type: 'removed', text: String(original ?? '') },
        { type: 'added', text: String(text ?? '') },
      ])}
    </li>`;
  if (feed.error)
    return errorNote(
      errorText(t, feed.error),
      button(t('retry'), () => feed.load()),
    );
  if (!feed.entries?.length)
    return html`<p class="empty muted">${t(feed.entries ? 'noActivity' : 'working')}</p>`;
  return html`<ul aria-label=${t('activity')}>
      ${feed.entries.map(line)}
    </ul>
    ${feed.next ? button(t('showOlder'), () => feed.load(true)) : nothing}`;
}
