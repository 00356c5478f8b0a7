import { html, nothing } from 'lit';
import { live } from 'lit/directives/live.js';
import { readable, textOf } from '../../edits/document/block.js';
import { type Translate, errorText } from '../../i18n/index.js';
import { hueOfName } from '../../protocol/hue.js';
import type { QueueEntry } from '../../review/queue/entry.js';
import type { ReviewViewHost } from '../panels/ai-panel.js';
import { textView } from '../shared/diff-view.js';
import { icon } from '../shared/icons.js';
import { dateText, fieldKeys } from '../shared/panel-parts.js';
import { button, iconButton } from '../shared/parts.js';
import type { Writing } from './writing.js';

interface Field {
  name: string;
  label: string;
  send: string;
  text: string;
  canSend?: boolean;
  write(text: string): void;
  end(isSent: boolean): void;
}

function fieldView(
  { link: { t }, element }: ReviewViewHost,
  { name, label, send, text, canSend = true, write, end }: Field,
) {
  const isReady = canSend && !!text.trim();
  const onKey = fieldKeys(
    (words) => canSend && words.trim() && end(true),
    () => end(false),
  );
  return html`<div class="writing">
    <textarea
      class="field"
      dir="auto"
      name=${name}
      aria-label=${label}
      placeholder=${label}
      .value=${live(text)}
      @input=${({ target }: Event) => (write((target as HTMLTextAreaElement).value), element.requestUpdate())}
      @keydown=${onKey}
    ></textarea>
    <div class="row end">
      ${button(t('cancel'), () => end(false), { kind: 'quiet' })}
      ${button(send, () => end(true), { kind: 'primary', disabled: !isReady })}
    </div>
  </div>`;
}

export const authorView = (t: Translate, name: string | undefined) =>
  html`<bdi class="author clip" data-hue=${hueOfName(name)}>${name || t('someone')}</bdi>`;

/** The time alone for today, and the day for anything older. */
export function timeView(lang: string, createdAt: string) {
  const date = new Date(createdAt);
  if (Number.isNaN(date.getTime())) return nothing;
  const isToday = date.toDateString() === new Date().toDateString();
  const brief = date.toLocaleString(lang, isToday ? { timeStyle: 'short' } : { dateStyle: 'medium' });
  return html`<time datetime=${createdAt} title=${dateText(lang, createdAt)}>${brief}</time>`;
}

export function refusalView({ link: { t }, review }: ReviewViewHost, entry: QueueEntry) {
  const refusal = review.persistence?.ledger?.refusalOf(entry);
  return refusal
    ? html`<p class="note" role="alert">
        ${icon('warning')}<span class="grow"
          ><strong>${t('notShared')}.</strong> ${errorText(t, refusal)}</span
        >
      </p>`
    : nothing;
}

/** The text of a comment or a reply, or the field in which its author changes it. */
export function wordsView(host: ReviewViewHost, writing: Writing, entry: QueueEntry) {
  const { t } = host.link;
  const text = writing.changes.get(entry);
  if (text === undefined) return textView(entry.suggestion.text);
  return fieldView(host, {
    name: `change ${entry.suggestion.id}`,
    label: t('editComment'),
    send: t('save'),
    text,
    write: (words) => writing.changes.set(entry, words),
    end: (isSaved) => writing.endChange(entry, isSaved),
  });
}

export function ownActions({ link: { t }, review }: ReviewViewHost, writing: Writing, entry: QueueEntry) {
  const isOwn = entry.suggestion.kind === 'comment' && review.queue.permissions.mayRewrite(entry);
  return isOwn && !writing.changes.has(entry)
    ? [
        iconButton('edit', t('editComment'), () => writing.startChange(entry)),
        iconButton('trash', t('delete'), () => writing.delete(entry)),
      ]
    : [];
}

export function threadView(host: ReviewViewHost, writing: Writing, entry: QueueEntry) {
  const { t, lang } = host.link;
  const { id, replies = [] } = entry.suggestion;
  const text = writing.replies.get(entry);
  const replyView = (reply: QueueEntry) =>
    html`<li>
      <div class="row muted byline">
        ${authorView(t, reply.suggestion.author)}${timeView(lang, reply.suggestion.createdAt)}
        <span class="grow"></span>${ownActions(host, writing, reply)}
      </div>
      ${wordsView(host, writing, reply)}${refusalView(host, reply)}
    </li>`;
  const list = html`<ul class="replies" aria-label=${t('replies', { count: replies.length })}>
    ${replies.flatMap((reply) => host.review.queue.find(reply.id) ?? []).map(replyView)}
  </ul>`;
  const field =
    text !== undefined &&
    fieldView(host, {
      name: `reply ${id}`,
      label: t('replyHint'),
      send: t('reply'),
      text,
      // Its suggestion may be gone from the queue, as when another document was opened.
      canSend: !!host.review.queue.find(id),
      write: (words) => writing.replies.set(entry, words),
      end: (isSent) => writing.endReply(entry, isSent),
    });
  return html`${replies.length ? list : nothing}${field || nothing}`;
}

/** The comment that is being written, above the list. */
export function newCommentView(host: ReviewViewHost) {
  const { review, link } = host;
  const { t } = link;
  const { newComment } = review;
  if (!newComment) return nothing;
  const change = newComment.place?.change;
  const quote = change?.image
    ? change.image.alt || t('image')
    : change?.spans.map(({ runs }) => readable(textOf(runs))).join(' ');
  return html`<div class="card new-comment" role="group" aria-label=${t('addComment')}>
    <div class="row muted">${authorView(t, review.queue.permissions.name || t('you'))}</div>
    ${change ? html`<blockquote class="muted clip" dir="auto">${quote}</blockquote>` : html`<p class="outdated">${t('commentPlaceGone')}</p>`}
    ${fieldView(host, {
      name: 'comment',
      label: t('commentHint'),
      send: t('sendComment'),
      text: newComment.text,
      canSend: !!change,
      write: (words) => (newComment.text = words),
      end: (isSent) => review.attempt(() => review.endComment(isSent)) && link.editor.focus(),
    })}
  </div>`;
}
