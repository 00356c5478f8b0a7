import { html, nothing, unsafeCSS } from 'lit';
import { ignoreHeldKey, isRepeatedPress } from './repeated-press.js';
import choices from './choices.css';
import controls from './controls.css';
import forcedColors from './forced-colors.css';
import { type IconName, icon } from './icons.js';

export const CONTROLS = unsafeCSS(choices + controls + forcedColors);

interface ButtonOptions {
  kind?: 'primary' | 'soft' | 'quiet';
  icon?: IconName;
  hint?: string;
  disabled?: boolean;
}

/** A double click or a held key presses the button once, since another button often takes its place at once. */
export function button(label: string, press: () => unknown, options: ButtonOptions = {}) {
  return html`<button
    type="button"
    class="button ${options.kind ?? ''}"
    title=${options.hint ?? nothing}
    ?disabled=${options.disabled}
    @click=${(event: MouseEvent) => isRepeatedPress(event) || press()}
    @keydown=${ignoreHeldKey}
  >
    ${options.icon && icon(options.icon)}${label}
  </button>`;
}

/** Arrows step through a list, so every press of one counts. Any other icon is pressed once, like `button`. */
export function iconButton(name: IconName, label: string, press: () => unknown, disabled = false) {
  const repeats = name === 'up' || name === 'down';
  return html`<button
    type="button"
    class="button icon"
    title=${label}
    aria-label=${label}
    ?disabled=${disabled}
    @click=${(event: MouseEvent) => (repeats || !isRepeatedPress(event)) && press()}
    @keydown=${repeats ? nothing : ignoreHeldKey}
  >
    ${icon(name)}
  </button>`;
}

export function errorNote(message: string, action: unknown = nothing) {
  return html`<div class="note error" role="alert">
    ${icon('warning')}<span class="grow" dir="auto">${message}</span>${action}
  </div>`;
}
