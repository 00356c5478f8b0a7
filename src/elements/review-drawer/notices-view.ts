import { html, nothing } from 'lit';
import type { Activity } from '../../ai/activity.js';
import type { QuickRun } from '../../ai/quick-run.js';
import { type Translate, errorText } from '../../i18n/index.js';
import type { ReviewViewHost } from '../panels/ai-panel.js';
import { icon } from '../shared/icons.js';
import { button } from '../shared/parts.js';
import { conflictsView } from '../shared/queue-parts.js';
import { retry, runView } from '../shared/run-view.js';

/** Lists the parts of a long text whose requests failed, each with its first words and a Retry button. */
function failedParts(t: Translate, activity: Activity, run: QuickRun, refocus: () => void) {
  const { parts } = run.job;
  if (parts.length < 2) return nothing;
  return parts.map((part, at) =>
    part.state === 'failed'
      ? html`<div class="row failed-part" title=${errorText(t, part.error!)}>
          ${icon('warning')}<span>${t('part', { number: at + 1 })}</span>
          <span class="muted grow clip" dir="auto">${part.passages[0]!.text.slice(0, 80)}</span>
          ${button(t('retry'), () => (refocus(), retry(activity, run, [part])), { kind: 'quiet' })}
        </div>`
      : nothing,
  );
}

/** Shows the quick actions that are running or have failed, lost decisions, and storage errors. */
export function noticesView(host: ReviewViewHost, refocus: () => void) {
  const { link, review } = host;
  const { t } = link;
  const { persistence } = review;
  const activity = link.assistant?.activity;
  const [store, conflicts] = [persistence?.local, conflictsView(t, persistence?.ledger)];
  if (!activity?.runs.length && !conflicts.length && !store?.failure && !store?.leftOut) return nothing;
  const note = (text: unknown, action: unknown = nothing) =>
    html`<div class="note" role="alert">${icon('warning')}<span class="grow">${text}</span>${action}</div>`;
  const saveAgain = button(t('retry'), () => store!.save().then(refocus, () => {}));
  return html`<div class="notices">
    ${store?.failure && note(html`<strong>${t('notSaved')}.</strong> ${errorText(t, store.failure)}`, saveAgain)}
    ${conflicts} ${store?.leftOut && note(errorText(t, store.leftOut))}
    ${activity?.runs.map((run) => [runView(t, activity, run, refocus), failedParts(t, activity, run, refocus)])}
  </div>`;
}
