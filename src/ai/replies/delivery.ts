import { type Change, track } from '../../edits/changes/change.js';
import type { DocumentWriter, UndoStep } from '../../edits/open-document.js';
import { asRteError } from '../../protocol/errors.js';
import type { Operation } from '../../protocol/types.js';
import type { QueueEntry } from '../../review/queue/entry.js';
import type { SuggestionQueue } from '../../review/queue/queue.js';
import { answeredBy } from '../requests/comments.js';
import type { RequestContext } from '../requests/context.js';
import type { Proposal, Step } from './proposal.js';

export interface DeliveryContext extends RequestContext {
  writer: DocumentWriter;
  queue: SuggestionQueue;
  /** Whether the replies come from a check, whose fixes are not offered twice. See `Origin.isCheck`. */
  isCheck?: boolean;
  /** Carries out `open-chat-panel` and `open-review-panel`. */
  openPanelFor(operation: Operation): void;
}

const escape = (text: string) => String(text).replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);

export const stepsOf = (proposals: Proposal[]): Step[] => proposals.flatMap(({ steps }) => steps);

/**
 * Makes a step for changes that the proposal did not plan, for example when its text is inserted instead of applied.
 */
export function stepFor(proposal: Proposal, changes: Change[]): Step {
  const type = changes.every(({ spans }) => spans[0]!.loose) ? 'insert-below' : 'preview-suggestion';
  return { proposal, operation: { type }, changes, isCustom: false, isDone: false };
}

function replacesDocument({ operation, proposal }: Step): boolean {
  const rewrites = operation.type === 'preview-suggestion' || operation.type === 'replace-selection';
  return operation.type === 'replace-document' || (rewrites && proposal.captured.fields.scope === 'document');
}

function enqueue({ queue, isCheck }: DeliveryContext, step: Step): QueueEntry[] {
  const { operation, changes } = step;
  const { response, captured } = step.proposal;
  const origin = {
    actionId: captured.fields.actionId,
    reason: typeof operation.reason === 'string' ? operation.reason : response.reason,
    comment: operation.type === 'add-comment' ? operation.text : undefined,
    demo: response.demo === true,
    isCheck,
  };
  const live = changes.map((change) => track(change, captured.capture));
  const { comments } = captured;
  const entries = comments
    ? live.flatMap((each) => queue.add([each], { ...origin, answers: answeredBy(each.change, comments) }))
    : queue.add(live, origin);
  if (changes.length === 1 && entries[0] && !comments && replacesDocument(step))
    entries[0].isWholeDocument = true;
  return entries;
}

async function runHandler(
  { host, writer, registry }: DeliveryContext,
  operation: Operation,
  undoStep?: UndoStep,
) {
  let outcome: unknown;
  let failure: { thrown: unknown } | undefined;
  // An exception must not pass through the editor's change block, where it would count as a crash.
  writer.transact(undoStep ?? writer.newUndoStep(), () => {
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

/** Removes and returns the built-in steps that come before the next custom operation. */
function leadingBuiltIns(steps: Step[]): Step[] {
  const end = steps.findIndex((step) => step.isCustom);
  return steps.splice(0, end < 0 ? steps.length : end);
}

/**
 * Carries out steps in order, and returns their suggestions. With `undoStep`, the edits are also accepted as part of
 * that undo step, provided that the edit mode is `edit`. Otherwise they are only queued.
 */
export async function deliver(
  context: DeliveryContext,
  steps: Step[],
  undoStep?: UndoStep,
): Promise<QueueEntry[]> {
  const { queue } = context;
  const entries: QueueEntry[] = [];
  for (const rest = steps.filter((step) => !step.isDone); rest.length;) {
    const builtIns = leadingBuiltIns(rest);
    queue.batch(() => {
      const queued = builtIns.flatMap((step) => enqueue(context, step));
      for (const step of builtIns) step.isDone = true;
      entries.push(...queued);
      const edits = [...new Set(queued)].filter(({ suggestion }) => suggestion.kind === 'edit');
      const occasion = builtIns.some(replacesDocument) ? 'replace-document' : undefined;
      if (undoStep && queue.appliesEdits) queue.accept(edits, { step: undoStep, occasion });
    });
    for (const step of builtIns)
      if (step.operation.type.startsWith('open-')) context.openPanelFor(step.operation);

    const custom = rest.shift();
    if (!custom) break;
    await runHandler(context, custom.operation, undoStep);
    custom.isDone = true;
  }
  return entries;
}
