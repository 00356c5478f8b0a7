import { html } from 'lit';
import type { Translate } from '../../i18n/index.js';
import type { EditorLink } from '../panels/editor-link.js';
import { icon } from '../shared/icons.js';
import { type MenuGroup, menuButton } from '../shared/menu-button.js';
import { titleOf } from '../shared/titles.js';
import { FILTER_NAMES, type Filter, type ListStatus, type ReviewList, STATUSES } from './review-list.js';

/** The labels of each filter's heading, and of its choice that lets everything pass. */
const LABELS = {
  action: ['filterByAction', 'allActions'],
  author: ['filterByAuthor', 'allAuthors'],
  origin: ['filterByOrigin', 'allOrigins'],
} as const;

/** A comment is open, not pending, so the undecided list is called "Open" in a document that has comments. */
export const statusLabel = (t: Translate, list: ReviewList, status: ListStatus) =>
  t(status === 'pending' && list.hasComments ? 'status.open' : `status.${status}`);

function choiceLabel({ t, assistant }: EditorLink, filter: Filter, value: string): string {
  if (filter === 'action') return titleOf(t, assistant?.registry.find(value) ?? { id: value });
  return filter === 'origin' ? t(`origin.${value as 'ai'}`) : value;
}

/** The drawer's one filter control. `chosen` runs after any choice in its menu. */
export function filterView(link: EditorLink, list: ReviewList, chosen: () => void) {
  const { t, lang } = link;
  const choose = (change: Parameters<ReviewList['filter']>[0]) => () => (list.filter(change), chosen());
  const statuses = (): MenuGroup => ({
    label: t('show'),
    items: STATUSES.filter((status) => status !== 'resolved' || list.hasComments).map((status) => ({
      label: statusLabel(t, list, status),
      detail: list.counts[status].toLocaleString(lang),
      checked: status === list.status,
      press: choose({ status }),
    })),
  });
  const groupOf = (filter: Filter): MenuGroup => ({
    label: t(LABELS[filter][0]),
    items: ['', ...list.choices[filter]].map((value) => ({
      label: value ? choiceLabel(link, filter, value) : t(LABELS[filter][1]),
      checked: value === list.filters[filter],
      press: choose({ [filter]: value }),
    })),
  });
  // A filter is offered once it has two values to tell apart.
  const isOffered = (filter: Filter) => list.choices[filter].length > 1 || !!list.filters[filter];
  const summary = [
    statusLabel(t, list, list.status),
    ...FILTER_NAMES.flatMap((name) =>
      list.filters[name] ? choiceLabel(link, name, list.filters[name]) : [],
    ),
  ];
  const content = html`${icon('filter')}<span class="unseen">${t('filter')}: </span>
    <span class="clip">${summary.join(' · ')}</span>
    <span class="number">${list.counts[list.status].toLocaleString(lang)}</span>${icon('down')}`;
  return menuButton({ label: t('filter'), content, look: 'quiet filter', align: 'start' }, () => [
    statuses(),
    ...FILTER_NAMES.filter(isOffered).map(groupOf),
  ]);
}
