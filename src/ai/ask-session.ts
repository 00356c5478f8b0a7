import type { Change } from '../edits/changes/change.js';
import { atOnce } from '../edits/work.js';
import { type RteError, asRteError } from '../protocol/errors.js';
import { Observable } from '../protocol/observable.js';
import type { Scope } from '../protocol/types.js';
import { noticeOf } from './activity.js';
import { type QueueEntry, liveChangeOf } from '../review/queue/entry.js';
import { type Errand, deliver, errandFor, errandsOf } from './replies/delivery.js';
import { type Proposal, insertBelow, replaceWith } from './replies/proposal.js';
import type { Job } from './requests/job.js';
import type { Toolkit } from './assistant.js';

export interface AskForm {
  /** Empty until a mode is picked. */
  mode: string;
  /** Absent until the writer switches: then the selection decides. */
  scope?: Scope;
  prompt: string;
  language: string;
}

/** The state of the Ask AI dialog: what the writer has filled in, and the result that waits for a decision. */
export class AskSession extends Observable {
  form: AskForm = { mode: '', prompt: '', language: '' };
  job: Job | undefined;
  /** A failure outside the request: it could not start, or a step of its plan failed. */
  error: RteError | undefined;
  #isDelivering = false;

  constructor(private readonly toolkit: Toolkit) {
    super();
  }

  /** An instruction with no mode picked asks for a rewrite. */
  get mode(): string {
    const ids = this.toolkit.registry.modes.map(({ id }) => id);
    return (
      this.form.mode ||
      (this.form.prompt.trim() && ids.includes('rewrite') ? 'rewrite' : (ids[0] ?? 'rewrite'))
    );
  }

  /** The scope to use if some text is selected. */
  get scope(): Scope {
    return (
      this.form.scope ??
      (this.toolkit.registry.find(this.mode)?.target === 'document' ? 'document' : 'selection')
    );
  }

  get needsLanguage(): boolean {
    const action = this.toolkit.registry.find(this.mode);
    return (action?.resolverMode ?? action?.id) === 'translate';
  }

  /** Only a reply that is whole can be used. Of a split text, the parts that came back can. */
  get proposals(): Proposal[] {
    return !this.job || this.job.isBusy || this.job.isOver ? [] : this.job.proposals;
  }

  get errands(): Errand[] {
    return errandsOf(this.proposals);
  }

  get canDeliver(): boolean {
    return (
      !this.#isDelivering &&
      this.errands.some(
        ({ step }) =>
          !step.isDone && (step.changes.length || step.operation.text === undefined || step.isCustom),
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
    const scope = this.toolkit.live?.hasSelection ? this.scope : 'document';
    const options = { prompt: prompt.trim(), language: this.needsLanguage ? language.trim() : '', scope };
    await this.#guard(async () => {
      this.reset();
      this.adopt(this.toolkit.newJob(this.toolkit.registry.action(this.mode), options));
      await this.#run(this.job!);
    });
  }

  /** Shows a pending edit here, on its own words, so that it can be asked for anew. */
  async reconsider(entry: QueueEntry): Promise<void> {
    const { toolkit } = this;
    const { actionId, text, reason, demo } = entry.suggestion;
    const action = toolkit.registry.find(actionId) ?? toolkit.registry.action('rewrite');
    await this.#guard(async () => {
      toolkit.context.live.select(liveChangeOf(entry)!.ranges);
      toolkit.openDialog(action.id);
      this.update({ scope: 'selection' });
      this.adopt(toolkit.newJob(action, { scope: 'selection' }));
      await this.job!.answerWith({ result: text, format: 'text', target: 'selection', reason, demo });
    });
  }

  /** Queues the changes, and goes on about them in the chat. */
  async sendToChat(): Promise<void> {
    this.toolkit.discuss(await this.sendToReview());
  }

  /** Asks again for the parts that failed, or for everything if none came back. */
  async retry(): Promise<void> {
    const { job } = this;
    if (job?.error && !job.isOver && job.count('done')) await this.#guard(() => this.#run(job));
    else await this.ask();
  }

  apply(errands = this.errands): Promise<QueueEntry[]> {
    return this.#deliver(() => errands, true);
  }

  sendToReview(): Promise<QueueEntry[]> {
    return this.#deliver(() => this.errands.filter(({ step }) => !step.isCustom), false);
  }

  replace(): Promise<QueueEntry[]> {
    return this.#deliverInstead(({ body, passages, captured }) =>
      body ? atOnce(replaceWith(body, passages, captured)) : [],
    );
  }

  insertBelow(): Promise<QueueEntry[]> {
    const bodies = this.proposals.flatMap(({ body }) => body ?? []);
    const whole = { asBlocks: () => bodies.flatMap((body) => body.asBlocks()) };
    const last = this.proposals.at(-1);
    return this.#deliverInstead((proposal) =>
      proposal === last ? insertBelow(whole, last.captured.passages, last.captured) : [],
    );
  }

  async #run(job: Job): Promise<void> {
    this.error = undefined;
    await job.run();
    const appliesItself =
      job === this.job && !job.error && job.proposals.every(({ response }) => response.autoRun);
    if (appliesItself && !this.toolkit.context.live.isReadOnly) await this.apply();
  }

  #deliverInstead(changesOf: (proposal: Proposal) => Change[]): Promise<QueueEntry[]> {
    return this.#deliver(
      () => this.proposals.map((proposal) => errandFor(proposal, changesOf(proposal))),
      true,
      true,
    );
  }

  async #deliver(errandsToRun: () => Errand[], accepts: boolean, isFinal = false): Promise<QueueEntry[]> {
    if (this.#isDelivering) return [];
    let entries: QueueEntry[] = [];
    this.#isDelivering = true;
    await this.#guard(async () => {
      const { context, activity, panels } = this.toolkit;
      entries = await deliver(context, errandsToRun(), accepts ? context.live.newUndoStep() : undefined);
      activity.usage = this.job?.usage;
      activity.tell(noticeOf(entries));
      // Parts that failed are still to be asked for.
      if (!isFinal && (this.job?.error || this.errands.some(({ step }) => !step.isDone))) return;
      this.update({ prompt: '' });
      panels.set('dialog', false);
      const first = entries.find(({ suggestion }) => suggestion.status === 'pending');
      if (first && !accepts) context.live.reveal(first.suggestion.id, true);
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
