import { html, nothing } from 'lit';
import { live } from 'lit/directives/live.js';
import { errorText } from '../../i18n/index.js';
import type { AiViewHost } from '../panels/ai-panel.js';
import { modelPicker } from '../shared/model-picker.js';
import { demoBadge, fieldKeys, progressText, usageNote } from '../shared/panel-parts.js';
import { button, errorNote } from '../shared/parts.js';
import { markdownView } from '../shared/reply-view.js';
import { bodyView } from '../shared/rich-view.js';

/** The content of the dialog for Write with AI, where the writer describes, previews, refines and inserts a draft. */
export function writeView({ link: { t }, assistant, review }: AiViewHost) {
  const { write } = assistant;
  const { versions, isBusy, error } = write;
  const latest = versions.at(-1);
  const preview = isBusy
    ? markdownView(write.streamed.replace(/^\s*```\w*/, ''), assistant.host)
    : latest && bodyView(latest.body);
  const problem =
    error?.code === 'stopped'
      ? html`<p class="muted">${t('stopped')}</p>`
      : error &&
        errorNote(
          errorText(t, error),
          write.prompt.trim() ? button(t('retry'), () => write.write()) : nothing,
        );
  const state = isBusy
    ? html`<span class="spinner"></span
        ><span class="muted">${progressText(t, write.streamed ? undefined : write.progress)}</span>`
    : html`<span class="muted grow clip" dir="auto"
          >${t('version', { number: versions.length })}: ${latest?.prompt}</span
        >
        ${usageNote(t, latest?.response.usage)}${demoBadge(t, latest?.response.demo)}`;
  return html`<div class="form">
      <div class="row composer">
        <textarea
          class="field instruction"
          rows="1"
          dir="auto"
          aria-label=${t('instruction')}
          placeholder=${t(latest ? 'refineHint' : 'writeHint')}
          .value=${live(write.prompt)}
          @input=${({ target }: Event) => write.update({ prompt: (target as HTMLTextAreaElement).value })}
          @keydown=${fieldKeys(() => write.write())}
        ></textarea>
        ${button(
          t(isBusy ? 'stop' : latest ? 'refine' : 'run'),
          () => (isBusy ? write.stop() : write.write()),
          {
            kind: isBusy || latest ? undefined : 'primary',
          },
        )}
      </div>
      <div class="row">
        <div class="row grow" role="status">
          ${preview ? state : html`<span class="muted">${t('writeExplained')}</span>`}
        </div>
        ${modelPicker(t, assistant.backend)}
      </div>
    </div>
    ${
      preview
        ? html`<div class="panes draft" aria-busy=${isBusy}>
            <div class="pane" tabindex="0" role="group" aria-label=${t('result')}>${preview}</div>
          </div>`
        : nothing
    }
    ${problem ? html`<div class="notes">${problem}</div>` : nothing}
    ${
      latest && !isBusy
        ? html`<div class="row wrap actions">
            ${button(t('insert'), () => write.insert(), { kind: 'primary', hint: t('insertHint'), disabled: review.isReadOnly })}
            ${versions.length > 1 ? button(t('previousVersion'), () => write.update({ versions: versions.slice(0, -1) })) : nothing}
            <span class="grow"></span>
            ${button(t('discard'), () => write.update({ versions: [], error: undefined }), { kind: 'quiet' })}
          </div>`
        : nothing
    }`;
}
