import { html, nothing } from 'lit';
import type { Approval } from '../../ai/chat/chat.js';
import type { ChatMessage } from '../../ai/chat/conversation.js';
import type { FeedItem } from '../../ai/chat/tool-feed.js';
import { isStringKey, errorText } from '../../i18n/index.js';
import type { Scope, ToolNotice } from '../../protocol/types.js';
import type { QueueEntry } from '../../review/queue/entry.js';
import type { AiViewHost } from '../panels/ai-panel.js';
import { changeView } from '../shared/change-view.js';
import { textView } from '../shared/diff-view.js';
import { icon } from '../shared/icons.js';
import { demoBadge, progressText, usageNote, warningNotes } from '../shared/panel-parts.js';
import { button, errorNote, iconButton } from '../shared/parts.js';
import { markdownView, widgetView } from '../shared/reply-view.js';
import { replyActions } from './reply-actions.js';

/** The most suggestions that a reply lists. The review drawer shows the rest. */
const MOST_EDITS = 6;

function feedView({ assistant }: AiViewHost, item: FeedItem) {
  if ('text' in item) return textView(item.text);
  return 'html' in item ? widgetView(item.html, assistant.host) : html`<div class="rich">${item.node}</div>`;
}

/** A notice about how the model worked, which has a label, is a quiet remark. Any other notice is shown as a warning. */
function noticeView({ link: { t } }: AiViewHost, { code, message }: ToolNotice) {
  const key = `chatNote.${code}`;
  return isStringKey(key)
    ? html`<p class="muted remark">${t(key)}</p>`
    : html`<p class="note">${icon('warning')}<span class="grow">${message}</span></p>`;
}

function editView({ link: { t }, review }: AiViewHost, entry: QueueEntry) {
  const { id, kind, text, status, warnings } = entry.suggestion;
  const reveal = ({ target }: Event) =>
    (target as Element).closest('button') ?? review.document?.view.reveal(id, false);
  const decisions = html`${iconButton('check', t(kind === 'edit' ? 'accept' : 'resolve'), () => review.decide([entry], true), review.isReadOnly)}
  ${kind === 'edit' ? iconButton('close', t('reject'), () => review.decide([entry], false)) : nothing}`;
  const isResolved = kind === 'comment' && (status === 'accepted' || status === 'rejected');
  return html`<li class="row edit" @click=${reveal}>
    <div class="grow">
      ${kind === 'edit' ? changeView(t, entry.change) : textView(text)} ${warningNotes(t, warnings)}
    </div>
    ${status === 'pending' ? decisions : html`<span class="badge">${t(isResolved ? 'status.resolved' : `status.${status}`)}</span>`}
  </li>`;
}

function approvalView({ link: { t } }: AiViewHost, { toolName, input, answer }: Approval) {
  const question = t('approveTool', { tool: toolName });
  return html`<div class="approval" role="alertdialog" aria-label=${question}>
    <p>${question}</p>
    <pre tabindex="0">${JSON.stringify(input, null, 2)}</pre>
    <div class="row">
      ${button(t('allow'), () => answer(true), { kind: 'primary' })}
      ${button(t('decline'), () => answer(false))}
    </div>
  </div>`;
}

function endingView(host: AiViewHost, reply: ChatMessage, entries: QueueEntry[], scope: Scope) {
  const { t } = host.link;
  const { chat } = host.assistant;
  if (reply === chat.pending) {
    return html`${chat.approvals.map((approval) => approvalView(host, approval))}
      <p class="row muted" role="status">
        <span class="spinner"></span>${chat.feed.loadingMessage || progressText(t, chat.progress)}
      </p>`;
  }
  if (!reply.error) {
    return html`${replyActions(host, reply, entries, scope)}
      <div class="row meta">${demoBadge(t, reply.demo)}${usageNote(t, reply.usage)}</div>`;
  }
  const isLast = reply === chat.conversation.messages.at(-1);
  const retry = isLast ? button(t('retry'), () => chat.retry().catch(() => {})) : nothing;
  return reply.error.code === 'stopped'
    ? html`<div class="row"><span class="muted grow">${t('stopped')}</span>${retry}</div>`
    : errorNote(errorText(t, reply.error), retry);
}

export function messageView(host: AiViewHost, message: ChatMessage, scope: Scope) {
  const { t } = host.link;
  const { chat } = host.assistant;
  if (message.role === 'user') {
    return html`<article class="message user" part="message" aria-label=${t('you')}>
      ${textView(message.content)}
    </article>`;
  }
  const entries = (message.suggestionIds ?? []).flatMap((id) => host.review.queue.find(id) ?? []);
  const edits = html`<ul class="edits" aria-label=${t('suggestions', { count: entries.length })}>
    ${entries.slice(0, MOST_EDITS).map((entry) => editView(host, entry))}
    ${entries.length > MOST_EDITS ? html`<li class="edit muted">${t('more', { count: entries.length - MOST_EDITS })}</li>` : nothing}
  </ul>`;
  return html`<article
    class="message assistant"
    part="message"
    aria-label=${t('assistant')}
    aria-busy=${message === chat.pending}
  >
    ${chat.feed.itemsOf(message).map((item) => feedView(host, item))}
    ${message.notices?.map((notice) => noticeView(host, notice))}
    ${message.content ? markdownView(message.content, host.assistant.host) : nothing}
    ${entries.length ? edits : nothing} ${endingView(host, message, entries, scope)}
  </article>`;
}
