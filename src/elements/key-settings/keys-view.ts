import { html, nothing, unsafeCSS } from 'lit';
import { live } from 'lit/directives/live.js';
import type { KeyList, KeySummary } from '../../admin/types.js';
import type { Translate } from '../../i18n/index.js';
import { icon } from '../shared/icons.js';
import { dateText } from '../shared/panel-parts.js';
import { CONTROLS, button, errorNote, iconButton } from '../shared/parts.js';
import styles from './keys.css';
import { type KeyField, type KeyForm, Keys, type KeysElement } from './keys.js';

const PROVIDERS: Record<string, string> = { openai: 'OpenAI', anthropic: 'Anthropic', azure: 'Azure OpenAI' };
const INPUT_TYPES: Partial<Record<KeyField, string>> = {
  apiKey: 'password',
  azureEndpoint: 'url',
  baseUrl: 'url',
};

function fallbackNote(t: Translate, { fallback: { provider, available, inUse } }: KeyList) {
  const name = PROVIDERS[provider] ?? t('keys.otherProvider');
  if (provider === 'demo') return html`<p class="note">${icon('warning')}${t('keys.demo')}</p>`;
  if (inUse === false) return html`<p class="row ok">${icon('check')}${t('keys.own')}</p>`;
  const key = available ? (inUse ? 'keys.fallbackInUse' : 'keys.fallback') : 'keys.noFallback';
  return html`<p class="note ${inUse && !available ? 'error' : ''}">
    ${icon('warning')}${t(key, { provider: name })}
  </p>`;
}

export class KeysView {
  static readonly styles = [CONTROLS, unsafeCSS(styles)];
  readonly keys: Keys;

  constructor(private readonly element: KeysElement) {
    this.keys = new Keys(element);
    void this.keys.start();
  }

  render(t: Translate, lang: string) {
    const { keys } = this;
    const { list, problem } = keys;
    const rows = list?.keys.length
      ? html`<ul class="keys">
          ${list.keys.map((key) => this.#row(t, lang, key))}
        </ul>`
      : html`<p class="muted">${list ? t('keys.none') : problem ? '' : t('working')}</p>`;
    return html`<section
      class="settings"
      part="settings"
      aria-label=${t('keys.title')}
      aria-busy=${keys.isBusy}
    >
      <div class="row">
        <h2>${t('keys.title')}</h2>
        <span class="muted clip">${this.element.tenant}</span>
      </div>
      <div role="status">${list ? fallbackNote(t, list) : nothing}</div>
      ${rows}
      ${problem ? errorNote(problem, list ? nothing : button(t('retry'), () => keys.reload())) : nothing}
      ${list ? this.#form(t) : nothing}
    </section>`;
  }

  #row(t: Translate, lang: string, key: KeySummary) {
    const { keys } = this;
    const name = [!this.element.tenant && key.tenantId, PROVIDERS[key.provider] ?? key.provider]
      .filter(Boolean)
      .join(' · ');
    const facts = [
      key.isDisabled && t('keys.disabled'),
      key.model ?? key.azureDeploymentName,
      key.baseUrl ?? key.azureEndpoint,
      dateText(lang, key.updatedAt),
    ];
    return html`<li class="row">
      <span class="grow"
        ><strong class="clip">${name}</strong
        ><span class="muted clip">${facts.filter(Boolean).join(' · ')}</span></span
      >
      ${
        keys.keyToDelete === key.keyId
          ? [
              button(t('delete'), () => keys.delete(key.keyId)),
              button(t('cancel'), () => keys.askToDelete(''), { kind: 'quiet' }),
            ]
          : iconButton('trash', t('remove', { name }), () => this.#confirm(key), keys.isBusy)
      }
    </li>`;
  }

  async #confirm({ keyId }: KeySummary): Promise<void> {
    this.keys.askToDelete(keyId);
    await this.element.updateComplete;
    this.element.renderRoot.querySelector<HTMLElement>('.keys .button:not(.icon)')?.focus();
  }

  #form(t: Translate) {
    const { keys, element } = this;
    const edit = (name: keyof KeyForm) => (event: Event) =>
      keys.edit({ [name]: (event.target as HTMLInputElement).value });
    const field = (name: KeyField) =>
      html`<label>
        ${t(`keys.${name}`)}
        <input
          class="field"
          name=${name}
          type=${INPUT_TYPES[name] ?? 'text'}
          autocomplete=${name === 'apiKey' ? 'new-password' : 'off'}
          spellcheck="false"
          ?required=${name === 'apiKey'}
          placeholder=${name === 'apiKey' || name === 'tenantId' ? '' : t('keys.asServer')}
          .value=${live(keys.shown(name))}
          @input=${edit(name)}
        />
      </label>`;
    const submit = (event: Event) => {
      event.preventDefault();
      if (!keys.isBusy) void keys.save();
    };
    return html`<form @submit=${submit}>
      <h3>${t(keys.replaced ? 'keys.replace' : 'keys.add')}</h3>
      ${element.tenant ? nothing : field('tenantId')}
      <label>
        ${t('keys.provider')}
        <select class="field" name="provider" @change=${edit('provider')}>
          ${Object.entries(PROVIDERS).map(([id, name]) => html`<option value=${id} .selected=${id === keys.provider}>${name}</option>`)}
        </select>
      </label>
      ${field('apiKey')} ${keys.settings.map(field)}
      <div class="row wrap">
        <button class="button primary" aria-disabled=${keys.isBusy}>${t('save')}</button>
        ${keys.isDirty ? button(t('discard'), () => keys.discard(), { kind: 'quiet' }) : nothing}
        <span class="state" role="status" data-dirty=${keys.isDirty}
          >${keys.isDirty ? t('keys.unsaved') : keys.isJustSaved ? t('keys.saved') : ''}</span
        >
      </div>
    </form>`;
  }
}
