import { html, nothing } from 'lit';
import type { Activity } from '../../ai/activity.js';
import type { QuickRun } from '../../ai/quick-run.js';
import type { JobPart } from '../../ai/requests/job.js';
import { type Translate, errorText } from '../../i18n/index.js';
import { button, errorNote, iconButton } from './parts.js';
import { titleOf } from './titles.js';

/** Runs the failed parts again. The run shows its own errors, so a rejection needs no handling here. */
export function retry(activity: Activity, run: QuickRun, parts?: JobPart[]): void {
  activity.resume(run, parts).catch(() => {});
}

/**
 * Shows a quick action that is running, was stopped or has failed. `refocus` moves the focus away from a pressed
 * button, which is about to be removed.
 */
export function runView(t: Translate, activity: Activity, run: QuickRun, refocus: () => void) {
  const { job } = run;
  const [count, done, failed] = [job.parts.length, job.count('done'), job.count('failed')];
  const title = titleOf(t, job.action);
  const press = (action: () => void) => () => (refocus(), action());
  const progress = job.progress ? t('progress', job.progress) : '';
  if (job.isBusy) {
    const streamed = count > 1 ? '' : job.parts[0]!.streamed.slice(-160).replace(/\s+/g, ' ');
    return html`<div class="row run">
      <span class="spinner"></span><strong class="clip">${title}</strong>
      ${job.progress ? html`<progress aria-label=${title} max=${job.progress.count} value=${job.progress.done + failed}></progress>` : nothing}
      <span class="muted grow clip" dir="auto">${progress || streamed || t('working')}</span>
      ${button(
        t('stop'),
        press(() => job.stop()),
      )}
    </div>`;
  }
  const actions = html`${button(
    t(failed || !done ? 'retry' : 'continue'),
    press(() => retry(activity, run)),
  )}
  ${iconButton(
    'close',
    t('dismiss'),
    press(() => activity.dismiss(run)),
  )}`;
  if (!failed) {
    return html`<div class="row run">
      <strong class="clip">${title}</strong
      ><span class="muted grow clip">${t('stopped')} ${progress}</span>${actions}
    </div>`;
  }
  const lead = count > 1 ? `${t('partsFailed', { failed, count })} ` : '';
  return errorNote(lead + errorText(t, job.error!), actions);
}
