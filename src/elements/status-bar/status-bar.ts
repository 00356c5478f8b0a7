import { type LitElement, html, nothing, unsafeCSS } from 'lit';
import type { Activity } from '../../ai/activity.js';
import { type Translate, errorText } from '../../i18n/index.js';
import { isLiveFinding } from '../../protocol/live.js';
import { type QueueEntry, isEdit } from '../../review/queue/entry.js';
import type { Review } from '../../review/review.js';
import type { Notice } from '../../review/status.js';
import type { OpenPanels } from '../panels/open-panels.js';
import { BulkAccept } from '../shared/bulk-accept.js';
import hues from '../shared/hues.css';
import { icon } from '../shared/icons.js';
import { demoBadge, usageNote } from '../shared/panel-parts.js';
import { button, errorNote, iconButton } from '../shared/parts.js';
import { conflictsView, countsText } from '../shared/queue-parts.js';
import { runView } from '../shared/run-view.js';
import styles from './status-bar.css';

/**
 * Renders the status bar's lines: the running actions, the latest notice, and the number of pending suggestions. It
 * renders no line when there is nothing to say.
 */
export class StatusBar {
  static readonly styles = [unsafeCSS(hues), unsafeCSS(styles)];
  readonly #bulk: BulkAccept;

  constructor(
    private readonly editor: LitElement,
    private readonly review: Review,
    private readonly panels: OpenPanels,
  ) {
    this.#bulk = new BulkAccept(review, (isAsking) => {
      editor.requestUpdate();
      if (!isAsking) return editor.focus();
      void editor.updateComplete.then(() =>
        editor.renderRoot.querySelector<HTMLElement>('.question button')?.focus({ preventScroll: true }),
      );
    });
  }

  /** `activity` is undefined while AI is turned off. */
  render(t: Translate, activity: Activity | undefined) {
    const { panels } = this;
    const { queue, status, persistence } = this.review;
    const { notice } = status;
    const pending = this.#waiting();
    // The review drawer shows the running actions and the counts itself, so the bar leaves them out while the drawer
    // is open.
    const isBrief = !panels.isOpen('review');
    const mode = queue.permissions.isAwaitingRole ? 'locked' : queue.permissions.mode;
    const rows = [
      ...(mode === 'edit'
        ? []
        : [
            html`<p class="row muted mode">
              ${icon(mode === 'comment' ? 'chat' : 'edit')}${t(`editMode.${mode}.hint`)}
            </p>`,
          ]),
      ...(isBrief && activity
        ? activity.runs.map((run) => runView(t, activity, run, () => this.editor.focus()))
        : []),
      ...(isBrief ? conflictsView(t, persistence?.ledger) : []),
      ...(notice ? [this.#notice(t, notice)] : []),
      ...(isBrief && pending.length
        ? [this.#bulk.isAsking ? this.#bulk.render(t) : this.#pending(t, pending, activity)]
        : []),
    ];

    const told = notice && notice.type !== 'error' ? this.#textOf(t, notice) : '';
    const waiting = activity?.isBusy ? t('working') : pending.length ? countsText(t, pending) : '';
    return html`<span class="unseen" role="status">${told} ${waiting}</span>
      ${rows.map((row) => html`<div class="line">${row}</div>`)}`;
  }

  /**
   * The pending entries, without the findings of live checking. Findings change with every few keys, and would make
   * the bar flicker.
   */
  #waiting() {
    return this.review.queue.entries('pending').filter((entry) => !isLiveFinding(entry));
  }

  #textOf(t: Translate, notice: Exclude<Notice, { type: 'error' }>): string {
    if (notice.type === 'answered') return t('answered', { count: notice.comments.length });
    return notice.type === 'message'
      ? notice.text
      : t(notice.type, 'count' in notice ? { count: notice.count } : {});
  }

  #notice(t: Translate, notice: Notice) {
    const dismiss = iconButton('close', t('dismiss'), () =>
      this.#thenEdit(() => this.review.status.tell(undefined)),
    );
    if (notice.type === 'error') return errorNote(errorText(t, notice.error), dismiss);
    const resolve =
      notice.type === 'answered' &&
      button(t('resolve'), () => this.#thenEdit(() => this.review.decide(notice.comments, true)), {
        icon: 'check',
      });
    return html`<div class="row">
      <p class="grow told" dir="auto">${this.#textOf(t, notice)}</p>
      ${resolve || nothing} ${dismiss}
    </div>`;
  }

  #pending(t: Translate, pending: QueueEntry[], activity: Activity | undefined) {
    const { review, panels } = this;
    const { queue, persistence } = review;
    const view = review.document?.view;
    const store = persistence?.local;
    const hasEdits = pending.some(isEdit);
    const all = () => (queue.suggestMode?.flush(), review.bulkDecidable(this.#waiting().filter(isEdit)));
    const bulk = [
      button(t('rejectAll'), () => this.#thenEdit(() => review.decide(all(), false))),
      button(t('acceptAll'), () => this.#bulk.start(all()), {
        kind: 'primary',
        disabled: review.isReadOnly,
      }),
    ];
    return html`<div class="row wrap">
      <span class="row count">
        ${icon(pending.some(({ suggestion }) => suggestion.origin === 'ai') ? 'spark' : 'review')}${countsText(t, pending)}
      </span>
      ${iconButton('up', t('previous'), () => view?.step(-1))}
      ${iconButton('down', t('next'), () => view?.step(1))}
      ${demoBadge(
        t,
        pending.some(({ suggestion }) => suggestion.demo),
      )}
      ${usageNote(t, activity?.usage)}
      ${persistence?.ledger?.hasRefusals ? html`<span class="badge">${t('notShared')}</span>` : nothing}
      ${store?.failure ? html`<span class="badge" title=${errorText(t, store.failure)}>${t('notSaved')}</span>` : nothing}
      <span class="row grow end">
        ${button(t('review'), () => panels.switchTo('review'), { kind: 'quiet' })}
        ${hasEdits && queue.permissions.may('decide') ? bulk : nothing}
      </span>
    </div>`;
  }

  /**
   * Runs an action and gives the focus back to the text, because the pressed button goes away and Ctrl+Z should work
   * next.
   */
  #thenEdit(action: () => void): void {
    action();
    this.editor.focus();
  }
}
