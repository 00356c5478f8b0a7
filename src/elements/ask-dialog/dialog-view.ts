import { html, nothing, unsafeCSS } from 'lit';
import { guard } from 'lit/directives/guard.js';
import type { Job } from '../../ai/requests/job.js';
import { plainText } from '../../edits/document/passage.js';
import { errorText } from '../../i18n/index.js';
import { modeOf } from '../../protocol/modes/index.js';
import type { AiViewHost } from '../panels/ai-panel.js';
import type { PanelView } from '../panels/panel.js';
import { textView } from '../shared/diff-view.js';
import { icon } from '../shared/icons.js';
import { choices, demoBadge, usageNote } from '../shared/panel-parts.js';
import { CONTROLS, button, errorNote, iconButton } from '../shared/parts.js';
import { RICH } from '../shared/rich-view.js';
import styles from './dialog.css';
import { dragBy, floatOver } from './floating.js';
import { formView } from './form-view.js';
import { changesView, planView, reasonsView, resultText } from './result-view.js';
import { writeView } from './write-view.js';

type Tab = 'source' | 'result' | 'changes';

const STYLES = [CONTROLS, RICH, unsafeCSS(styles)];

export class DialogView implements PanelView {
  readonly styles = STYLES;
  #isMaximised = false;
  /** The writer's choice holds for the request it was made on. */
  #chosen: { tab: Tab; job: Job | undefined } | undefined;

  constructor(private readonly host: AiViewHost) {}

  render() {
    const { link, assistant } = this.host;
    const { t } = link;
    const resize = () => this.#redraw(() => (this.#isMaximised = !this.#isMaximised));
    const isWriting = assistant.dialogUse === 'write';
    const title = t(isWriting ? 'writeTitle' : 'askAi');
    const size = this.#isMaximised ? 'restore' : 'maximise';
    return html`<div
      class="dialog ${this.#isMaximised ? 'maximised' : ''}"
      part="dialog"
      popover="manual"
      role="dialog"
      aria-label=${title}
      tabindex="-1"
    >
      <div class="row panel-head" @pointerdown=${dragBy}>
        ${icon('spark')}
        <h2>${title}</h2>
        <span class="muted grow clip" dir="auto">${this.#documentName()}</span>
        ${iconButton(size, t(size), resize)} ${iconButton('close', t('close'), () => this.#close())}
      </div>
      ${isWriting ? writeView(this.host) : this.#asker()}
    </div>`;
  }

  updated(): void {
    const { element, link } = this.host;
    const dialog = element.renderRoot.querySelector<HTMLElement>('.dialog')!;
    floatOver(dialog, link.editor);
  }

  takeFocus(): void {
    const { element, assistant } = this.host;
    const lacksLanguage =
      assistant.dialogUse === 'ask' && assistant.ask.needsLanguage && !assistant.ask.form.language;
    element.renderRoot.querySelector<HTMLElement>(lacksLanguage ? '.language' : '.instruction')?.focus();
  }

  #asker() {
    const { ask } = this.host.assistant;
    const selected = this.host.review.document?.reader.textOf('selection') ?? '';
    const scope = selected ? ask.scope : 'document';
    return [
      formView(this.host, scope, selected !== ''),
      this.#texts(scope === 'selection' ? selected : undefined),
      this.#notes(),
      this.#actions(),
    ];
  }

  #documentName(): string {
    const { editor, t } = this.host.link;
    return editor.aiToolkitLabel === 'Current editor' ? t('currentEditor') : editor.aiToolkitLabel;
  }

  #redraw(change: () => void): void {
    change();
    this.host.element.requestUpdate();
  }

  #close(): void {
    this.host.link.panels.set('dialog', false);
  }

  #tab(): Tab {
    const { job, proposals } = this.host.assistant.ask;
    if (!job) return 'source';
    const chosen = this.#chosen?.job === job ? this.#chosen.tab : undefined;
    if (chosen && (chosen !== 'changes' || proposals.length)) return chosen;
    // Where every word differs, a diff is only noise.
    const isComparable = !modeOf(job.captured.fields.mode)?.translates && job.captured.passages.length > 0;
    const rewrites = proposals.some(
      ({ steps: [first] }) => first && !first.isCustom && /^(?:preview|replace)-/.test(first.operation.type),
    );
    return isComparable && rewrites ? 'changes' : 'result';
  }

  #texts(selected: string | undefined) {
    const { link, assistant } = this.host;
    const { t } = link;
    const { job, proposals } = assistant.ask;
    const tab = this.#tab();
    const pane = (name: Tab, content: unknown) =>
      html`<div class="pane" tabindex="0" role="group" aria-label=${t(name)}>${content}</div>`;
    const source = () => {
      const text = job
        ? plainText(job.captured.passages)
        : (selected ?? this.host.review.document?.reader.textOf('document') ?? '');
      return pane(
        'source',
        text ? guard([text], () => textView(text)) : html`<p class="muted">${t('emptySource')}</p>`,
      );
    };
    const result = () =>
      pane(tab, tab === 'changes' ? changesView(t, proposals) : textView(resultText(job!)));
    const tabs = (['source', 'result', 'changes'] as const).map((value) => ({
      value,
      label: t(value),
      disabled: value === 'result' ? !job : value === 'changes' && !proposals.length,
    }));
    const choose = (tab: Tab) => this.#redraw(() => (this.#chosen = { tab, job }));
    return html`<div class="row views">
        ${choices({ name: 'view', label: t('view'), look: 'tabs grow' }, tabs, tab, choose)}
        <span class="row" role="status">${this.#state()}</span>
      </div>
      <div class="panes" aria-busy=${job?.isBusy ?? false}>
        ${tab === 'source' || this.#isMaximised ? source() : nothing} ${tab === 'source' ? nothing : result()}
      </div>`;
  }

  #state() {
    const { t } = this.host.link;
    const { job, proposals } = this.host.assistant.ask;
    if (!job) return nothing;
    if (job.isBusy) {
      return html`<span class="spinner"></span
        ><span class="muted">${job.progress ? t('progress', job.progress) : t('working')}</span>`;
    }
    return html`${job.error && resultText(job) ? html`<span class="badge">${t('incomplete')}</span>` : nothing}
    ${proposals.length ? html`<span class="unseen">${t('resultReady')}</span>` : nothing}
    ${usageNote(t, job.usage)}${demoBadge(
      t,
      proposals.some(({ response }) => response.demo),
    )}`;
  }

  #notes() {
    const { link, assistant } = this.host;
    const { t } = link;
    const { ask } = assistant;
    const { job, proposals } = ask;
    const error = ask.error ?? (job?.isBusy ? undefined : job?.error);
    if (!error && !proposals.length) return nothing;
    const failed = job && job.parts.length > 1 ? job.count('failed') : 0;
    const lead = failed ? `${t('partsFailed', { failed, count: job!.parts.length })} ` : '';
    const retry = button(t('retry'), () => this.#retry());
    const problem =
      error?.code === 'stopped'
        ? html`<div class="row"><span class="muted grow">${t('stopped')}</span>${retry}</div>`
        : error && errorNote(lead + errorText(t, error), retry);
    return html`<div class="notes">
      ${problem}${reasonsView(t, proposals)}${planView(t, ask, link.editor.isReadOnly)}
    </div>`;
  }

  #retry(): void {
    // The button that was pressed is about to go.
    this.takeFocus();
    void this.host.assistant.ask.retry();
  }

  #actions() {
    const { link, assistant } = this.host;
    const { t } = link;
    const { ask } = assistant;
    if (!ask.proposals.length) return nothing;
    const isLocked = this.host.review.isReadOnly;
    const hasBody = ask.proposals.some(({ body }) => body) && !ask.steps.some((step) => step.isDone);
    const hasChanges = ask.steps.some((step) => !step.isDone && step.changes.length);
    const action = (name: 'apply' | 'replace' | 'insertBelow' | 'sendToReview', isPossible: boolean) =>
      button(t(name), () => ask[name](), {
        hint: t(`${name}Hint`),
        kind: name === 'apply' ? 'primary' : undefined,
        disabled: !isPossible,
      });
    return html`<div class="row wrap actions">
      ${action('apply', !isLocked && ask.canDeliver)} ${action('replace', !isLocked && hasBody)}
      ${action('insertBelow', !isLocked && hasBody && !ask.job!.error)} ${action('sendToReview', hasChanges)}
      ${iconButton('chat', t('sendToChat'), async () => assistant.discuss(await ask.sendToReview()), !hasChanges)}
      <span class="grow"></span>
      ${ask.job!.error ? nothing : button(t('retry'), () => this.#retry(), { kind: 'quiet' })}
      ${button(t('reject'), () => this.#close(), { kind: 'quiet' })}
    </div>`;
  }
}
