import { type LitElement, html, nothing, unsafeCSS } from 'lit';
import type { Translate } from '../../i18n/index.js';
import type { Notice } from '../../ai/activity.js';
import type { Toolkit } from '../../ai/assistant.js';
import { conflictsView } from '../review-drawer/shared-view.js';
import { BulkAccept } from '../shared/bulk-accept.js';
import { icon } from '../shared/icons.js';
import { button, demoBadge, errorNote, iconButton, usageNote } from '../shared/parts.js';
import { runView } from '../shared/run-view.js';
import styles from './status-bar.css';

/** The strip below the text: what is under way, how it ended, and how many suggestions wait. Absent when idle. */
export class StatusBar {
  static readonly styles = [unsafeCSS(styles)];
  readonly #bulk: BulkAccept;

  constructor(
    private readonly toolkit: Toolkit,
    private readonly editor: LitElement,
  ) {
    this.#bulk = new BulkAccept(toolkit, (isAsking) => {
      editor.requestUpdate();
      if (!isAsking) return editor.focus();
      void editor.updateComplete.then(() =>
        editor.renderRoot.querySelector<HTMLElement>('.question button')?.focus(),
      );
    });
  }

  render(t: Translate) {
    const { activity, panels, queue } = this.toolkit;
    const pending = queue.entries('pending').length;
    // The drawer says the same at greater length.
    const isBrief = !panels.isOpen('review');
    const rows = [
      ...(isBrief
        ? activity.runs.map((run) => runView(t, this.toolkit, run, () => this.editor.focus()))
        : []),
      ...(isBrief ? conflictsView(t, this.toolkit.persistence?.ledger) : []),
      ...(activity.notice ? [this.#notice(t, activity.notice)] : []),
      ...(isBrief && pending ? [this.#bulk.isAsking ? this.#bulk.render(t) : this.#pending(t, pending)] : []),
    ];
    const { notice } = activity;
    const told = notice && notice.type !== 'error' ? this.#textOf(t, notice) : '';
    const waiting = activity.runs.some(({ job }) => job.isBusy)
      ? t('working')
      : pending
        ? t('suggestions', { count: pending })
        : '';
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
      this.#thenEdit(() => this.toolkit.activity.tell(undefined)),
    );
    if (notice.type === 'error') return errorNote(notice.error.message, dismiss);
    return html`<div class="row">
      <p class="grow told" dir="auto">${this.#textOf(t, notice)}</p>
      ${dismiss}
    </div>`;
  }

  #pending(t: Translate, count: number) {
    const { toolkit } = this;
    const { queue, live, persistence, panels, activity } = toolkit;
    const store = persistence?.local;
    const pending = queue.entries('pending');
    const hasEdits = pending.some(({ suggestion }) => suggestion.kind === 'edit');
    return html`<div class="row wrap">
      <span class="row count">${icon('spark')}${t('suggestions', { count })}</span>
      ${iconButton('up', t('previous'), () => live?.step(-1))}
      ${iconButton('down', t('next'), () => live?.step(1))}
      ${demoBadge(
        t,
        pending.some(({ suggestion }) => suggestion.demo),
      )}
      ${usageNote(t, activity.usage)}
      ${store?.failure ? html`<span class="badge" title=${store.failure.message}>${t('notSaved')}</span>` : nothing}
      <span class="row grow end">
        ${button(t('review'), () => panels.switchTo('review'), { kind: 'quiet' })}
        ${button(t('rejectAll'), () => this.#thenEdit(() => toolkit.decide(queue.entries('pending'), false)))}
        ${button(t('acceptAll'), () => this.#bulk.start(queue.entries('pending')), {
          kind: 'primary',
          disabled: !hasEdits || live?.isReadOnly,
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
