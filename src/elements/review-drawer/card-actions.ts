import { nothing } from 'lit';
import { isWording } from '../../edits/changes/change.js';
import { isLiveFinding } from '../../protocol/live.js';
import { type QueueEntry, isDecided } from '../../review/queue/entry.js';
import type { ReviewViewHost } from '../panels/ai-panel.js';
import { type MenuGroup, type MenuItem, menuButton } from '../shared/menu-button.js';
import { button } from '../shared/parts.js';
import type { DrawerState } from './drawer-state.js';
import { fixesLike, kindOfFix } from './fix-kind.js';
import { ownCommentItems } from './thread-view.js';

const mayReply = ({ link, review }: ReviewViewHost, entry: QueueEntry) =>
  !!link.editor.review && !isLiveFinding(entry) && review.queue.permissions.may('comment');

/** The buttons on a card, of which there are at most two. */
function mainActions(host: ReviewViewHost, { list, writing }: DrawerState, entry: QueueEntry) {
  const { t } = host.link;
  const { queue, isReadOnly: disabled } = host.review;
  const { permissions } = queue;
  const { status, kind } = entry.suggestion;
  const [mayAccept, mayClose] = [true, false].map((accepts) => permissions.mayDecide(entry, accepts));
  const decide = (accepts: boolean) => () => list.decide([entry], accepts);
  const reopen =
    mayClose && queue.canReopen(entry) && button(t('reopen'), () => list.reopen(entry), { kind: 'quiet' });
  if (kind === 'comment') {
    if (isDecided(entry)) return [reopen];
    return [
      mayAccept && button(t('resolve'), decide(true), { kind: queue.isAnswered(entry) ? 'primary' : 'soft' }),
      mayReply(host, entry) &&
        !writing.replies.has(entry) &&
        button(t('reply'), () => writing.startReply(entry), { kind: 'quiet' }),
    ];
  }
  if (status === 'outdated') return [mayClose && button(t('dismiss'), decide(false), { kind: 'quiet' })];
  if (status === 'pending') {
    const reject = t(permissions.mayRewrite(entry) ? 'withdraw' : 'reject');
    return [
      mayAccept && button(t('accept'), decide(true), { kind: 'soft', disabled }),
      mayClose && button(reject, decide(false), { kind: 'quiet' }),
    ];
  }
  return [
    mayAccept &&
      queue.isUnapplied(entry) &&
      button(t('applyHere'), decide(true), { kind: 'soft', hint: t('applyHereHint'), disabled }),
    reopen,
  ];
}

/** Decides this fix together with the listed fixes of the same kind. */
function alikeItems({ link: { t }, review }: ReviewViewHost, { list, bulk }: DrawerState, entry: QueueEntry) {
  const { kind, original, text } = entry.suggestion;
  if (kind !== 'edit' || !list.canSelect(entry)) return [];
  const alike = fixesLike(entry, list.entries);
  const count = alike.length;
  if (count < 2) return [];
  const fix = kindOfFix(entry);
  const words =
    original !== text && original.length + text.length < 60 ? `“${original}” → “${text}”` : undefined;
  const hint = fix ? t(`fix.${fix}`) : words;
  return [
    {
      label: t('acceptAlike', { count }),
      icon: 'check',
      hint,
      disabled: review.isReadOnly,
      press: () => list.moveOnAfter(entry, () => bulk.start(alike)),
    },
    {
      label: t('rejectAlike', { count }),
      icon: 'close',
      press: () => list.moveOnAfter(entry, () => review.decide(alike, false)),
    },
  ] satisfies MenuItem[];
}

/** The actions of a card's menu that concern its own suggestion alone. */
function ownGroups(host: ReviewViewHost, { list, writing }: DrawerState, entry: QueueEntry): MenuGroup[] {
  const { t, assistant } = host.link;
  const { status, kind, text, origin, withdrawn } = entry.suggestion;
  const mayAsk = status === 'pending' && host.review.queue.permissions.may('suggest');
  const canReconsider =
    origin === 'ai' &&
    !!text &&
    isWording(entry.change) &&
    entry.change.edits.some(({ type }) => type === 'splice');
  const item = (label: string, icon: MenuItem['icon'], press: () => unknown, detail?: string) => ({
    label,
    icon,
    press,
    detail,
  });
  return [
    {
      items: [
        list.canEdit(entry) && item(t('editSuggestion'), 'edit', () => list.startEdit(entry), 'E'),
        (kind === 'edit' || isDecided(entry)) &&
          mayReply(host, entry) &&
          item(t('reply'), 'reply', () => writing.startReply(entry), 'C'),
        list.canSelect(entry) && {
          label: t(kind === 'comment' ? 'selectComment' : 'select'),
          icon: 'review',
          detail: 'X',
          disabled: list.selected.has(entry),
          press: () => list.toggle(entry),
        },
        ...ownCommentItems(host, writing, entry),
      ],
    },
    {
      items: assistant
        ? [
            mayAsk &&
              kind === 'comment' &&
              item(t('address'), 'spark', () => assistant.watch(assistant.address([entry]))),
            mayAsk && canReconsider && item(t('openInDialog'), 'spark', () => assistant.reconsider(entry)),
            !withdrawn && item(t('sendToChat'), 'chat', () => assistant.discuss([entry])),
          ]
        : [],
    },
  ];
}

/** At most two buttons, and a menu with the other actions. */
export function actionsView(host: ReviewViewHost, state: DrawerState, entry: QueueEntry) {
  const { t } = host.link;
  if (state.list.rewording?.entry === entry || state.writing.changes.has(entry)) return nothing;
  const groups = ownGroups(host, state, entry);
  const hasMenu = groups.some(({ items }) => items.some(Boolean));
  // Finding the fixes of the same kind reads the whole list, so it waits until the menu opens.
  const menu = () => [{ items: alikeItems(host, state, entry) }, ...groups];
  return [
    mainActions(host, state, entry).map((action) => action || nothing),
    hasMenu ? menuButton({ label: t('moreActions') }, menu) : nothing,
  ];
}
