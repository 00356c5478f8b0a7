import type { UndoStep } from '../edits/open-document.js';
import { isEditOperation } from '../replies/operations/index.js';
import { nextTask } from '../edits/work.js';
import { modeOf } from '../protocol/modes/index.js';
import type { QueueEntry } from '../review/queue/entry.js';
import { type Notice, noticeOf } from '../review/status.js';
import { type DeliveryContext, deliver, stepsOf } from './replies/delivery.js';
import type { Proposal, Step } from './replies/proposal.js';
import type { Job } from './requests/job.js';

/** A plan with custom operations may change the document directly, so a person must confirm it first. */
function needsConsent({ steps, response }: Proposal): boolean {
  return !response.autoRun && steps.some((step) => step.isCustom);
}

/**
 * Proofreading without an instruction looks for mistakes, and finds the same ones each time. Any other mode, and any
 * instruction, asks for new wording, and is answered even if the writer has rejected that wording before.
 */
function isFromCheck({ captured: { fields } }: Proposal): boolean {
  return modeOf(fields.mode)?.changes === 'little' && !fields.prompt.trim();
}

/** As many suggestions as can be queued, anchored and stored without holding up a keystroke. */
const MOST_AT_ONCE = 80;

/**
 * Splits a step into portions of even size. A leftover portion with a single change would be mistaken for a change
 * that replaces the whole document.
 */
function portionsOf(step: Step): Step[] {
  const count = Math.ceil(step.changes.length / MOST_AT_ONCE);
  if (count < 2) return [step];
  const edge = (nth: number) => Math.round((nth * step.changes.length) / count);
  return Array.from({ length: count }, (_, nth) => ({
    ...step,
    changes: step.changes.slice(edge(nth), edge(nth + 1)),
  }));
}

/** Runs a job without the dialog, and queues its suggestions as each part of the text is answered. */
export class QuickRun {
  readonly entries = new Set<QueueEntry>();
  /** How many fixes were left out because the writer had already rejected them. */
  #rejectedBefore = 0;

  constructor(
    readonly job: Job,
    private readonly context: DeliveryContext,
  ) {
    job.onProposal = (proposal) =>
      needsConsent(proposal) || proposal.response.autoRun ? undefined : this.#queue(proposal);
  }

  /** Whether a plan is waiting to be run from the dialog. */
  get isWaiting(): boolean {
    return this.job.proposals.some(
      (proposal) => needsConsent(proposal) && proposal.steps.some((step) => !step.isDone),
    );
  }

  /** What the status bar says once the run is over. */
  get notice(): Notice | undefined {
    if (this.message) return { type: 'message', text: this.message };
    const leftOut: Notice | undefined = this.#rejectedBefore
      ? { type: 'rejectedBefore', count: this.#rejectedBefore }
      : undefined;
    return noticeOf([...this.entries]) ?? leftOut ?? (this.#foundNothing ? { type: 'noChanges' } : undefined);
  }

  get #foundNothing(): boolean {
    return (
      !this.entries.size &&
      this.job.proposals.every(
        ({ response }) => !response.operations?.some(({ type, text }) => !text && !isEditOperation(type)),
      )
    );
  }

  /** What a reply said without proposing anything. */
  get message(): string {
    return (
      this.job.proposals.find(({ response, steps }) => response.message && !steps.length)?.response.message ??
      ''
    );
  }

  /**
   * Applies the replies that have `autoRun`, once the last part is answered. Applying them earlier would put the
   * writer's typing inside their undo step.
   */
  async finish(): Promise<void> {
    const { writer } = this.context;
    const automatic = this.job.proposals.filter(({ response }) => response.autoRun);
    if (this.job.isOver || !automatic.length) return;
    const undoStep = writer.isReadOnly || this.job.error ? undefined : writer.newUndoStep();
    await this.#deliver(
      stepsOf(automatic).filter((step) => undoStep ?? !step.isCustom),
      undoStep,
    );
  }

  async #queue(proposal: Proposal): Promise<void> {
    const steps = stepsOf([proposal]);
    if (steps.every((step) => step.changes.length <= MOST_AT_ONCE)) return this.#deliver(steps);
    for (const step of steps) {
      for (const portion of portionsOf(step)) {
        await nextTask();
        if (this.job.isOver) return;
        await this.#deliver([portion]);
      }
      step.isDone = true;
    }
  }

  async #deliver(steps: Step[], undoStep?: UndoStep): Promise<void> {
    const proposed = steps.flatMap(({ isDone, changes }) => (isDone ? [] : changes)).length;
    const isCheck = this.context.isCheck ?? steps.every(({ proposal }) => isFromCheck(proposal));
    const entries = await deliver({ ...this.context, isCheck }, steps, undoStep);
    for (const entry of entries) this.entries.add(entry);
    if (isCheck) this.#rejectedBefore += proposed - entries.length;
  }
}
