import { html, nothing } from 'lit';
import { live } from 'lit/directives/live.js';
import { isWording } from '../../edits/changes/change.js';
import { type DiffPart, diffOfChange } from '../../edits/changes/diff-parts.js';
import { spanOf } from '../../edits/changes/span.js';
import { readable } from '../../edits/document/block.js';
import type { TrackedRange } from '../../edits/document/tracked-range.js';
import { hueOf } from '../../protocol/hue.js';
import { type QueueEntry, liveChangeOf } from '../../review/queue/entry.js';
import { sourceIdOf } from '../../review/queue/accepted-version.js';
import type { ReviewViewHost } from '../panels/ai-panel.js';
import { changeView } from '../shared/change-view.js';
import { diffView } from '../shared/diff-view.js';
import { icon } from '../shared/icons.js';
import { dateText, demoBadge, fieldKeys, warningNotes } from '../shared/panel-parts.js';
import { button } from '../shared/parts.js';
import { titleOf } from '../shared/titles.js';
import { actionsView } from './card-actions.js';
import type { DrawerState } from './drawer-state.js';
import type { ReviewList } from './review-list.js';
import { authorView, initialView, refusalView, threadView, timeView, wordsView } from './thread-view.js';

/** The most characters shown on each side of a change. With these, a fix of one word fills at most two lines. */
const CONTEXT = 26;

/** Returns the diff of a change with the words around it. Context that is too long is cut at a whole word. */
function inContext(entry: QueueEntry, isSuggesting: boolean): DiffPart[] {
  const { change } = entry;
  // A change that replaces the same words in many places is shown by its first place.
  const end = change.spans[0]!.optional ? 0 : -1;
  const [first, last] = [change.spans[0]!, change.spans.at(end)!];
  if (first.loose || last.loose || (change.compound && !first.optional)) return diffOfChange(change, true);
  // The surrounding words may have changed since the suggestion was made, so they are read from the editor. In suggest
  // mode the stored words are used, because the editor then also shows text that is only suggested.
  const ranges =
    entry.suggestion.status === 'pending' && !isSuggesting ? liveChangeOf(entry)?.ranges : undefined;
  const spanNow = (range?: TrackedRange) => {
    const location = range?.locate();
    return location && spanOf(location.block, { ...location, block: 0 });
  };
  const { prefix } = spanNow(ranges?.[0]) ?? first;
  const { suffix } = spanNow(ranges?.at(end)) ?? last;
  const before = prefix.length <= CONTEXT ? prefix : prefix.slice(-CONTEXT).replace(/^(\S{0,16}\s)?/u, '…');
  const after =
    suffix.length <= CONTEXT ? suffix : `${suffix.slice(0, CONTEXT).replace(/[\s.,;:]*\s\S{0,16}$/u, '')}…`;
  const same = (text: string): DiffPart => ({ type: 'same', text: readable(text).toWellFormed() });
  return [same(before), ...diffOfChange(change, true), same(after)];
}

function bodyView(host: ReviewViewHost, { list, writing }: DrawerState, entry: QueueEntry) {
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
      ${changeView(t, entry.change, inContext(entry, !!host.review.queue.suggestMode))}
    </div>`;
  const { rewording } = list;
  const { queue, isReadOnly } = host.review;
  const isPending = entry.suggestion.status === 'pending';
  const canAccept = isPending && !isReadOnly && queue.permissions.mayDecide(entry, true);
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
    ></textarea>
    <div class="row wrap end">
      ${button(t('cancel'), () => list.endEdit('cancel'), { kind: 'quiet' })}
      ${button(t('save'), () => list.endEdit('save'), { disabled: !isPending })}
      ${button(t('accept'), () => list.endEdit('accept'), { kind: 'primary', disabled: !canAccept })}
    </div>`;
}

function historyView({ link: { t, lang } }: ReviewViewHost, { suggestion }: QueueEntry) {
  const { outdatedBecause, decidedAt, decidedBy } = suggestion;
  if (outdatedBecause) return html`<p class="outdated small">${t(`outdated.${outdatedBecause}`)}</p>`;
  if (!decidedAt) return nothing;
  const when = dateText(lang, decidedAt);
  return html`<p class="muted small"><bdi>${decidedBy}</bdi>${decidedBy ? ' · ' : ''}${when}</p>`;
}

/** Who the suggestion is from: a person by name, the AI by the action that made it. */
function bylineView({ link }: ReviewViewHost, { suggestion }: QueueEntry) {
  const { t, lang } = link;
  const { kind, actionId, origin = 'ai', author, createdAt, demo } = suggestion;
  if (origin === 'ai') {
    const title = titleOf(t, link.assistant?.registry.find(actionId) ?? { id: actionId });
    const text = kind === 'comment' ? `${t('comment')} · ${title}` : title;
    return html`<span class="row grow"
      ><span class="clip" title=${text}>${text}</span>${demoBadge(t, demo)}</span
    >`;
  }
  const isVersion = actionId === 'mergeValue' || actionId === 'suggestValue';
  const source = isVersion
    ? t(`mode.${actionId}`)
    : origin !== 'person' && actionId !== 'typed' && t(`origin.${origin}`);
  const notes = [source, demo && t('demo')].filter(Boolean);
  return html`<span class="grow signature">
    ${authorView(t, author)}
    <span class="clip">${notes.map((note) => `${note} · `)}${timeView(lang, createdAt)}</span>
  </span>`;
}

/** The author's initial or the AI's icon. A checkbox takes its place under the pointer, and once anything is selected. */
function avatarView({ link: { t } }: ReviewViewHost, list: ReviewList, entry: QueueEntry) {
  const { kind, origin = 'ai', author } = entry.suggestion;
  const checkbox = () =>
    html`<input
      type="checkbox"
      aria-label=${t(kind === 'comment' ? 'selectComment' : 'select')}
      .checked=${live(list.selected.has(entry))}
      @change=${() => list.toggle(entry)}
    />`;
  return html`<span class="avatar">
    ${origin === 'ai' ? icon('spark') : initialView(t, author)}${list.canSelect(entry) ? checkbox() : nothing}
  </span>`;
}

/** A fix of a word or two explains itself, so its reason only shows while its card is the current one. */
const isSmallFix = ({ change, suggestion: { kind, origin, original, text } }: QueueEntry) =>
  kind === 'edit' && origin === 'ai' && isWording(change) && Math.max(original.length, text.length) <= 24;

/** `at` is the card's index in the list, or -1 for a card that is only shown because a reply to it is being written. */
export function cardView(host: ReviewViewHost, state: DrawerState, entry: QueueEntry, at: number) {
  const { link, review } = host;
  const { t } = link;
  const { list, writing } = state;
  const { id, reason, warnings, answers, addedBy } = entry.suggestion;
  const above = list.entries[at - 1]?.suggestion;
  const isAnswer = !!answers && (above?.id === answers || above?.answers === answers);
  const isCurrent = entry === list.current;
  const isBrief = !isCurrent && !warnings.length && isSmallFix(entry);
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
    <div class="row muted byline">
      ${avatarView(host, list, entry)} ${bylineView(host, entry)}
      <span class="row card-actions">${actionsView(host, state, entry)}</span>
    </div>
    <div class="card-body" title=${isBrief && reason ? reason : nothing}>${bodyView(host, state, entry)}</div>
    ${reason ? html`<p class="muted reason ${isBrief ? 'unseen' : ''}" dir="auto">${reason}</p>` : nothing}
    ${warningNotes(t, warnings)}
    ${addedBy && sourceIdOf(id) === id ? html`<p class="muted small">${t('addedBy', { name: addedBy })}</p>` : nothing}
    ${refusalView(host, entry)} ${historyView(host, entry)}
    ${review.queue.isAnswered(entry) ? html`<p class="muted small">${t('answered', { count: 1 })}</p>` : nothing}
    ${threadView(host, writing, entry)}
  </div>`;
}
