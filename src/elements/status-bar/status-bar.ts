import { type LitElement, html, nothing, unsafeCSS } from 'lit';
import type { Activity } from '../../ai/activity.js';
import type { Translate } from '../../i18n/index.js';
import type { Review } from '../../review/review.js';
import type { Notice } from '../../review/status.js';
import type { OpenPanels } from '../panels/open-panels.js';
import { conflictsView } from '../review-drawer/shared-view.js';
import { BulkAccept } from '../shared/bulk-accept.js';
import { icon } from '../shared/icons.js';
import { demoBadge, usageNote } from '../shared/panel-parts.js';
import { button, errorNote, iconButton } from '../shared/parts.js';
import { runView } from '../shared/run-view.js';
import styles from './status-bar.css';

/** The strip below the text: what is under way, how it ended, and how many suggestions wait. Absent when idle. */
export class StatusBar {
  static readonly styles = [unsafeCSS(styles)];
  readonly #bulk: BulkAccept;

  constructor(
    private readonly editor: LitElement,
    private readonly review: Review,
    private readonly panels: OpenPanels,
    /** Absent without AI. */
    private readonly activity?: Activity,
  ) {
    this.#bulk = new BulkAccept(review, (isAsking) => {
      editor.requestUpdate();
      if (!isAsking) return editor.focus();
      void editor.updateComplete.then(() =>
        editor.renderRoot.querySelector<HTMLElement>('.question button')?.focus(),
      );
    });
  }

  render(t: Translate) {
    const { activity, panels } = this;
    const { queue, status, persistence } = this.review;
    const { notice } = status;
    const pending = queue.entries('pending').length;
    // The drawer says the same at greater length.
    const isBrief = !panels.isOpen('review');
    const rows = [
      ...(isBrief && activity
        ? activity.runs.map((run) => runView(t, activity, run, () => this.editor.focus()))
        : []),
      ...(isBrief ? conflictsView(t, persistence?.ledger) : []),
      ...(notice ? [this.#notice(t, notice)] : []),
      ...(isBrief && pending ? [this.#bulk.isAsking ? this.#bulk.render(t) : this.#pending(t, pending)] : []),
    ];

    const told = notice && notice.type !== 'error' ? this.#textOf(t, notice) : '';
    const waiting = activity?.isBusy ? t('working') : pending ? t('suggestions', { count: pending }) : '';
    return html`<div class="ui status-bar" part="status-bar">
      <span class="unseen" role="status">${told} ${waiting}</span>
      ${rows.map((row) => html`<div class="line">${row}</div>`)}
    </div>`;
  }

  #textOf(t: Translate, notice: Exclude<Notice, { type: 'error' }>): string {
    return notice.type === 'message'
      ? notice.text
      : t(notice.type, 'count' in notice ? { count: notice.count } : {});
  }

  #notice(t: Translate, notice: Notice) {
    const dismiss = iconButton('close', t('dismiss'), () =>
      this.#thenEdit(() => this.review.status.tell(undefined)),
    );
    if (notice.type === 'error') return errorNote(notice.error.message, dismiss);
    return html`<div class="row">
      <p class="grow told" dir="auto">${this.#textOf(t, notice)}</p>
      ${dismiss}
    </div>`;
  }

  #pending(t: Translate, count: number) {
    const { review, panels, activity } = this;
    const { queue, persistence } = review;
    const view = review.document?.view;
    const store = persistence?.local;
    const pending = queue.entries('pending');
    const hasEdits = pending.some(({ suggestion }) => suggestion.kind === 'edit');
    return html`<div class="row wrap">
      <span class="row count">${icon('spark')}${t('suggestions', { count })}</span>
      ${iconButton('up', t('previous'), () => view?.step(-1))}
      ${iconButton('down', t('next'), () => view?.step(1))}
      ${demoBadge(
        t,
        pending.some(({ suggestion }) => suggestion.demo),
      )}
      ${usageNote(t, activity?.usage)}
      ${store?.failure ? html`<span class="badge" title=${store.failure.message}>${t('notSaved')}</span>` : nothing}
      <span class="row grow end">
        ${button(t('review'), () => panels.switchTo('review'), { kind: 'quiet' })}
        ${button(t('rejectAll'), () => this.#thenEdit(() => review.decide(queue.entries('pending'), false)))}
        ${button(t('acceptAll'), () => this.#bulk.start(queue.entries('pending')), {
          kind: 'primary',
          disabled: !hasEdits || review.isReadOnly,
        })}
      </span>
    </div>`;
  }

  /** The button that was pressed goes away, and Undo should work next. */
  #thenEdit(action: () => void): void {
    action();
    this.editor.focus();
  }
}
