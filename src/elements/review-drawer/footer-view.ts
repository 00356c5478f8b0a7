import { html, nothing } from 'lit';
import { isEdit } from '../../review/queue/entry.js';
import type { ReviewViewHost } from '../panels/ai-panel.js';
import { type MenuItem, menuButton } from '../shared/menu-button.js';
import { button } from '../shared/parts.js';
import type { DrawerState } from './drawer-state.js';

/** The actions for several open comments at once. */
function commentItems({ link: { t, assistant }, review }: ReviewViewHost, { list }: DrawerState): MenuItem[] {
  const { permissions } = review.queue;
  const listed = (list.selected.size ? list.chosen : list.entries).filter((entry) => !isEdit(entry));
  const resolvable = permissions.may('decide') ? list.chosen.filter((entry) => !isEdit(entry)) : [];
  const items: MenuItem[] = [];
  if (assistant && listed.length > 1 && permissions.may('suggest'))
    items.push({
      label: t('addressAll', { count: listed.length }),
      icon: 'spark',
      press: () => assistant.watch(assistant.address(listed)),
    });
  if (resolvable.length)
    items.push({
      label: t('resolveSome', { count: resolvable.length }),
      icon: 'check',
      press: () => list.decide(resolvable, true),
    });
  return items;
}

function pendingActions(host: ReviewViewHost, state: DrawerState) {
  const { t } = host.link;
  const { list, bulk } = state;
  const edits = host.review.queue.permissions.may('decide') ? list.chosen.filter(isEdit) : [];
  const items = commentItems(host, state);
  if (!edits.length) return items.map(({ label, icon, press }) => button(label, press, { icon }));
  const count = edits.length;
  // "Accept all" would promise too much while a selection or a filter leaves some suggestions out.
  const isPart = list.selected.size > 0 || list.isFiltered;
  return [
    items.length ? menuButton({ label: t('moreActions'), align: 'start' }, () => [{ items }]) : nothing,
    button(isPart ? t('rejectSome', { count }) : t('rejectAll'), () => list.decide(edits, false)),
    button(isPart ? t('acceptSome', { count }) : t('acceptAll'), () => bulk.start(edits), {
      kind: 'primary',
      disabled: host.review.isReadOnly,
    }),
  ];
}

/** The buttons that decide all listed suggestions, or the selected ones. */
export function footerView(host: ReviewViewHost, state: DrawerState) {
  const { t } = host.link;
  const { list, bulk } = state;
  if (bulk.isAsking) return html`<div class="row foot">${bulk.render(t)}</div>`;
  const canDismiss =
    list.status === 'outdated' && host.review.queue.permissions.may('decide') && list.chosen.length;
  const actions = canDismiss
    ? [button(t('dismissAll'), () => list.decide(list.chosen, false))]
    : list.status === 'pending'
      ? pendingActions(host, state)
      : [];
  return actions.length ? html`<div class="row wrap end foot">${actions}</div>` : nothing;
}
