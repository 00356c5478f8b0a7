import { html, nothing, unsafeCSS } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import type { RevisionInfo } from '../../history/revision.js';
import type { RevisionLog } from '../../history/revision-log.js';
import { errorText } from '../../i18n/index.js';
import type { PanelContext, PanelView } from '../panels/panel.js';
import { icon } from '../shared/icons.js';
import { choices, dateText, fieldKeys } from '../shared/panel-parts.js';
import { CONTROLS, button, errorNote, iconButton } from '../shared/parts.js';
import { RICH, bodyView } from '../shared/rich-view.js';
import { titleOf } from '../shared/titles.js';
import { Comparison } from './comparison.js';
import styles from './history.css';

const STYLES = [CONTROLS, RICH, unsafeCSS(styles)];
/** The ids of the actions that come from people, the page, agents or files, and not from the editor's AI. */
const NOT_AI = ['typed', 'custom', 'agent', 'importDocx', 'mergeValue', 'suggestValue'];

export class HistoryView implements PanelView {
  readonly styles = STYLES;
  readonly #comparison = new Comparison(() => this.context.element.requestUpdate());
  #shownBody: HTMLElement | undefined;
  /** The index of the change that was last scrolled to. */
  #change = -1;
  #isMaximised = false;
  /**
   * True if the panel was asked to take the focus before its list had loaded, until the writer focuses something else.
   */
  #wantsFocus = false;
  #hadFocus = false;

  constructor(private readonly context: PanelContext) {}

  render() {
    const { t } = this.context.link;
    const log = this.context.link.history?.log;
    const comparison = this.#comparison;
    if (!log) return nothing;
    this.#hadFocus = this.context.element.matches(':focus-within');
    comparison.follow(log, !this.#isModal && !this.#hadFocus);
    const resize = () => {
      this.#isMaximised = !this.#isMaximised;
      this.context.link.panels.set('history', true, { focus: true });
    };
    const { revisions = [], body, error } = comparison;
    const options = revisions.map((revision) => ({ value: revision.id, label: this.#entry(revision) }));
    return html`<dialog
      class="history ${this.#isModal ? '' : 'docked'}"
      part="history"
      aria-label=${t('historyTitle')}
      @close=${({ target }: Event) => (target as HTMLDialogElement).open || this.#close()}
    >
      <div class="row panel-head">
        ${icon('history')}
        <h2>${t('historyTitle')}</h2>
        <span class="grow"></span>
        ${this.#isOwn ? iconButton(this.#isModal ? 'restore' : 'maximise', t(this.#isModal ? 'restore' : 'maximise'), resize) : nothing}
        <span class="close">${iconButton('close', t('close'), () => this.#close())}</span>
      </div>
      <div class="list">
        ${choices({ name: 'revision', label: t('historyTitle'), look: 'revisions' }, options, comparison.chosenId, (chosenId) => comparison.choose({ chosenId }))}
      </div>
      <div class="detail">
        ${this.#tools(log)}
        ${
          error
            ? errorNote(
                errorText(t, error),
                button(t('retry'), () => log.refresh()),
              )
            : nothing
        }
        <div
          class="document"
          tabindex="0"
          role="document"
          aria-label=${t('changes')}
          aria-busy=${!body && !error}
        >
          ${body ? bodyView(body) : error ? nothing : html`<p class="row muted"><span class="spinner"></span>${t('working')}</p>`}
        </div>
      </div>
    </dialog>`;
  }

  updated(): void {
    const dialog = this.#find<HTMLDialogElement>('dialog');
    if (dialog && (!dialog.open || dialog.matches(':modal') !== this.#isModal)) {
      dialog.close();
      // The attribute is set directly, because `show()` would take the focus.
      if (this.#isModal) dialog.showModal();
      else dialog.open = true;
    }
    // The render may have removed the focused control, such as the name field after a revision is saved.
    if (this.#hadFocus && document.activeElement === document.body) this.takeFocus();
    if (this.#comparison.body === this.#shownBody) return;
    const isInField = this.context.element.shadowRoot!.activeElement?.matches('input, select');
    if (!this.#shownBody && !isInField && (this.#isModal || this.#wantsFocus)) this.takeFocus();
    [this.#shownBody, this.#change] = [this.#comparison.body, -1];
    this.#step(1);
  }

  takeFocus(): void {
    const chosen = this.#find('.revisions :checked');
    this.#wantsFocus = !chosen;
    chosen?.focus({ preventScroll: true });
    if (chosen) this.#reveal(chosen.closest('label')!);
    if (!chosen)
      this.context.link.editor.renderRoot.addEventListener('focusin', () => (this.#wantsFocus = false), {
        once: true,
      });
  }

  closing(): void {
    // While a modal is open, the editor cannot take the focus back.
    this.#find<HTMLDialogElement>('dialog')?.close();
  }

  closed(): void {
    this.#isMaximised = false;
    this.#comparison.choose({ chosenId: 'current' });
  }

  /**
   * Whether the editor created this panel. Such a panel is a tab beside the text, whereas one that the page has placed
   * is a modal dialog.
   */
  get #isOwn(): boolean {
    return this.context.element.getRootNode() === this.context.link.editor.shadowRoot;
  }

  get #isModal(): boolean {
    return !this.#isOwn || this.#isMaximised;
  }

  #find<Found extends HTMLElement = HTMLElement>(selector: string): Found | null {
    return this.context.element.renderRoot.querySelector(selector);
  }

  /** Scrolls the list alone to a revision that is out of view. `scrollIntoView` would move the page too. */
  #reveal(entry: HTMLElement): void {
    const list = this.#find('.list')!;
    const [inner, outer] = [entry.getBoundingClientRect(), list.getBoundingClientRect()];
    list.scrollTop += Math.min(0, inner.top - outer.top) || Math.max(0, inner.bottom - outer.bottom);
  }

  #close(): void {
    this.context.link.panels.set('history', false);
  }

  #step(direction: 1 | -1): void {
    const changes = this.context.element.renderRoot.querySelectorAll(
      '.document :is(del, ins:not(del + ins))',
    );
    this.#change = (this.#change + direction + changes.length) % changes.length;
    const [change, frame] = [changes[this.#change], this.#find('.document')!];
    // `scrollIntoView` would move the page too.
    if (change)
      frame.scrollTop +=
        change.getBoundingClientRect().top - frame.getBoundingClientRect().top - frame.clientHeight / 2;
  }

  #nameOf({ id, name, createdAt }: RevisionInfo): string {
    const { t, lang } = this.context.link;
    return (
      name ||
      (id === 'current'
        ? t('currentRevision')
        : id === 'initial'
          ? t('initialRevision')
          : dateText(lang, createdAt))
    );
  }

  #entry(revision: RevisionInfo) {
    const { t, lang, assistant } = this.context.link;
    const { id, name, author, createdAt, before, actionIds = [] } = revision;
    const action = actionIds.map((id) => titleOf(t, assistant?.registry.find(id) ?? { id })).join(', ');
    const facts = [(name || id === 'initial') && dateText(lang, createdAt), author];
    const isAi = !actionIds.some((id) => NOT_AI.includes(id));
    const occasion =
      before === 'restore'
        ? t('beforeRestore')
        : before && t(isAi ? 'beforeAction' : 'beforeChange', { action });
    return html`<strong class="clip" dir="auto">${this.#nameOf(revision)}</strong>
      <span class="muted clip">${facts.filter(Boolean).join(' · ')}</span>
      ${occasion ? html`<span class="muted clip">${occasion}</span>` : nothing}`;
  }

  #tools(log: RevisionLog) {
    const { t, editor } = this.context.link;
    const comparison = this.#comparison;
    const { chosen, other, revisions = [], body } = comparison;
    if (!chosen) return nothing;
    const isCurrent = chosen.id === 'current';
    const rename = () =>
      comparison.attempt(async () => {
        const { id } = await log.rename(chosen.id, this.#find<HTMLInputElement>('.name')!.value.trim());
        comparison.choose({ chosenId: id });
      });
    const restore = () => comparison.attempt(() => log.restore(chosen.id).then(() => this.#close()));
    const differs = !!body?.querySelector('ins, del');
    const name = html`<input
      class="field name grow"
      dir="auto"
      aria-label=${t('revisionName')}
      placeholder=${t('revisionName')}
      value=${chosen.name}
      @keydown=${fieldKeys(rename)}
    />`;
    return html`<div class="row wrap tools">
        ${keyed(chosen.id, name)}
        ${button(t(isCurrent ? 'saveRevision' : 'rename'), rename, { kind: isCurrent ? 'primary' : undefined })}
        ${isCurrent ? nothing : button(t('restoreRevision'), restore, { kind: 'primary', disabled: editor.isReadOnly || !body })}
      </div>
      <div class="row tools">
        <label class="row grow muted">
          <span>${t('compareWith')}</span>
          <select
            class="field"
            @change=${({ target }: Event) => comparison.choose({ otherId: (target as HTMLSelectElement).value })}
          >
            ${other ? nothing : html`<option selected value="">—</option>`}
            ${revisions
              .filter((revision) => revision !== chosen)
              .map(
                (revision) =>
                  html`<option value=${revision.id} .selected=${revision === other}>
                    ${this.#nameOf(revision)}
                  </option>`,
              )}
          </select>
        </label>
        <span class="muted" role="status"
          >${body && other && !differs && !comparison.error ? t('noDifference') : ''}</span
        >
        ${iconButton('up', t('previousChange'), () => this.#step(-1), !differs)}
        ${iconButton('down', t('nextChange'), () => this.#step(1), !differs)}
      </div>`;
  }
}
