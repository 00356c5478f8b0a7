import { html, nothing } from 'lit';
import { live } from 'lit/directives/live.js';
import type { Scope } from '../../protocol/types.js';
import type { AiViewHost } from '../panels/ai-panel.js';
import { modelPicker } from '../shared/model-picker.js';
import { choices, fieldKeys, scopeSwitch } from '../shared/panel-parts.js';
import { button } from '../shared/parts.js';
import { descriptionOf, titleOf } from '../shared/titles.js';

const LANGUAGES = 'ar zh nl en fr de hi it ja ko pl pt es tr uk'.split(' ');

const valueOf = ({ target }: Event) => (target as HTMLInputElement).value;

function languageNames(lang: string): string[] {
  const names = new Intl.DisplayNames([lang], { type: 'language' });
  return LANGUAGES.map((code) => names.of(code)!).sort(new Intl.Collator(lang).compare);
}

/** The form of Ask AI: the mode, the scope and the instruction. `scope` is the scope that a request would use now. */
export function formView({ assistant, link, element }: AiViewHost, scope: Scope, hasSelection: boolean) {
  const { t } = link;
  const { ask, registry } = assistant;
  const { form, job } = ask;
  const listed = registry.modes;
  // The dialog can also be opened for an action that is not a listed mode, which then gets a chip of its own.
  const modes = listed.some(({ id }) => id === ask.mode)
    ? listed
    : [...listed, registry.find(ask.mode) ?? { id: ask.mode, title: ask.mode }];

  const submit = () => {
    const language = element.renderRoot.querySelector<HTMLInputElement>('.language');
    if (!job?.isBusy && language?.reportValidity() !== false) void ask.ask();
  };

  // Once the result is edited, Ctrl+Enter is left to the dialog, which applies that result.
  const onKey = (event: KeyboardEvent) =>
    (ask.isEdited && (event.ctrlKey || event.metaKey)) || fieldKeys(submit)(event);

  const language = html`<input
      class="field language grow"
      list="languages"
      required
      pattern=".*\\S.*"
      dir="auto"
      aria-label=${t('language')}
      placeholder=${t('languageHint')}
      .value=${live(form.language)}
      @input=${(event: Event) => ask.update({ language: valueOf(event) })}
      @keydown=${onKey}
    />
    <datalist id="languages">
      ${languageNames(link.lang).map((name) => html`<option value=${name}></option>`)}
    </datalist>`;

  return html`<div class="form ${job ? 'has-request' : ''}">
    ${choices(
      { name: 'mode', label: t('mode'), look: 'chips' },
      modes.map((mode) => ({ value: mode.id, label: titleOf(t, mode) })),
      ask.mode,
      (mode) => ask.update({ mode }),
    )}
    <div class="row wrap">
      <select
        class="field mode-picker"
        aria-label=${t('mode')}
        @change=${(event: Event) => ask.update({ mode: valueOf(event) })}
      >
        ${modes.map((mode) => html`<option value=${mode.id} .selected=${live(mode.id === ask.mode)}>${titleOf(t, mode)}</option>`)}
      </select>
      ${
        ask.needsLanguage
          ? language
          : html`<p class="muted grow hint">
              ${descriptionOf(
                t,
                modes.find(({ id }) => id === ask.mode)!,
              )}
            </p>`
      }
      ${modelPicker(t, assistant.backend)}
      ${scopeSwitch(t, scope, hasSelection, (scope) => ask.update({ scope }))}
    </div>
    <div class="row composer">
      <textarea
        class="field instruction"
        rows="1"
        dir="auto"
        aria-label=${t('instruction')}
        placeholder=${t('instructionHint')}
        .value=${live(form.prompt)}
        @input=${(event: Event) => ask.update({ prompt: valueOf(event) })}
        @keydown=${onKey}
      ></textarea>
      ${button(t(job?.isBusy ? 'stop' : 'run'), job?.isBusy ? () => job.stop() : submit, {
        kind: job?.isBusy || ask.canDeliver ? undefined : 'primary',
      })}
    </div>
    ${
      job?.isBusy && job.progress
        ? html`<progress
            aria-label=${t('working')}
            max=${job.progress.count}
            value=${job.progress.done}
          ></progress>`
        : nothing
    }
  </div>`;
}
