import { html, nothing } from 'lit';
import { live } from 'lit/directives/live.js';
import type { Scope } from '../../protocol/types.js';
import type { AiViewHost } from '../panels/ai-panel.js';
import { modelPicker } from '../shared/model-picker.js';
import { fieldKeys, scopeSwitch } from '../shared/panel-parts.js';
import { button, iconButton } from '../shared/parts.js';
import { attachButton, refusalsView, takePaste } from './attach-view.js';

/** `send` is given the text of the message. */
export function composerView(
  { element, link: { t }, assistant: { chat, backend } }: AiViewHost,
  scope: Scope,
  hasSelection: boolean,
  send: (text: string) => void,
) {
  const { context } = chat.conversation;
  const { attachments } = chat;
  const submit = () => {
    if (chat.pending || attachments.isReading || !chat.input.trim()) return;
    const text = [chat.quote, chat.input.trim()].filter(Boolean).join('\n\n');
    chat.update({ input: '', quote: '' });
    send(text);
  };
  const pill = (label: string, remove: () => void) =>
    html`<li class="row pill">
      <span class="clip" dir="auto" title=${label}>${label}</span
      >${iconButton('close', t('remove', { name: label }), remove)}
    </li>`;
  const pills = [
    ...(chat.quote ? [pill(chat.quote, () => chat.update({ quote: '' }))] : []),
    ...attachments.files.map((file) => pill(file.name, () => attachments.remove(file))),
    ...context.map((item) =>
      pill([item.mcpServerName, item.toolName].filter(Boolean).join(' · '), () =>
        chat.setContext(context.filter((other) => other !== item)),
      ),
    ),
  ];
  return html`<div class="foot composer">
    ${refusalsView(t, attachments)}
    ${
      pills.length
        ? html`<ul class="row wrap pills" aria-label=${t('context')}>
            ${pills}
          </ul>`
        : nothing
    }
    <div class="entry">
      <textarea
        class="field"
        rows="2"
        dir="auto"
        aria-label=${t('message')}
        placeholder=${t(scope === 'selection' ? 'messageHintSelection' : 'messageHint')}
        .value=${live(chat.input)}
        @input=${({ target }: Event) => chat.update({ input: (target as HTMLTextAreaElement).value })}
        @keydown=${fieldKeys(submit)}
        @paste=${(event: ClipboardEvent) => takePaste(event, attachments)}
      ></textarea
      >${attachButton(t, attachments, element.renderRoot)}
    </div>
    <div class="row wrap">
      ${scopeSwitch(t, scope, hasSelection, (scope) => chat.update({ scope }))}
      <span class="row grow end"
        >${modelPicker(t, backend)}
        ${button(t(chat.pending ? 'stop' : 'send'), chat.pending ? () => chat.stop() : submit, { kind: chat.pending ? undefined : 'primary' })}
      </span>
    </div>
  </div>`;
}
