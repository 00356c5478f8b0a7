import { html, nothing } from 'lit';
import { type Translate, errorText } from '../../i18n/index.js';
import type { Ledger } from '../../review/ledger/ledger.js';
import type { LogEntry } from '../../review/queue/entry.js';
import type { ReviewViewHost } from '../panels/ai-panel.js';
import { diffView, textView } from '../shared/diff-view.js';
import { icon } from '../shared/icons.js';
import { button, errorNote } from '../shared/parts.js';
import { timeView } from './thread-view.js';

/** A log line comes from the server and may have any status, so an unknown status counts as pending. */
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

function logLineView({ link: { t, lang }, review }: ReviewViewHost, line: LogEntry) {
  const [original, text] = [String(line.original ?? ''), String(line.text ?? '')];
  // Lines that an earlier version wrote have no `kind`.
  const isComment = (line.kind ?? review.queue.find(line.suggestionId)?.suggestion.kind) === 'comment';
  const verb = verbOf(line.status);
  const deed = !isComment ? verb : verb === 'pending' ? 'reopenedComment' : 'resolved';
  const words = isComment
    ? html`${original ? html`<blockquote class="muted clip" dir="auto">${original}</blockquote>` : nothing}${textView(text)}`
    : diffView([
        { type: 'removed', text: original },
        { type: 'added', text },
      ]);
  return html`<li class="card">
    <div class="row muted byline">
      <span class="grow">${t(`logged.${deed}`, { name: line.by ?? t('someone') })}</span
      >${timeView(lang, line.at)}
    </div>
    ${words}
  </li>`;
}

export function feedView(host: ReviewViewHost, { feed }: Ledger) {
  const { t } = host.link;
  if (feed.error)
    return errorNote(
      errorText(t, feed.error),
      button(t('retry'), () => feed.load()),
    );
  if (!feed.entries?.length)
    return html`<p class="empty muted">${t(feed.entries ? 'noActivity' : 'working')}</p>`;
  return html`<ul aria-label=${t('activity')}>
      ${feed.entries.map((line) => logLineView(host, line))}
    </ul>
    ${feed.next ? button(t('showOlder'), () => feed.load(true)) : nothing}`;
}
