import { html, nothing, unsafeCSS } from 'lit';
import controls from './controls.css';
import forcedColors from './forced-colors.css';
import { type IconName, icon } from './icons.js';

export const CONTROLS = unsafeCSS(controls + forcedColors);

interface ButtonOptions {
  kind?: 'primary' | 'quiet';
  icon?: IconName;
  hint?: string;
  disabled?: boolean;
}

export function button(label: string, press: () => unknown, options: ButtonOptions = {}) {
  return html`<button
    type="button"
    class="button ${options.kind ?? ''}"
    title=${options.hint ?? nothing}
    ?disabled=${options.disabled}
    @click=${() => press()}
  >
    ${options.icon && icon(options.icon)}${label}
  </button>`;
}

export function iconButton(name: IconName, label: string, press: () => unknown, disabled = false) {
  return html`<button
    type="button"
    class="button icon"
    title=${label}
    aria-label=${label}
    ?disabled=${disabled}
    @click=${() => press()}
  >
    ${icon(name)}
  </button>`;
}

export function errorNote(message: string, action: unknown = nothing) {
  return html`<div class="note error" role="alert">
    ${icon('warning')}<span class="grow" dir="auto">${message}</span>${action}
  </div>`;
}
