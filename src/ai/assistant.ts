import type { DocumentListener, LiveDocument } from '../edits/document/tracked-range.js';
import { RteError, asRteError } from '../protocol/errors.js';
import { Observable } from '../protocol/observable.js';
import type { Action, Operation } from '../protocol/types.js';
import { Activity } from './activity.js';
import { AskSession } from './ask-session.js';
import { Chat } from './chat/chat.js';
import type { Host } from './host.js';
import { Persistence, warnIfSharedWithoutKey } from '../review/persistence.js';
import { Panels } from '../elements/panels/open-panels.js';
import type { QueueEntry } from '../review/queue/entry.js';
import { SuggestionQueue } from '../review/queue/queue.js';
import { QuickRun } from './quick-run.js';
import { Registry } from './registry.js';
import type { DeliveryContext } from './replies/delivery.js';
import type { AskOptions } from './requests/fields.js';
import { Job } from './requests/job.js';
import { WriteSession } from './write-session.js';

/** How long typing must pause before anchors are brought up to date. */
const SETTLE_DELAY = 600;
const MOST_QUOTED = 20;

/** The AI side of one element. It outlives the editors that the element starts and stops. */
export class Toolkit extends Observable {
  readonly registry: Registry;
  readonly queue: SuggestionQueue;
  readonly panels: Panels;
  readonly activity: Activity;
  readonly ask = new AskSession(this);
  readonly write = new WriteSession(this);
  readonly chat: Chat;
  /** Which of its two jobs the dialog is doing. */
  dialogUse: 'ask' | 'write' = 'ask';
  /** Absent without a persistence key. */
  persistence: Persistence | undefined;
  live: LiveDocument | undefined;
  /** The suggestion that the writer is on, in the text or in the drawer. */
  currentId: string | undefined;
  readonly #jobs = new Set<Job>();
  #isAnchoring = false;
  #hadSelection: boolean | undefined;
  #wasReadOnly: boolean | undefined;
  #key: string | undefined;
  #settling: ReturnType<typeof setTimeout> | undefined;

  constructor(readonly host: Host) {
    super();
    this.registry = new Registry(host.element);
    this.queue = new SuggestionQueue(host);
    this.panels = new Panels(host);
    this.chat = new Chat(this);
    this.activity = new Activity(({ job }) => {
      this.ask.update({ mode: job.action.id });
      this.ask.adopt(job);
      this.dialogUse = 'ask';
      this.panels.set('dialog', true, { focus: true });
    });
    for (const part of [this.queue, this.panels, this.activity, this.ask, this.write, this.chat])
      part.subscribe(() => this.notify());
    this.queue.subscribe(() => this.#anchorSoon());
    this.panels.subscribe(() => {
      const isOpen = this.panels.isOpen('dialog');
      this.live?.markSelection(isOpen || this.panels.isOpen('chat'));
      if (!isOpen) this.write.stop();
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
    warnIfSharedWithoutKey(this.host);
    return this.useKey();
  }

  /** Unless the editor `isSound`, nothing more is read from it. */
  disconnect(isSound: boolean): void {
    const wasBusy = this.activity.runs.some(({ job }) => job.isBusy);
    const error = this.#endJobs('The editor was restarted, so the request was stopped. Ask again.');
    if (wasBusy) this.activity.tell({ type: 'error', error });
    clearTimeout(this.#settling);
    this.queue.detach(isSound);
    this.persistence?.close();
    this.chat.archive.close();
    this.live = this.persistence = this.queue.keeper = undefined;
    this.notify();
  }

  /** Follows the persistence key. Another key is another document, with a queue of its own. */
  async useKey(): Promise<void> {
    const key = this.host.element.aiToolkitPersistenceKey;
    if (!this.live || (key === (this.#key ?? '') && (this.persistence || !key))) return;
    this.persistence?.close();
    this.persistence = this.queue.keeper = undefined;
    if (this.#key && this.#key !== key) {
      this.#endJobs('Another document was opened, so the request was stopped.');
      this.queue.remove(this.queue.entries());
    }
    this.#key = key;
    this.notify();
    const conversations = this.chat.useKey(key);
    if (!key) return conversations;
    this.persistence = this.queue.keeper = new Persistence(key, this.queue, this.host);
    this.persistence.subscribe(() => this.notify());
    await Promise.all([this.persistence.loaded, conversations]);
  }

  newJob(action: Action, options: AskOptions): Job {
    const job = new Job(this.context, action, options);
    this.#jobs.add(job);
    job.subscribe(() => job.isOver && this.#jobs.delete(job));
    return job;
  }

  async runQuickAction(id: string, options: AskOptions = {}): Promise<QueueEntry[]> {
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
    this.dialogUse = 'ask';
    this.panels.set('dialog', true, { focus: true });
    if (autoRun) void this.ask.ask();
  }

  openWriter(): void {
    this.dialogUse = 'write';
    this.panels.set('dialog', true, { focus: true });
  }

  /** Opens the chat, with these suggestions as the captured of the next message. */
  discuss(entries: QueueEntry[]): void {
    const lines = entries
      .slice(0, MOST_QUOTED)
      .map(
        ({ suggestion: { kind, original, text } }) =>
          `“${original}”${kind === 'edit' ? ' → ' : ': '}“${text}”`,
      );
    this.chat.update({ quote: lines.join('\n') });
    this.panels.switchTo('chat');
  }

  /** Accepts or rejects for the writer, who learns of a failure from the status bar. */
  decide(entries: QueueEntry[], accepts: boolean, occasion?: 'accept-all'): void {
    try {
      this.activity.tell(undefined);
      if (accepts) this.queue.accept(entries, { occasion });
      else this.queue.reject(entries);
    } catch (thrown) {
      this.activity.tell({
        type: 'error',
        error: asRteError(thrown, 'operation-failed', 'It could not be applied'),
      });
    }
  }

  selectionChanged(): void {
    const hasSelection = this.panels.isOpen('chat') && this.live?.hasSelection;
    if (this.panels.isOpen('dialog') || hasSelection !== this.#hadSelection) this.notify();
    this.#hadSelection = hasSelection;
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
    this.panels.set(type === 'open-review-panel' ? 'review' : 'chat', true);
    if (type === 'open-chat-panel' && typeof message === 'string' && message) this.chat.say(message);
  }

  #endJobs(reason: string): RteError {
    const error = new RteError('document-replaced', reason);
    for (const job of [...this.#jobs]) job.end(error);
    this.chat.stop(error);
    return error;
  }

  /** Before anything can happen to the words of new suggestions, but only once for many that are added in a row. */
  #anchorSoon(): void {
    if (this.#isAnchoring) return;
    this.#isAnchoring = true;
    queueMicrotask(() => {
      this.#isAnchoring = false;
      if (this.queue.entries('pending').some(({ anchors }) => !anchors.first)) this.queue.noteAnchors();
    });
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
