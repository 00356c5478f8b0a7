import type { AiHost } from '../../ai/host.js';
import { sanitiseWidget } from '../../html/purify.js';
import { cleanText } from '../../replies/text/clean-text.js';
import { afterReasoning } from '../../replies/text/reasoning.js';
import { replyIn } from '../../replies/text/reply-text.js';
import { imageHostsOf } from '../../review/host.js';
import { sanitise } from '../../review/sanitise.js';
import { rich } from './rich-view.js';

/** Renders a model's Markdown, which may contain HTML and may still be streaming. */
export function markdownView(text: string, host: AiHost) {
  const reply = () => replyIn('markdown', afterReasoning(cleanText(text), '') ?? '');
  return rich(text, () => sanitise(reply(), { hosts: imageHostsOf(host.element) }));
}

export function widgetView(markup: string, host: AiHost) {
  return rich(markup, () => sanitiseWidget(markup, { hosts: imageHostsOf(host.element) }));
}
