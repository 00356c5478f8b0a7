// The parts that only panels need, kept out of the first load.
import { html, nothing } from 'lit';
import { live } from 'lit/directives/live.js';
import { type Translate, warningText } from '../../i18n/index.js';
import type { Progress, Scope, Usage, Warning } from '../../protocol/types.js';
import { icon } from './icons.js';

export interface Choice<Value> {
  value: Value;
  label: unknown;
  disabled?: boolean;
}

/**
 * A group of choices, of which one is chosen. Native radio buttons provide the arrow keys and the screen reader
 * support.
 */
export function choices<Value extends string>(
  group: { name: string; label: string; look: string },
  options: Choice<Value>[],
  current: Value,
  choose: (value: Value) => void,
) {
  return html`<div class=${group.look} role="radiogroup" aria-label=${group.label}>
    ${options.map(
      ({ value, label, disabled }) =>
        html`<label class="choice">
          <input
            type="radio"
            name=${group.name}
            value=${value}
            .checked=${live(value === current)}
            ?disabled=${disabled}
            @click=${() => choose(value)}
          />${label}
        </label>`,
    )}
  </div>`;
}

export function scopeSwitch(
  t: Translate,
  scope: Scope,
  hasSelection: boolean,
  choose: (scope: Scope) => void,
) {
  const options: Choice<Scope>[] = [
    { value: 'selection', label: t('scopeSelection'), disabled: !hasSelection },
    { value: 'document', label: t('scopeDocument') },
  ];
  return choices({ name: 'scope', label: t('scope'), look: 'switch' }, options, scope, choose);
}

export function dateText(lang: string, date: string | number): string {
  return new Date(date).toLocaleString(lang, { dateStyle: 'medium', timeStyle: 'short' });
}

export function demoBadge(t: Translate, isDemo: boolean | undefined) {
  return isDemo ? html`<span class="badge" title=${t('demoHint')}>${t('demo')}</span>` : nothing;
}

export function usageNote(t: Translate, { inputTokens = 0, outputTokens = 0 }: Usage = {}) {
  if (!inputTokens && !outputTokens) return nothing;
  return html`<span class="muted">${t('tokens', { input: inputTokens, output: outputTokens })}</span>`;
}

export function progressText(t: Translate, progress: Progress | undefined): string {
  if (progress?.step === 'parts') return t('readingParts', { done: progress.done, count: progress.count });
  return t(progress?.step === 'reading' || progress?.step === 'searching' ? progress.step : 'working');
}

export function warningNotes(t: Translate, warnings: Warning[]) {
  return warnings.map(
    (warning) =>
      html`<p class="note">${icon('warning')}<span class="grow">${warningText(t, warning)}</span></p>`,
  );
}

/** The listener for a field's keys: Enter sends and Escape cancels, unless they are meant for an input method. */
export const fieldKeys =
  (send: (text: string) => unknown, cancel?: () => void) =>
  (event: KeyboardEvent): void => {
    // In Safari, only key code 229 reveals that an Enter confirms an input method's candidate.
    const isSend = event.key === 'Enter' && !event.shiftKey && event.keyCode !== 229;
    if (event.isComposing || !(isSend || (cancel && event.key === 'Escape'))) return;
    event.preventDefault();
    if (isSend) return void (event.repeat || send((event.target as HTMLTextAreaElement).value));
    // A page's modal around the editor may listen for Escape, and would close too.
    event.stopPropagation();
    cancel!();
  };
