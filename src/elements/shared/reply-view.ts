import { afterReasoning, cleanText } from '../../edits/reply/reply-text.js';
import type { Host } from '../../ai/host.js';
import { imageHostsOf } from '../../ai/replies/body.js';
import { sanitise, sanitiseWidget } from '../../review/sanitise.js';
import { rich } from './rich-view.js';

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
