import type { Change } from '../../edits/changes/change.js';
import type { UndoStep } from '../../edits/document/tracked-range.js';
import { place } from '../../edits/changes/fit.js';
import { asRteError } from '../../protocol/errors.js';
import type { Operation } from '../../protocol/types.js';
import type { QueueEntry } from '../../review/queue/entry.js';
import type { SuggestionQueue } from '../../review/queue/queue.js';
import type { JobContext } from '../requests/job.js';
import type { Proposal, Step } from './proposal.js';

export interface DeliveryContext extends JobContext {
  queue: SuggestionQueue;
  /** Carries out `open-chat-panel` and `open-review-panel`. */
  openPanelFor(operation: Operation): void;
}

export interface Errand {
  proposal: Proposal;
  step: Step;
}

const escape = (text: string) => String(text).replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);

export function errandsOf(proposals: Proposal[]): Errand[] {
  return proposals.flatMap((proposal) => proposal.steps.map((step) => ({ proposal, step })));
}

/** Changes that were not among a proposal's steps, such as its text inserted instead of applied. */
export function errandFor(proposal: Proposal, changes: Change[]): Errand {
  const type = changes.every(({ spans }) => spans[0]!.loose) ? 'insert-below' : 'preview-suggestion';
  return {
    proposal,
    step: { operation: { type }, changes, isCustom: false, isDone: false },
  };
}

function replacesDocument({ step: { operation }, proposal }: Errand): boolean {
  const rewrites = operation.type === 'preview-suggestion' || operation.type === 'replace-selection';
  return operation.type === 'replace-document' || (rewrites && proposal.captured.fields.scope === 'document');
}

function enqueue(queue: SuggestionQueue, errand: Errand): QueueEntry[] {
  const {
    proposal: { response, captured },
    step,
  } = errand;
  const { operation, changes } = step;
  const entries = queue.add(
    changes.map((change) => track(change, captured.capture)),
    {
      actionId: captured.fields.actionId,
      reason: typeof operation.reason === 'string' ? operation.reason : response.reason,
      comment: operation.type === 'add-comment' ? operation.text : undefined,
      demo: response.demo === true,
      isTranslation: captured.fields.mode === 'translate',
    },
  );
  if (entries.length === 1 && replacesDocument(errand)) entries[0]!.isWholeDocument = true;
  return entries;
}

async function runHandler(
  { host, live, registry }: DeliveryContext,
  operation: Operation,
  undoStep?: UndoStep,
) {
  let outcome: unknown;
  let failure: { thrown: unknown } | undefined;
  // An exception must not pass through the editor's change block, where it would count as a crash.
  live.transact(undoStep ?? live.newUndoStep(), () => {
    try {
      outcome = registry.handlerFor(operation.type)!(operation, { editor: host.element, escape });
    } catch (thrown) {
      failure = { thrown };
    }
  });
  try {
    if (failure) throw failure.thrown;
    await outcome;
  } catch (thrown) {
    throw asRteError(thrown, 'operation-failed', `The operation "${operation.type}" failed`);
  }
}

/** The errands up to the next one that is the page's own. */
function leadingBuiltIns(errands: Errand[]): Errand[] {
  const end = errands.findIndex(({ step }) => step.isCustom);
  return errands.splice(0, end < 0 ? errands.length : end);
}

/**
 * Carries out steps in order, and returns their suggestions. With `undoStep`, edits are also accepted, as part of it.
 * Otherwise they are only queued.
 */
export async function deliver(
  context: DeliveryContext,
  errands: Errand[],
  undoStep?: UndoStep,
): Promise<QueueEntry[]> {
  const { queue } = context;
  const entries: QueueEntry[] = [];
  for (const rest = errands.filter(({ step }) => !step.isDone); rest.length;) {
    const builtIns = leadingBuiltIns(rest);
    queue.batch(() => {
      const queued = builtIns.flatMap((errand) => enqueue(queue, errand));
      for (const { step } of builtIns) step.isDone = true;
      entries.push(...queued);
      const edits = [...new Set(queued)].filter(({ suggestion }) => suggestion.kind === 'edit');
      const occasion = builtIns.some(replacesDocument) ? 'replace-document' : undefined;
      if (undoStep) queue.accept(edits, { step: undoStep, occasion });
    });
    for (const { step } of builtIns)
      if (step.operation.type.startsWith('open-')) context.openPanelFor(step.operation);

    const custom = rest.shift()?.step;
    if (!custom) break;
    await runHandler(context, custom.operation, undoStep);
    custom.isDone = true;
  }
  return entries;
}
