import type { DocumentListener, LiveDocument } from '../edits/live-document.js';
import { RteError, asRteError } from '../protocol/errors.js';
import type { Action, Operation } from '../protocol/types.js';
import { Activity } from './activity.js';
import { AskSession } from './ask-session.js';
import type { Host } from './host.js';
import { Observable } from './observable.js';
import { Panels } from './panels.js';
import type { Entry } from './queue/entry.js';
import { Keeper } from './queue/keeper.js';
import { SuggestionQueue } from './queue/queue.js';
import { QuickRun } from './quick-run.js';
import { Registry } from './registry.js';
import type { DeliveryContext } from './replies/delivery.js';
import type { AskOptions } from './requests/fields.js';
import { Job } from './requests/job.js';

/** How long typing must pause before anchors are brought up to date. */
const SETTLE_DELAY = 600;

/** The AI side of one element. It outlives the editors that the element starts and stops. */
export class Toolkit extends Observable {
  readonly registry: Registry;
  readonly queue: SuggestionQueue;
  readonly panels: Panels;
  readonly activity: Activity;
  readonly ask = new AskSession(this);
  /** Absent without a persistence key. */
  keeper: Keeper | undefined;
  live: LiveDocument | undefined;
  /** The suggestion that the writer is on, in the text or in the drawer. */
  currentId: string | undefined;
  readonly #jobs = new Set<Job>();
  #wasReadOnly: boolean | undefined;
  #key: string | undefined;
  #settling: ReturnType<typeof setTimeout> | undefined;

  constructor(readonly host: Host) {
    super();
    this.registry = new Registry(host.element);
    this.queue = new SuggestionQueue(host);
    this.panels = new Panels(host);
    this.activity = new Activity(({ job }) => {
      this.ask.update({ mode: job.action.id });
      this.ask.adopt(job);
      this.panels.set('dialog', true, { focus: true });
    });
    for (const part of [this.queue, this.panels, this.activity, this.ask])
      part.subscribe(() => this.notify());
    this.queue.subscribe(() => this.#settleSoon());
    this.panels.subscribe(() => {
      const isOpen = this.panels.isOpen('dialog');
      this.live?.markSelection(isOpen);
      if (!isOpen && this.ask.job) this.ask.reset();
    });
  }

  get context(): DeliveryContext {
    const { host, live, registry, queue } = this;
    if (!live)
      throw new RteError('not-ready', 'The editor is not running. Wait for its "ready" promise first.');
    return { host, live, registry, queue, openPanelFor: (operation) => this.#openPanelFor(operation) };
  }

  /** Resolves once the stored queue is loaded, or has failed to. */
  connect(live: LiveDocument): Promise<void> {
    this.live = live;
    live.listen(this.#listenerFor(live));
    this.queue.attachTo(live);
    this.notify();
    return this.useKey();
  }

  disconnect(): void {
    this.#endJobs('The editor was stopped, so the request was too.');
    clearTimeout(this.#settling);
    this.queue.detach();
    this.keeper?.close();
    this.live = this.keeper = this.queue.keeper = undefined;
    this.notify();
  }

  /** Follows the persistence key. Another key is another document, with a queue of its own. */
  async useKey(): Promise<void> {
    const key = this.host.element.aiToolkitPersistenceKey;
    if (!this.live || (this.keeper?.key ?? '') === key) return;
    this.keeper?.close();
    this.keeper = this.queue.keeper = undefined;
    if (this.#key && this.#key !== key) {
      this.#endJobs('Another document was opened, so the request was stopped.');
      this.queue.remove(this.queue.entries());
    }
    this.#key = key;
    this.notify();
    if (!key) return;
    this.keeper = this.queue.keeper = new Keeper(key, this.queue, this.host);
    this.keeper.subscribe(() => this.notify());
    const loading = this.keeper.load();
    // What was suggested before the document had a key belongs to it too.
    if (this.queue.entries().length) this.keeper.changed(this.queue.entries());
    await loading.catch(() => {});
  }

  newJob(action: Action, options: AskOptions): Job {
    const job = new Job(this.context, action, options);
    this.#jobs.add(job);
    job.subscribe(() => job.isOver && this.#jobs.delete(job));
    return job;
  }

  async runQuickAction(id: string, options: AskOptions = {}): Promise<Entry[]> {
    const run = new QuickRun(this.newJob(this.registry.action(id), options), this.context);
    await this.activity.start(run);
    return [...run.entries];
  }

  /** Runs an action for the writer, who learns of a failure from the status bar. */
  choose(action: Action, options?: AskOptions): void {
    if ((action.resolverMode ?? action.id) === 'translate') return this.openDialog(action.id);
    this.runQuickAction(action.id, options).catch((error: RteError) => {
      const isShown = this.activity.runs.some(({ job }) => job.error === error);
      if (!isShown && error.code !== 'stopped') this.activity.tell({ type: 'error', error });
    });
  }

  openDialog(mode?: string, autoRun = false): void {
    if (mode !== undefined) this.registry.action(mode);
    if (!this.panels.isOpen('dialog')) this.ask.update({ mode: '', scope: undefined });
    if (mode !== undefined) this.ask.update({ mode });
    this.panels.set('dialog', true, { focus: true });
    if (autoRun) void this.ask.ask();
  }

  /** Accepts or rejects for the writer, who learns of a failure from the status bar. */
  decide(entries: Entry[], accepts: boolean): void {
    try {
      this.activity.tell(undefined);
      this.queue[accepts ? 'accept' : 'reject'](entries);
    } catch (thrown) {
      this.activity.tell({
        type: 'error',
        error: asRteError(thrown, 'operation-failed', 'It could not be applied'),
      });
    }
  }

  /** Tells the views if the document was locked or unlocked. */
  refreshLock(): void {
    if (this.live?.isReadOnly === this.#wasReadOnly) return;
    this.#wasReadOnly = this.live?.isReadOnly;
    this.notify();
  }

  visit(id: string | undefined): void {
    if (id === this.currentId) return;
    this.currentId = id;
    this.notify();
  }

  #openPanelFor({ type, message }: Operation): void {
    if (type === 'open-review-panel') return this.panels.set('review', true);
    if (typeof message === 'string') this.activity.tell({ type: 'message', text: message });
  }

  #endJobs(reason: string): void {
    for (const job of [...this.#jobs]) job.end(new RteError('document-replaced', reason));
  }

  #settleSoon(): void {
    clearTimeout(this.#settling);
    this.#settling = setTimeout(() => this.queue.settle(), SETTLE_DELAY);
  }

  #listenerFor(live: LiveDocument): DocumentListener {
    const { queue, activity } = this;
    return {
      edited: (isAffected) => {
        queue.edited(isAffected);
        this.#settleSoon();
      },
      reverting: (step) => queue.reverting(step),
      reverted: (step, isUndone) => {
        if (activity.notice) activity.tell(undefined);
        queue.reverted(step, isUndone);
      },
      replacing: () => queue.noteAnchors(),
      replaced: () => {
        this.#endJobs('The document was replaced, so the request was stopped.');
        activity.tell(undefined);
        queue.attachTo(live);
      },
      decided: (id, accepts) => this.decide([queue.find(id)!], accepts),
      visited: (id) => this.visit(id),
    };
  }
}
