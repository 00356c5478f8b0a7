import { html, nothing } from 'lit';
import { live } from 'lit/directives/live.js';
import type { Backend } from '../../ai/requests/backend.js';
import type { Translate } from '../../i18n/index.js';

/** Lets the writer pick a model. It renders nothing unless the server offers at least two. */
export function modelPicker(t: Translate, backend: Backend) {
  const { models } = backend;
  if (models.length < 2) return nothing;
  const current = backend.model ?? models[0]!.id;
  return html`<select
    class="model-picker"
    aria-label=${t('model')}
    title=${t('model')}
    @change=${({ target }: Event) => backend.pick((target as HTMLSelectElement).value)}
  >
    ${models.map(({ id, title }) => html`<option value=${id} .selected=${live(id === current)}>${title}</option>`)}
  </select>`;
}
