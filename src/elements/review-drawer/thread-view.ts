import { html, nothing } from 'lit';
import { live } from 'lit/directives/live.js';
import { readable, textOf } from '../../edits/document/block.js';
import { type Translate, errorText } from '../../i18n/index.js';
import { hueOfName } from '../../protocol/hue.js';
import type { QueueEntry } from '../../review/queue/entry.js';
import type { ReviewViewHost } from '../panels/ai-panel.js';
import { textView } from '../shared/diff-view.js';
import { icon } from '../shared/icons.js';
import { type MenuItem, menuButton } from '../shared/menu-button.js';
import { dateText, fieldKeys } from '../shared/panel-parts.js';
import { button } from '../shared/parts.js';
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
  html`<bdi class="author clip" title=${name || nothing} data-hue=${hueOfName(name)}
    >${name || t('someone')}</bdi
  >`;

/** The first letter of a name in its author's colour. The style sheet draws it, so that it is not read out. */
export const initialView = (t: Translate, name: string | undefined) =>
  html`<span
    class="initial"
    aria-hidden="true"
    data-hue=${hueOfName(name)}
    data-initial=${[...(name || t('someone'))][0]!}
  ></span>`;

/** Shows only the time for a date of today, and only the day for an older date. */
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

/** The menu items with which the author of a comment or a reply changes or deletes it. */
export function ownCommentItems(
  { link: { t }, review }: ReviewViewHost,
  writing: Writing,
  entry: QueueEntry,
): MenuItem[] {
  const isOwn = entry.suggestion.kind === 'comment' && review.queue.permissions.mayRewrite(entry);
  if (!isOwn || writing.changes.has(entry)) return [];
  return [
    { label: t('editComment'), icon: 'edit', press: () => writing.startChange(entry) },
    { label: t('delete'), icon: 'trash', press: () => writing.delete(entry) },
  ];
}

function replyView(host: ReviewViewHost, writing: Writing, reply: QueueEntry) {
  const { t, lang } = host.link;
  const { author, createdAt } = reply.suggestion;
  const items = ownCommentItems(host, writing, reply);
  return html`<li>
    <div class="row muted byline">
      <span class="avatar">${initialView(t, author)}</span>
      <span class="row grow">${authorView(t, author)}${timeView(lang, createdAt)}</span>
      <span class="row reply-menu"
        >${items.length ? menuButton({ label: t('moreActions') }, () => [{ items }]) : nothing}</span
      >
    </div>
    ${wordsView(host, writing, reply)}${refusalView(host, reply)}
  </li>`;
}

export function threadView(host: ReviewViewHost, writing: Writing, entry: QueueEntry) {
  const { t } = host.link;
  const { id, replies = [] } = entry.suggestion;
  const text = writing.replies.get(entry);
  const list = html`<ul class="replies" aria-label=${t('replies', { count: replies.length })}>
    ${replies.flatMap((reply) => host.review.queue.find(reply.id) ?? []).map((reply) => replyView(host, writing, reply))}
  </ul>`;
  const field =
    text !== undefined &&
    fieldView(host, {
      name: `reply ${id}`,
      label: t('replyHint'),
      send: t('reply'),
      text,
      // The suggestion may have left the queue, for example because another document was opened.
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
  const name = review.queue.permissions.name || t('you');
  const end = (isSent: boolean) => {
    if (!review.attempt(() => review.endComment(isSent))) return;
    if (isSent) review.document?.view.collapseSelection();
    link.editor.focus();
  };
  const change = newComment.place?.change;
  const quote = change?.image
    ? change.image.alt || t('image')
    : change?.spans.map(({ runs }) => readable(textOf(runs))).join(' ');
  return html`<div class="card new-comment" role="group" aria-label=${t('addComment')}>
    <div class="row muted byline">
      <span class="avatar">${initialView(t, name)}</span>${authorView(t, name)}
    </div>
    ${change ? html`<blockquote class="muted clip" dir="auto">${quote}</blockquote>` : html`<p class="outdated">${t('commentPlaceGone')}</p>`}
    ${fieldView(host, {
      name: 'comment',
      label: t('commentHint'),
      send: t('sendComment'),
      text: newComment.text,
      canSend: !!change,
      write: (words) => (newComment.text = words),
      end,
    })}
  </div>`;
}
