import { html, nothing } from 'lit';
import type { AskSession } from '../../ai/ask-session.js';
import { stepsOf } from '../../ai/replies/delivery.js';
import type { Proposal } from '../../ai/replies/proposal.js';
import type { Job } from '../../ai/requests/job.js';
import { effectsOf } from '../../edits/changes/change.js';
import { blocksText } from '../../edits/changes/content.js';
import {
  type DiffPart,
  diffOfChange,
  diffOfPassages,
  sideOf,
  summariesOfChange,
} from '../../edits/changes/diff-parts.js';
import { isEditOperation } from '../../replies/operations/index.js';
import { afterReasoning } from '../../replies/text/reasoning.js';
import { oncePer } from '../../edits/once-per.js';
import { type Translate, isStringKey } from '../../i18n/index.js';
import type { Warning } from '../../protocol/types.js';
import { describe } from '../../review/queue/entry.js';
import { changeView } from '../shared/change-view.js';
import { paragraphView, paragraphsOf } from '../shared/diff-view.js';
import { icon } from '../shared/icons.js';
import { warningNotes } from '../shared/panel-parts.js';
import { button } from '../shared/parts.js';

interface Outcome {
  diff: DiffPart[];
  text: string;
  warnings: Warning[];
  reasons: string[];
}

const MOST_NOTES = 4;

const outcomeOf = oncePer(({ steps, passages, body, response }: Proposal): Outcome => {
  const main = steps.find(({ operation }) => /^(preview|replace|insert)-/.test(operation.type));
  const changes = main?.changes ?? [];
  const diff = passages.length
    ? diffOfPassages(passages, changes)
    : changes.flatMap((change) => diffOfChange(change, true));
  const isAddition = main?.operation.type === 'insert-below';
  const all = steps.flatMap((step) => step.changes);
  return {
    diff,
    text: !main
      ? (response.message ?? response.result ?? '')
      : isAddition
        ? blocksText(
            body?.asBlocks() ?? changes.flatMap(effectsOf).flatMap(({ adds }) => adds?.blocks ?? []),
            true,
          )
        : sideOf(diff, 'after'),
    warnings: all.flatMap((change) => describe(change).warnings),
    reasons: [
      response.reason,
      ...steps.map(({ operation }) => operation.reason),
      ...all.map(({ reason }) => reason),
    ].filter((reason): reason is string => typeof reason === 'string' && reason !== ''),
  };
});

/** The result as plain text. A part that is not finished contributes the text that has streamed in so far. */
export function resultText({ parts }: Job): string {
  const texts = parts.map(({ proposal, streamed }) =>
    proposal ? outcomeOf(proposal).text : afterReasoning(streamed, ''),
  );
  return texts.filter(Boolean).join('\n\n');
}

/** Shows the changed paragraphs as a diff, with an ellipsis for each run of unchanged paragraphs. */
export function changesView(t: Translate, proposals: Proposal[]) {
  const changes = stepsOf(proposals)
    .flatMap((step) => step.changes)
    .filter(({ edits }) => edits.length);
  // A diff of the text cannot show moves or table changes, so each change is then described separately.
  if (changes.some((change) => summariesOfChange(change).length))
    return changes.map((change) => html`<div class="change">${changeView(t, change)}</div>`);
  const paragraphs = proposals.flatMap((proposal) => paragraphsOf(outcomeOf(proposal).diff));
  const differs = (parts?: DiffPart[]) => parts?.some(({ type }) => type !== 'same');
  if (!paragraphs.some(differs)) return html`<p class="muted">${t('noChanges')}</p>`;
  return paragraphs.map((parts, at) => {
    if (differs(parts)) return paragraphView(parts);
    return !at || differs(paragraphs[at - 1]) ? html`<p class="gap" aria-hidden="true">⋯</p>` : nothing;
  });
}

export function reasonsView(t: Translate, proposals: Proposal[]) {
  const reasons = [...new Set(proposals.flatMap((proposal) => outcomeOf(proposal).reasons))];
  const warnings = proposals.flatMap((proposal) => outcomeOf(proposal).warnings);
  const more = (count: number) =>
    count > MOST_NOTES ? html`<p class="muted">${t('more', { count: count - MOST_NOTES })}</p>` : nothing;
  return html`${warningNotes(t, warnings.slice(0, MOST_NOTES))}${more(warnings.length)}
  ${
    reasons.length
      ? html`<section>
          <h3>${t('why')}</h3>
          ${reasons.slice(0, MOST_NOTES).map((reason) => html`<p class="muted" dir="auto">${reason}</p>`)}
          ${more(reasons.length)}
        </section>`
      : nothing
  }`;
}

export function planView(t: Translate, ask: AskSession, isReadOnly: boolean) {
  const { steps } = ask;
  if (
    !ask.proposals.some(({ response }) => response.operations?.some(({ type }) => !isEditOperation(type))) &&
    !steps.some(({ isCustom }) => isCustom)
  )
    return nothing;
  const rows = steps.map((step) => {
    const { operation, isDone } = step;
    const key = `operation.${operation.type}`;
    const detail = operation.text ?? operation.message;
    return html`<li class="row">
      <span class="step">${isStringKey(key) ? t(key) : operation.type}</span>
      <span class="muted grow clip" dir="auto">${typeof detail === 'string' ? detail : ''}</span>
      ${
        isDone
          ? html`<span class="row done">${icon('check')}${t('stepDone')}</span>`
          : button(t('runStep'), () => ask.apply([step]), { disabled: isReadOnly })
      }
    </li>`;
  });
  return html`<section>
    <div class="row">
      <h3 class="grow">${t('plan')}</h3>
      ${button(t('runAll'), () => ask.apply(), { kind: 'quiet', disabled: isReadOnly || !ask.canDeliver })}
    </div>
    <ol class="plan">
      ${rows}
    </ol>
  </section>`;
}
