import type { UndoStep } from '../edits/live-document.js';
import type { Entry } from './queue/entry.js';
import { type DeliveryContext, deliver, errandsOf } from './replies/delivery.js';
import type { Proposal } from './replies/proposal.js';
import type { Job } from './requests/job.js';

/** A plan with steps of the page's own may change the document, so it needs a person's word first. */
function needsConsent({ steps, response }: Proposal): boolean {
  return !response.autoRun && steps.some((step) => step.isCustom);
}

/** A job with no dialog: its suggestions go into the text as each part returns. */
export class QuickRun {
  readonly entries = new Set<Entry>();

  constructor(
    readonly job: Job,
    private readonly context: DeliveryContext,
  ) {
    job.onProposal = (proposal) =>
      needsConsent(proposal) || proposal.response.autoRun ? undefined : this.#deliver([proposal]);
  }

  /** Whether a plan is waiting to be run from the dialog. */
  get isWaiting(): boolean {
    return this.job.proposals.some(
      (proposal) => needsConsent(proposal) && proposal.steps.some((step) => !step.isDone),
    );
  }

  get foundNothing(): boolean {
    return (
      !this.entries.size &&
      this.job.proposals.every(({ response }) => !response.operations?.some(({ text }) => !text))
    );
  }

  /** What a reply said without proposing anything. */
  get message(): string {
    return (
      this.job.proposals.find(({ response, steps }) => response.message && !steps.length)?.response.message ??
      ''
    );
  }

  /** Replies that apply themselves wait for the last part: typing in between must not end up inside their undo step. */
  async finish(): Promise<void> {
    const { live } = this.context;
    const automatic = this.job.proposals.filter(({ response }) => response.autoRun);
    if (this.job.isOver || !automatic.length) return;
    const undoStep = live.isReadOnly || this.job.error ? undefined : live.newUndoStep();
    await this.#deliver(automatic, undoStep);
  }

  async #deliver(proposals: Proposal[], undoStep?: UndoStep): Promise<void> {
    const errands = errandsOf(proposals).filter(({ step }) => undoStep ?? !step.isCustom);
    for (const entry of await deliver(this.context, errands, undoStep)) this.entries.add(entry);
  }
}
