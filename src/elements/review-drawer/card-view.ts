import { html, nothing } from 'lit';
import { live } from 'lit/directives/live.js';
import { isWording } from '../../edits/changes/change.js';
import { type DiffPart, diffOfChange } from '../../edits/changes/diff-parts.js';
import { CONTEXT_LENGTH, spanOf } from '../../edits/changes/span.js';
import { readable } from '../../edits/document/block.js';
import type { TrackedRange } from '../../edits/document/tracked-range.js';
import { type QueueEntry, liveChangeOf } from '../../review/queue/entry.js';
import type { ReviewViewHost } from '../panels/ai-panel.js';
import { changeView } from '../shared/change-view.js';
import { diffView, textView } from '../shared/diff-view.js';
import { dateText, demoBadge, isSendKey, warningNotes } from '../shared/panel-parts.js';
import { button, iconButton } from '../shared/parts.js';
import { titleOf } from '../shared/titles.js';
import { type ReviewList, isEditable } from './review-list.js';

/** The change with the words around it. Context that was cut short starts and ends at a whole word. */
function inContext(entry: QueueEntry): DiffPart[] {
  const { change } = entry;
  // Of many places that are changed alike, the first is shown.
  const end = change.spans[0]!.optional ? 0 : -1;
  const [first, last] = [change.spans[0]!, change.spans.at(end)!];
  if (first.loose || last.loose || (change.compound && !first.optional)) return diffOfChange(change, true);
  // The words around it may have changed since it was proposed.
  const ranges = entry.suggestion.status === 'pending' ? liveChangeOf(entry)?.ranges : undefined;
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

function bodyView({ link: { t } }: ReviewViewHost, list: ReviewList, entry: QueueEntry) {
  const { kind, original, text } = entry.suggestion;
  if (kind === 'comment')
    return html`<blockquote class="muted clip" dir="auto">${original}</blockquote>
      ${textView(text)}`;
  if (list.rewording?.entry !== entry) return changeView(t, entry.change, inContext(entry));
  const { rewording } = list;
  const onKey = (event: KeyboardEvent) => {
    const isCancel = event.key === 'Escape' && !event.isComposing;
    if (!isCancel && !isSendKey(event)) return;
    event.preventDefault();
    list.endEdit(isCancel ? 'cancel' : 'accept');
  };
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

function actionsView(
  { link: { t, assistant }, review }: ReviewViewHost,
  list: ReviewList,
  entry: QueueEntry,
) {
  const { status, kind, text } = entry.suggestion;
  const { queue } = review;
  const disabled = review.isReadOnly;
  if (list.rewording?.entry === entry) {
    return [
      button(t('accept'), () => list.endEdit('accept'), {
        kind: 'primary',
        disabled: disabled || status !== 'pending',
      }),
      button(t('save'), () => list.endEdit('save'), { disabled: status !== 'pending' }),
      button(t('cancel'), () => list.endEdit('cancel'), { kind: 'quiet' }),
    ];
  }
  const decide = (accepts: boolean) => () => list.decide([entry], accepts);
  const isPending = status === 'pending';
  return [
    isPending && kind === 'comment' && button(t('resolve'), decide(true), { icon: 'check' }),
    isPending && kind === 'edit' && button(t('accept'), decide(true), { icon: 'check', disabled }),
    isPending && kind === 'edit' && button(t('reject'), decide(false), { kind: 'quiet', icon: 'close' }),
    status === 'outdated' && button(t('dismiss'), decide(false)),
    queue.isUnapplied(entry) && button(t('applyHere'), decide(true), { hint: t('applyHereHint'), disabled }),
    queue.canReopen(entry) && button(t('reopen'), () => list.reopen(entry)),
    html`<span class="grow"></span>`,
    assistant &&
      isPending &&
      isWording(entry.change) &&
      entry.change.edits.some(({ type }) => type === 'splice') &&
      text &&
      iconButton('spark', t('openInDialog'), () => assistant.reconsider(entry)),
    assistant && iconButton('chat', t('sendToChat'), () => assistant.discuss([entry])),
    isPending &&
      kind === 'edit' &&
      isEditable(entry) &&
      iconButton('edit', t('editSuggestion'), () => list.startEdit(entry)),
  ].filter(Boolean);
}

function historyView({ link: { t, lang } }: ReviewViewHost, { suggestion }: QueueEntry) {
  const { outdatedBecause, decidedAt, decidedBy } = suggestion;
  if (outdatedBecause) return html`<p class="outdated">${t(`outdated.${outdatedBecause}`)}</p>`;
  if (!decidedAt) return nothing;
  const when = dateText(lang, decidedAt);
  return html`<p class="muted"><bdi>${decidedBy}</bdi>${decidedBy ? ' · ' : ''}${when}</p>`;
}

export function cardView(host: ReviewViewHost, list: ReviewList, entry: QueueEntry, at: number) {
  const { link } = host;
  const { t } = link;
  const { id, kind, status, actionId, reason, warnings, demo } = entry.suggestion;
  const title = titleOf(t, link.assistant?.registry.find(actionId) ?? { id: actionId });
  const isCurrent = entry === list.current;
  const checkbox = html`<input
    type="checkbox"
    aria-label=${t('select')}
    .checked=${live(list.selected.has(entry))}
    @change=${() => list.toggle(entry)}
  />`;
  return html`<div
    class="card"
    part="card"
    role="listitem"
    data-id=${id}
    aria-current=${isCurrent}
    aria-posinset=${at + 1}
    aria-setsize=${list.entries.length}
    tabindex=${isCurrent || (!list.current && !at) ? 0 : -1}
    @click=${({ target }: Event) => (target as Element).closest('button, input, textarea') ?? list.goTo(entry)}
  >
    <div class="row muted">
      ${status === 'pending' ? checkbox : nothing}
      <span class="grow clip">${kind === 'comment' ? `${t('comment')} · ${title}` : title}</span>
      ${demoBadge(t, demo)}
    </div>
    ${bodyView(host, list, entry)}
    ${reason ? html`<p class="muted reason" dir="auto">${reason}</p>` : nothing} ${warningNotes(t, warnings)}
    ${historyView(host, entry)}
    <div class="row card-actions">${actionsView(host, list, entry)}</div>
  </div>`;
}
