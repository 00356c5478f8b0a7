import type { Change } from '../edits/changes/change.js';
import { insertBelow } from '../replies/changes/block-changes.js';
import { atOnce } from '../edits/work.js';
import { type RteError, asRteError } from '../protocol/errors.js';
import { modeOfAction } from '../protocol/modes/index.js';
import { Observable } from '../protocol/observable.js';
import type { Action, AiResponse, Scope, Usage } from '../protocol/types.js';
import type { QueueEntry } from '../review/queue/entry.js';
import type { Registry } from './registry.js';
import { type DeliveryContext, deliver, stepFor, stepsOf } from './replies/delivery.js';
import type { Proposal, Step } from './replies/proposal.js';
import type { AskOptions } from './requests/fields.js';
import type { Job } from './requests/job.js';

export interface AskForm {
  /** Empty until a mode is picked. */
  mode: string;
  /** Absent until the writer switches: then the selection decides. */
  scope?: Scope;
  prompt: string;
  language: string;
}

export interface AskNeeds {
  registry: Registry;
  context(): DeliveryContext;
  newJob(action: Action, options: AskOptions): Job;
  delivered(entries: QueueEntry[], usage: Usage | undefined): void;
  /** Takes the writer to a suggestion in the text. */
  reveal(id: string): void;
  close(): void;
}

/** The state of the Ask AI dialog: what the writer has filled in, and the result that waits for a decision. */
export class AskSession extends Observable {
  form: AskForm = { mode: '', prompt: '', language: '' };
  job: Job | undefined;
  /** A failure outside the request: it could not start, or a step of its plan failed. */
  error: RteError | undefined;
  #isDelivering = false;

  constructor(private readonly needs: AskNeeds) {
    super();
  }

  /** An instruction with no mode picked asks for a rewrite. */
  get mode(): string {
    const ids = this.needs.registry.modes.map(({ id }) => id);
    return (
      this.form.mode ||
      (this.form.prompt.trim() && ids.includes('rewrite') ? 'rewrite' : (ids[0] ?? 'rewrite'))
    );
  }

  /** The scope to use if some text is selected. */
  get scope(): Scope {
    return (
      this.form.scope ??
      (this.needs.registry.find(this.mode)?.target === 'document' ? 'document' : 'selection')
    );
  }

  get needsLanguage(): boolean {
    const action = this.needs.registry.find(this.mode);
    return !!action && !!modeOfAction(action)?.translates;
  }

  /** Only a reply that is whole can be used. Of a split text, the parts that came back can. */
  get proposals(): Proposal[] {
    return !this.job || this.job.isBusy || this.job.isOver ? [] : this.job.proposals;
  }

  get steps(): Step[] {
    return stepsOf(this.proposals);
  }

  get canDeliver(): boolean {
    return (
      !this.#isDelivering &&
      this.steps.some(
        (step) => !step.isDone && (step.changes.length || step.operation.text === undefined || step.isCustom),
      )
    );
  }

  update(fields: Partial<AskForm>): void {
    this.form = { ...this.form, ...fields };
    this.notify();
  }

  /** Drops the result. What was typed stays for the next time. */
  reset(): void {
    this.adopt(undefined);
  }

  adopt(job: Job | undefined): void {
    this.job?.end();
    [this.job, this.error] = [job, undefined];
    job?.subscribe(() => this.notify());
    this.notify();
  }

  async ask(): Promise<void> {
    const { prompt, language } = this.form;
    await this.#guard(async () => {
      this.reset();
      const scope = this.needs.context().reader.hasSelection ? this.scope : 'document';
      const options = { prompt: prompt.trim(), language: this.needsLanguage ? language.trim() : '', scope };
      this.adopt(this.needs.newJob(this.needs.registry.action(this.mode), options));
      await this.#run(this.job!);
    });
  }

  /** Shows a response that is already known, as one for the selection. */
  async show(action: Action, response: AiResponse): Promise<void> {
    await this.#guard(async () => {
      this.update({ scope: 'selection' });
      this.adopt(this.needs.newJob(action, { scope: 'selection' }));
      await this.job!.answerWith(response);
    });
  }

  /** Asks again for the parts that failed, or for everything if none came back. */
  async retry(): Promise<void> {
    const { job } = this;
    if (job?.error && !job.isOver && job.count('done')) await this.#guard(() => this.#run(job));
    else await this.ask();
  }

  apply(steps = this.steps): Promise<QueueEntry[]> {
    return this.#deliver(() => steps, true);
  }

  sendToReview(): Promise<QueueEntry[]> {
    return this.#deliver(() => this.steps.filter((step) => !step.isCustom), false);
  }

  replace(): Promise<QueueEntry[]> {
    return this.#deliverInstead(({ body }) => (body ? atOnce(body.asChanges()) : []));
  }

  insertBelow(): Promise<QueueEntry[]> {
    const blocks = () => this.proposals.flatMap(({ body }) => body?.asBlocks() ?? []);
    const last = this.proposals.at(-1);
    return this.#deliverInstead((proposal) =>
      proposal === last ? insertBelow(blocks(), last.captured.passages, last.captured) : [],
    );
  }

  async #run(job: Job): Promise<void> {
    this.error = undefined;
    await job.run();
    const appliesItself =
      job === this.job && !job.error && job.proposals.every(({ response }) => response.autoRun);
    if (appliesItself && !this.needs.context().writer.isReadOnly) await this.apply();
  }

  #deliverInstead(changesOf: (proposal: Proposal) => Change[]): Promise<QueueEntry[]> {
    return this.#deliver(
      () => this.proposals.map((proposal) => stepFor(proposal, changesOf(proposal))),
      true,
      true,
    );
  }

  async #deliver(stepsToRun: () => Step[], accepts: boolean, isFinal = false): Promise<QueueEntry[]> {
    if (this.#isDelivering) return [];
    let entries: QueueEntry[] = [];
    this.#isDelivering = true;
    await this.#guard(async () => {
      const context = this.needs.context();
      entries = await deliver(context, stepsToRun(), accepts ? context.writer.newUndoStep() : undefined);
      this.needs.delivered(entries, this.job?.usage);
      // Parts that failed are still to be asked for.
      if (!isFinal && (this.job?.error || this.steps.some((step) => !step.isDone))) return;
      this.update({ prompt: '' });
      this.needs.close();
      const first = entries.find(({ suggestion }) => suggestion.status === 'pending');
      if (first && !accepts) this.needs.reveal(first.suggestion.id);
    });
    this.#isDelivering = false;
    this.notify();
    return entries;
  }

  async #guard(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (thrown) {
      this.error = asRteError(thrown, 'operation-failed', 'The reply could not be carried out');
    }
    this.notify();
  }
}
