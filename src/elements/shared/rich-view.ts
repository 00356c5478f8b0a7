import { html, unsafeCSS } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { afterReasoning, cleanText } from '../../edits/reply-text.js';
import type { Host } from '../../toolkit/host.js';
import { imageHostsOf } from '../../toolkit/replies/body.js';
import { sanitise, sanitiseWidget } from '../../toolkit/replies/sanitise.js';
import { directionOf } from './diff-view.js';
import styles from './rich.css';

export const RICH = unsafeCSS(styles);

/** A copy of sanitised content, for showing. Its links open elsewhere, so that the document is not left by accident. */
function shown(body: HTMLElement): Node[] {
  const copy = document.importNode(body, true);
  for (const link of copy.querySelectorAll('a'))
    Object.assign(link, { target: '_blank', rel: 'noopener noreferrer', title: link.href });
  for (const block of copy.children)
    if (block.localName !== 'pre') block.setAttribute('dir', directionOf(block.textContent));
  return [...copy.childNodes];
}

const rich = (key: unknown, body: () => HTMLElement) =>
  html`<div class="rich">${guard([key], () => shown(body()))}</div>`;

export function bodyView(body: HTMLElement) {
  return rich(body, () => body);
}

/** Markdown, which may hold HTML and may be unfinished. */
export function markdownView(text: string, host: Host) {
  const reply = () => ({
    text: afterReasoning(cleanText(text), '') ?? '',
    format: 'markdown' as const,
    literal: { markdown: [], tags: [] },
  });
  return rich(text, () => sanitise(reply(), { hosts: imageHostsOf(host) }));
}

export function widgetView(markup: string, host: Host) {
  return rich(markup, () => sanitiseWidget(markup, { hosts: imageHostsOf(host) }));
}
