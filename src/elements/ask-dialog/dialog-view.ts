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
import { MENU } from '../shared/menu-button.js';
import { choices, demoBadge, usageNote } from '../shared/panel-parts.js';
import { CONTROLS, button, errorNote, iconButton } from '../shared/parts.js';
import { RICH } from '../shared/rich-view.js';
import { actionsView } from './actions-view.js';
import styles from './dialog.css';
import { editView, editableFields, fitFields, originalProposals } from './edit-view.js';
import { type Box, Floating } from './floating.js';
import { formView } from './form-view.js';
import { changesView, planView, reasonsView, resultText } from './result-view.js';
import { writeView } from './write-view.js';

type Tab = 'source' | 'result' | 'changes';

const STYLES = [CONTROLS, MENU, RICH, unsafeCSS(styles)];

export class DialogView implements PanelView {
  readonly styles = STYLES;
  #isMaximised = false;
  /** The tab that the writer chose, and the request for which they chose it. A new request gets its default tab. */
  #chosen: { tab: Tab; job: Job | undefined } | undefined;
  #hadFocus = false;
  readonly #floating = new Floating({ words: () => this.#wordsBox(), text: () => this.#textBox() });

  constructor(private readonly host: AiViewHost) {}

  render() {
    const { link, assistant } = this.host;
    const { t } = link;
    const resize = () => this.#redraw(() => (this.#isMaximised = !this.#isMaximised));
    this.#hadFocus = !!this.host.element.shadowRoot!.activeElement;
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
      @keydown=${this.#applyByKey}
    >
      <div class="row panel-head" @pointerdown=${this.#floating.drag}>
        ${icon('spark')}
        <h2>${title}</h2>
        <span class="muted grow clip" dir="auto">${this.#documentName()}</span>
        ${iconButton(size, t(size), resize)} ${iconButton('close', t('close'), () => this.#close())}
      </div>
      ${isWriting ? writeView(this.host) : this.#asker()}
    </div>`;
  }

  updated(): void {
    const { renderRoot, shadowRoot } = this.host.element;
    fitFields(renderRoot);
    this.#floating.show(renderRoot.querySelector<HTMLElement>('.dialog')!);
    // A button that had the focus was removed or disabled. Without the focus, Escape would no longer close the dialog.
    const focused = shadowRoot!.activeElement;
    if (this.#hadFocus && (!focused || focused.matches(':disabled'))) this.takeFocus();
  }

  takeFocus(): void {
    const { dialogUse, ask } = this.host.assistant;
    const lacksLanguage = dialogUse === 'ask' && ask.needsLanguage && !ask.form.language;
    // Enter in the instruction field would ask again, in place of the result that the writer has edited.
    const edited = dialogUse === 'ask' && ask.isEdited ? this.#find('.result-field') : null;
    const field = edited ?? this.#find(lacksLanguage ? '.language' : '.instruction');
    field?.focus({ preventScroll: true });
    // The last instruction is kept for another try. It is selected, so that a new one is not joined to it.
    if (!edited) field?.select();
  }

  closed(): void {
    this.#floating.stop();
  }

  #find(selector: string): HTMLTextAreaElement | null {
    return this.host.element.renderRoot.querySelector(selector);
  }

  #textBox(): Box {
    const { editor } = this.host.link;
    return (editor.editor?.ui.element ?? editor).getBoundingClientRect();
  }

  /** The box around the words that the dialog is about, or around the caret. */
  #wordsBox(): Box {
    const { assistant, review } = this.host;
    const words = assistant.dialogUse === 'ask' ? assistant.ask.words : undefined;
    const boxes = review.document ? assistant.selection.boxes(words).filter(({ height }) => height) : [];
    if (!boxes.length) return this.#textBox();
    const edges = (side: keyof Box) => boxes.map((box) => box[side]);
    return {
      top: Math.min(...edges('top')),
      left: Math.min(...edges('left')),
      bottom: Math.max(...edges('bottom')),
      right: Math.max(...edges('right')),
    };
  }

  /** In the result's own fields Enter starts a new line, so Ctrl+Enter applies the result. */
  readonly #applyByKey = (event: KeyboardEvent) => {
    const { assistant, review } = this.host;
    const isChord = event.key === 'Enter' && (event.ctrlKey || event.metaKey) && !event.defaultPrevented;
    if (!isChord || assistant.dialogUse !== 'ask' || review.isReadOnly || !assistant.ask.canDeliver) return;
    event.preventDefault();
    void assistant.ask.apply();
  };

  #asker() {
    const { ask } = this.host.assistant;
    const selected = this.host.review.document?.reader.textOf('selection') ?? '';
    const hasWords = selected !== '' || !!ask.words;
    const scope = hasWords ? ask.scope : 'document';
    const edit = editableFields(ask).length ? () => void this.#edit() : undefined;
    return [
      formView(this.host, scope, hasWords),
      this.#texts(scope === 'selection' ? selected : undefined),
      this.#notes(),
      actionsView(this.host, { edit, retry: () => this.#retry() }),
    ];
  }

  async #edit(): Promise<void> {
    this.#redraw(() => (this.#chosen = { tab: 'result', job: this.host.assistant.ask.job }));
    await this.host.element.updateComplete;
    const field = this.#find('.result-field');
    field?.focus({ preventScroll: true });
    field?.setSelectionRange(field.value.length, field.value.length);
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
    // The fields must not go away under the writer's hands when an edit changes what kind of result this is.
    if (!chosen && this.host.assistant.ask.isEdited) return 'result';
    if (chosen && (chosen !== 'changes' || proposals.length)) return chosen;
    // A translation changes every word, so its diff would be unreadable.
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
    const result = () => {
      if (tab === 'changes') return pane(tab, changesView(t, proposals));
      if (editableFields(assistant.ask).length)
        return html`<div class="pane editable" role="group" aria-label=${t('result')}>
          ${editView(t, assistant.ask)}
        </div>`;
      const text = resultText(job!);
      const isAwaited = !text && job!.isBusy;
      return pane(
        tab,
        isAwaited ? html`<div class="skeleton"><span></span><span></span></div>` : textView(text),
      );
    };
    // A request that failed at once has nothing to show but its error.
    const isBlank =
      tab === 'result' && !job!.isBusy && !proposals.length && !resultText(job!) && !this.#isMaximised;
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
      <div class="panes" ?hidden=${isBlank} aria-busy=${job?.isBusy ?? false}>
        ${tab === 'source' || this.#isMaximised ? source() : nothing} ${tab === 'source' ? nothing : result()}
      </div>`;
  }

  #state() {
    const { t } = this.host.link;
    const { job, proposals, isEdited } = this.host.assistant.ask;
    if (!job) return nothing;
    if (job.isBusy) {
      return html`<span class="spinner"></span
        ><span class="muted">${job.progress ? t('progress', job.progress) : t('working')}</span>`;
    }
    return html`${job.error && resultText(job) ? html`<span class="badge">${t('incomplete')}</span>` : nothing}
    ${proposals.length ? html`<span class="unseen">${t('resultReady')}</span>` : nothing}
    ${isEdited ? html`<span class="badge">${t('resultEdited')}</span>` : usageNote(t, job.usage)}${demoBadge(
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
    const { editError, steps } = ask;
    const refusal =
      editError && errorNote(editError.code === 'empty-reply' ? t('resultEmpty') : errorText(t, editError));
    const addsBelow =
      !!job?.captured.passages.length &&
      steps.length > 0 &&
      steps.every(({ operation }) => operation.type === 'insert-below');
    // Warnings about half-typed words would come and go, and move the buttons. The Changes tab shows the final ones.
    const explained =
      ask.isEdited && proposals.length && this.#tab() === 'result' ? originalProposals(ask) : proposals;
    return html`<div class="notes">
      ${problem}${refusal}${addsBelow ? html`<p class="muted">${t('applyAdds')}</p>` : nothing}${reasonsView(t, explained)}${planView(t, ask, link.editor.isReadOnly)}
    </div>`;
  }

  #retry(): void {
    void this.host.assistant.ask.retry();
  }
}
