import { html, unsafeCSS } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { directionOf } from './direction.js';
import styles from './rich.css';

export const RICH = unsafeCSS(styles);

/** Copies sanitised content for display. Its links open in a new tab, so that a click does not leave the document. */
function shown(body: HTMLElement): Node[] {
  const copy = document.importNode(body, true);
  for (const link of copy.querySelectorAll('a'))
    Object.assign(link, { target: '_blank', rel: 'noopener noreferrer', title: link.href });
  for (const block of copy.children)
    if (block.localName !== 'pre') block.setAttribute('dir', directionOf(block.textContent));
  return [...copy.childNodes];
}

export const rich = (key: unknown, body: () => HTMLElement) =>
  html`<div class="rich">${guard([key], () => shown(body()))}</div>`;

export function bodyView(body: HTMLElement) {
  return rich(body, () => body);
}
