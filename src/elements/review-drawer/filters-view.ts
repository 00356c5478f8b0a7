import { html, nothing } from 'lit';
import type { EditorLink } from '../panels/editor-link.js';
import { titleOf } from '../shared/titles.js';
import type { Filter, ReviewList } from './review-list.js';

function select(list: ReviewList, filter: Filter, [label, all]: string[], nameOf: (value: string) => string) {
  const option = (value: string, text: string) =>
    html`<option value=${value} .selected=${value === list.filters[filter]}>${text}</option>`;
  return html`<select
    class="field"
    aria-label=${label!}
    @change=${({ target }: Event) => list.filter({ [filter]: (target as HTMLSelectElement).value })}
  >
    ${option('', all!)} ${list.choices[filter].map((value) => option(value, nameOf(value)))}
  </select>`;
}

export function actionFilter({ t, assistant }: EditorLink, list: ReviewList) {
  if (list.choices.action.length < 2) return nothing;
  return select(list, 'action', [t('filterByAction'), t('allActions')], (id) =>
    titleOf(t, assistant?.registry.find(id) ?? { id }),
  );
}

/** Only once there is more than one author or origin to tell apart. */
export function peopleFilters({ t }: EditorLink, list: ReviewList) {
  const { author, origin } = list.choices;
  if (origin.length < 2 && (author.length < 2 || origin[0] === 'ai')) return nothing;
  return html`<div class="row filters">
    ${select(list, 'author', [t('filterByAuthor'), t('allAuthors')], String)}
    ${select(list, 'origin', [t('filterByOrigin'), t('allOrigins')], (name) => t(`origin.${name as 'ai'}`))}
  </div>`;
}
