import { html, nothing } from 'lit';
import { live } from 'lit/directives/live.js';
import { isWording } from '../../edits/changes/change.js';
import { type DiffPart, diffOfChange } from '../../edits/changes/diff-parts.js';
import { CONTEXT_LENGTH, spanOf } from '../../edits/changes/span.js';
import { readable } from '../../edits/document/block.js';
import type { TrackedRange } from '../../edits/document/tracked-range.js';
import { hueOf } from '../../protocol/hue.js';
import { isLive } from '../../protocol/live.js';
import { type QueueEntry, isDecided, liveChangeOf } from '../../review/queue/entry.js';
import type { ReviewViewHost } from '../panels/ai-panel.js';
import { changeView } from '../shared/change-view.js';
import { diffView } from '../shared/diff-view.js';
import { dateText, demoBadge, fieldKeys, warningNotes } from '../shared/panel-parts.js';
import { button, iconButton } from '../shared/parts.js';
import { titleOf } from '../shared/titles.js';
import { type ReviewList, isEditable } from './review-list.js';
import { authorView, ownActions, refusalView, threadView, timeView, wordsView } from './thread-view.js';
import type { Writing } from './writing.js';

/** The drawer's state. */
export interface Cards {
  list: ReviewList;
  writing: Writing;
}

/** The change with the words around it. Context that was cut short starts and ends at a whole word. */
function inContext(entry: QueueEntry, isSuggesting: boolean): DiffPart[] {
  const { change } = entry;
  // Of many places that are changed alike, the first is shown.
  const end = change.spans[0]!.optional ? 0 : -1;
  const [first, last] = [change.spans[0]!, change.spans.at(end)!];
  if (first.loose || last.loose || (change.compound && !first.optional)) return diffOfChange(change, true);
  // The words around it may have changed since it was proposed. In suggest mode, the editor has more than the document.
  const ranges =
    entry.suggestion.status === 'pending' && !isSuggesting ? liveChangeOf(entry)?.ranges : undefined;
  const spanNow = (range?: TrackedRange) => {
    const location = range?.locate();
    return location && spanOf(location.block, { ...location, block: 0 });
  };
  const { prefix } = spanNow(ranges?.[0]) ?? first;
  const { suffix } = spanNow(ranges?.at(end)) ?? last;
  const before = prefix.length < CONTEXT_LENGTH ? prefix : prefix.replace(/^(\S{0,16}\s)?/u, '…');
  const after = suffix.length < CONTEXT_LENGTH ? suffix : `${suffix.replace(/\s\S{0,16}$/u, '')}…`;
  const same = (text: string): DiffPart => ({ type: 'same', text: readable(text).toWellFormed() });
  return [same(before), ...diffOfChange(change, true), same(after)];
}

function bodyView(host: ReviewViewHost, { list, writing }: Cards, entry: QueueEntry) {
  const { t } = host.link;
  const { kind, original, withdrawn } = entry.suggestion;
  if (withdrawn) return html`<p class="muted">${t('withdrawn')}</p>`;
  if (kind === 'comment')
    return html`<blockquote class="muted clip" dir="auto">
        ${original || (entry.change.image && t('image'))}
      </blockquote>
      ${wordsView(host, writing, entry)}`;
  if (list.rewording?.entry !== entry)
    return html`<div class="words" data-hue=${hueOf(entry.suggestion) ?? nothing}>
      ${changeView(t, entry.change, inContext(entry, !!host.review.queue.typing))}
    </div>`;
  const { rewording } = list;
  const onKey = fieldKeys(
    () => list.endEdit('accept'),
    () => list.endEdit('cancel'),
  );
  return html`${original ? diffView([{ type: 'removed', text: original }]) : nothing}
    <textarea
      class="field rewording"
      dir="auto"
      aria-label=${t('editSuggestion')}
      .value=${live(rewording.text)}
      @input=${({ target }: Event) => (rewording.text = (target as HTMLTextAreaElement).value)}
      @keydown=${onKey}
    ></textarea>`;
}

function actionsView(host: ReviewViewHost, { list, writing }: Cards, entry: QueueEntry) {
  const { t, assistant, editor } = host.link;
  const { status, kind, text, origin, withdrawn } = entry.suggestion;
  const { queue, isReadOnly: disabled } = host.review;
  const { permissions } = queue;
  const [mayAccept, mayClose] = [true, false].map((accepts) => permissions.mayDecide(entry, accepts));
  if (writing.replies.has(entry) || writing.changes.has(entry)) return [];
  if (list.rewording?.entry === entry) {
    return [
      button(t('accept'), () => list.endEdit('accept'), {
        kind: 'primary',
        disabled: disabled || !mayAccept || status !== 'pending',
      }),
      button(t('save'), () => list.endEdit('save'), { disabled: status !== 'pending' }),
      button(t('cancel'), () => list.endEdit('cancel'), { kind: 'quiet' }),
    ];
  }
  const decide = (accepts: boolean) => () => list.decide([entry], accepts);
  const isPending = status === 'pending';
  const isResolvable = kind === 'comment' && mayAccept && !isDecided(entry) && (isPending || origin !== 'ai');
  return [
    isResolvable &&
      button(t('resolve'), decide(true), {
        icon: 'check',
        kind: queue.isAnswered(entry) ? 'primary' : undefined,
      }),
    isPending &&
      kind === 'edit' &&
      mayAccept &&
      button(t('accept'), decide(true), { icon: 'check', disabled }),
    isPending &&
      kind === 'edit' &&
      mayClose &&
      button(t(permissions.mayRewrite(entry) ? 'withdraw' : 'reject'), decide(false), {
        kind: 'quiet',
        icon: 'close',
      }),
    status === 'outdated' &&
      mayClose &&
      (kind === 'edit' || origin === 'ai') &&
      button(t('dismiss'), decide(false)),
    mayAccept &&
      queue.isUnapplied(entry) &&
      button(t('applyHere'), decide(true), { hint: t('applyHereHint'), disabled }),
    mayClose && queue.canReopen(entry) && button(t('reopen'), () => list.reopen(entry)),
    html`<span class="grow"></span>`,
    !!editor.review &&
      !isLive(entry) &&
      permissions.may('comment') &&
      iconButton('reply', t('reply'), () => writing.startReply(entry)),
    assistant &&
      isPending &&
      kind === 'comment' &&
      permissions.may('suggest') &&
      iconButton('spark', t('address'), () => assistant.watch(assistant.address([entry]))),
    assistant &&
      origin === 'ai' &&
      permissions.may('suggest') &&
      isPending &&
      isWording(entry.change) &&
      entry.change.edits.some(({ type }) => type === 'splice') &&
      text &&
      iconButton('spark', t('openInDialog'), () => assistant.reconsider(entry)),
    assistant && !withdrawn && iconButton('chat', t('sendToChat'), () => assistant.discuss([entry])),
    isPending &&
      kind === 'edit' &&
      isEditable(entry) &&
      permissions.mayReword(entry) &&
      iconButton('edit', t('editSuggestion'), () => list.startEdit(entry)),
    ...ownActions(host, writing, entry),
  ].filter(Boolean);
}

function historyView({ link: { t, lang } }: ReviewViewHost, { suggestion }: QueueEntry) {
  const { outdatedBecause, decidedAt, decidedBy } = suggestion;
  if (outdatedBecause) return html`<p class="outdated">${t(`outdated.${outdatedBecause}`)}</p>`;
  if (!decidedAt) return nothing;
  const when = dateText(lang, decidedAt);
  return html`<p class="muted"><bdi>${decidedBy}</bdi>${decidedBy ? ' · ' : ''}${when}</p>`;
}

/** Who it is from: a person by name, the AI by its action. */
function bylineView({ link }: ReviewViewHost, { suggestion }: QueueEntry) {
  const { t, lang } = link;
  const { kind, actionId, origin = 'ai', author, createdAt } = suggestion;
  if (origin === 'ai') {
    const title = titleOf(t, link.assistant?.registry.find(actionId) ?? { id: actionId });
    return html`<span class="grow clip">${kind === 'comment' ? `${t('comment')} · ${title}` : title}</span>`;
  }

  return html`${authorView(t, author)}${timeView(lang, createdAt)}<span class="grow"></span>
    ${origin === 'person' ? nothing : html`<span class="badge">${t(`origin.${origin}`)}</span>`}`;
}

export function cardView(host: ReviewViewHost, cards: Cards, entry: QueueEntry, at: number) {
  const { link, review } = host;
  const { t } = link;
  const { list, writing } = cards;
  const { id, status, reason, warnings, demo, answers, addedBy } = entry.suggestion;
  const above = list.entries[at - 1]?.suggestion;
  const isAnswer = !!answers && (above?.id === answers || above?.answers === answers);
  const isCurrent = entry === list.current;
  const checkbox = html`<input
    type="checkbox"
    aria-label=${t('select')}
    .checked=${live(list.selected.has(entry))}
    @change=${() => list.toggle(entry)}
  />`;
  return html`<div
    class="card ${isAnswer ? 'answer' : ''}"
    part="card"
    role="listitem"
    data-id=${id}
    aria-current=${isCurrent}
    aria-posinset=${at < 0 ? nothing : at + 1}
    aria-setsize=${at < 0 ? nothing : list.entries.length}
    tabindex=${isCurrent || (!list.current && !at) ? 0 : -1}
    @click=${({ target }: Event) => (target as Element).closest('button, input, textarea') ?? list.goTo(entry)}
  >
    <div class="row muted">
      ${status === 'pending' && review.queue.permissions.may('decide') ? checkbox : nothing}
      ${bylineView(host, entry)} ${demoBadge(t, demo)}
    </div>
    ${bodyView(host, cards, entry)}
    ${reason ? html`<p class="muted reason" dir="auto">${reason}</p>` : nothing} ${warningNotes(t, warnings)}
    ${addedBy ? html`<p class="muted">${t('addedBy', { name: addedBy })}</p>` : nothing}
    ${refusalView(host, entry)} ${threadView(host, writing, entry)} ${historyView(host, entry)}
    ${review.queue.isAnswered(entry) ? html`<p class="muted">${t('answered', { count: 1 })}</p>` : nothing}
    <div class="row card-actions">${actionsView(host, cards, entry)}</div>
  </div>`;
}
