import type { Change } from '../edits/changes/change.js';
import { insertBelow } from '../replies/changes/block-changes.js';
import { atOnce } from '../edits/work.js';
import { type RteError, asRteError } from '../protocol/errors.js';
import { modeOfAction } from '../protocol/modes/index.js';
import { Observable } from '../protocol/observable.js';
import type { Action, AiResponse, Scope, Usage } from '../protocol/types.js';
import type { QueueEntry } from '../review/queue/entry.js';
import type { Bookmark } from './host.js';
import type { Registry } from './registry.js';
import { type DeliveryContext, deliver, stepFor, stepsOf } from './replies/delivery.js';
import type { Proposal, Step } from './replies/proposal.js';
import type { AskOptions } from './requests/fields.js';
import type { Job, JobPart } from './requests/job.js';

export interface AskForm {
  /** Empty until a mode is picked. */
  mode: string;
  /** The scope that the writer has picked. Until they pick one, the scope follows the selection. */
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
  /** An error that is not the model's: the request could not start, or a step of its plan failed. */
  error: RteError | undefined;
  #isDelivering = false;
  /**
   * For each part whose result the writer has edited: `planning` resolves once their latest edit has been turned into
   * changes, and `error` is set if that failed.
   */
  readonly #edits = new Map<JobPart, { planning: Promise<void>; error?: RteError }>();

  constructor(private readonly needs: AskNeeds) {
    super();
  }

  /**
   * The mode that a request would use. If the writer has picked none, it is `rewrite` when they have typed an
   * instruction and the dialog offers that mode, and otherwise the dialog's first mode.
   */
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

  /** The words that the current request is about, if it is about a selection. */
  get words(): Bookmark | undefined {
    return this.job?.isOver ? undefined : this.job?.words;
  }

  get isEdited(): boolean {
    return this.#edits.size > 0;
  }

  /** Why the edited result cannot be used, such as that nothing is left of it. */
  get editError(): RteError | undefined {
    return [...this.#edits.values()].find(({ error }) => error)?.error;
  }

  /** Whether an edited result is waiting from before the dialog closed, and the writer has selected no other words. */
  get canResume(): boolean {
    if (!this.isEdited || this.job!.isOver) return false;
    return !!this.words?.isSelected || !this.needs.context().reader.hasSelection;
  }

  get needsLanguage(): boolean {
    const action = this.needs.registry.find(this.mode);
    return !!action && !!modeOfAction(action)?.translates;
  }

  /**
   * The usable results. A reply that broke off gives none, and a text sent in parts gives one for each finished part.
   */
  get proposals(): Proposal[] {
    return !this.job || this.job.isBusy || this.job.isOver ? [] : this.job.proposals;
  }

  get steps(): Step[] {
    return stepsOf(this.proposals);
  }

  get canDeliver(): boolean {
    return (
      !this.#isDelivering &&
      !this.editError &&
      this.steps.some(
        (step) => !step.isDone && (step.changes.length || step.operation.text === undefined || step.isCustom),
      )
    );
  }

  update(fields: Partial<AskForm>): void {
    this.form = { ...this.form, ...fields };
    this.notify();
  }

  /** Drops the result. The form keeps its values for the next request. */
  reset(): void {
    this.adopt(undefined);
  }

  /** Drops the result, even an edited one, and closes the dialog. */
  discard(): void {
    this.needs.close();
    this.reset();
  }

  adopt(job: Job | undefined): void {
    this.job?.end();
    this.#edits.clear();
    [this.job, this.error] = [job, undefined];
    job?.subscribe(() => this.notify());
    this.notify();
  }

  /**
   * Starts a request about the selection. With nothing selected, the words of the previous request are used, if it had
   * any.
   */
  async ask(): Promise<void> {
    await this.#guard(async () => {
      const { hasSelection } = this.needs.context().reader;
      const words = hasSelection ? undefined : this.words;
      await this.#start(hasSelection || words ? this.scope : 'document', words);
    });
  }

  /** Shows an existing response as the result for the selection, without asking the model. */
  async show(action: Action, response: AiResponse): Promise<void> {
    await this.#guard(async () => {
      this.update({ scope: 'selection' });
      this.adopt(this.needs.newJob(action, { scope: 'selection' }));
      await this.job!.answerWith(response);
    });
  }

  /** Retries the parts that failed. If no part failed, or all did, asks again about the same words. */
  async retry(): Promise<void> {
    const { job } = this;
    if (job?.error && !job.isOver && job.count('done')) await this.#guard(() => this.#run(job));
    else if (!job || job.isOver) await this.ask();
    else await this.#guard(() => this.#start(job.captured.scope, job.words));
  }

  /** Replaces the result of one part with the writer's edit of it. */
  edit(part: JobPart, response: AiResponse): void {
    const isLatest = () => this.#edits.get(part) === edit;
    const edit: { planning: Promise<void>; error?: RteError } = {
      error: this.#edits.get(part)?.error,
      planning: this.job!.planEdited(part, response)
        .then((proposal) => {
          edit.error = undefined;
          if (isLatest()) part.proposal = proposal;
        })
        .catch(
          (thrown) =>
            void (edit.error = asRteError(thrown, 'operation-failed', 'The edit could not be used')),
        )
        .finally(() => this.notify()),
    };
    this.#edits.set(part, edit);
  }

  apply(steps?: Step[]): Promise<QueueEntry[]> {
    return this.#deliver(() => steps ?? this.steps, true);
  }

  sendToReview(): Promise<QueueEntry[]> {
    return this.#deliver(() => this.steps.filter((step) => !step.isCustom), false);
  }

  replace(): Promise<QueueEntry[]> {
    return this.#deliverInstead(({ body }) => (body ? atOnce(body.asChanges()) : []));
  }

  insertBelow(): Promise<QueueEntry[]> {
    const blocks = () => this.proposals.flatMap(({ body }) => body?.asBlocks() ?? []);
    return this.#deliverInstead((proposal) =>
      proposal === this.proposals.at(-1)
        ? insertBelow(blocks(), proposal.captured.passages, proposal.captured)
        : [],
    );
  }

  async #start(scope: Scope, words: Bookmark | undefined): Promise<void> {
    const { prompt, language } = this.form;
    const options = { prompt: prompt.trim(), language: this.needsLanguage ? language.trim() : '', scope };
    const newJob = () => this.needs.newJob(this.needs.registry.action(this.mode), options);
    this.adopt(words ? words.whileSelected(newJob) : newJob());
    await this.#run(this.job!);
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
      const { job } = this;
      if (this.isEdited) await Promise.all(Array.from(this.#edits.values(), ({ planning }) => planning));
      if (!job || job !== this.job || this.editError) return;
      const context = this.needs.context();
      const [steps, moveCaret] = [stepsToRun(), context.selection.beforeEdits()];
      entries = await deliver(context, steps, accepts ? context.writer.newUndoStep() : undefined);
      this.needs.delivered(entries, job.usage);
      const onlyAdds =
        !job.captured.passages.length || steps.every(({ operation }) => operation.type === 'insert-below');
      moveCaret(job.words ?? (onlyAdds ? 'edits' : 'edits-in-view'));
      // The dialog stays open for failed parts, which can be retried, and for the rest of a plan.
      if (!isFinal && (job.error || this.steps.some((step) => !step.isDone))) return;
      const first = entries.find(({ suggestion }) => suggestion.status === 'pending');
      if (first && !accepts) this.needs.reveal(first.suggestion.id);
      // Revealing a suggestion has put the caret before it, so the caret is moved to after the request's words again.
      if (job.words && !accepts) moveCaret(job.words);
      this.update({ prompt: '' });
      this.discard();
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
