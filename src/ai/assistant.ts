import { RteError } from '../protocol/errors.js';
import { modeOfAction } from '../protocol/modes/index.js';
import { Observable } from '../protocol/observable.js';
import type { Action, Operation } from '../protocol/types.js';
import { placesOf } from '../review/queue/anchoring.js';
import { type QueueEntry, liveChangeOf } from '../review/queue/entry.js';
import type { ReviewDependent, Review } from '../review/review.js';
import { noticeOf } from '../review/status.js';
import { Activity } from './activity.js';
import { AskSession } from './ask-session.js';
import { Chat } from './chat/chat.js';
import type { AiHost, PanelSwitch, WriterSelection } from './host.js';
import { QuickRun } from './quick-run.js';
import { Registry } from './registry.js';
import type { DeliveryContext } from './replies/delivery.js';
import { Backend } from './requests/backend.js';
import type { PlacedComment } from './requests/comments.js';
import type { AskOptions } from './requests/fields.js';
import { Job } from './requests/job.js';
import { WriteSession } from './write-session.js';

const MOST_QUOTED = 20;

/** The id of the menu item that runs `checkStyle()`. */
export const CHECK_STYLE = 'style';

const ADDRESS = { id: 'address', title: 'address' };

const INTERRUPTIONS = {
  restarted: 'The editor was restarted, so the request was stopped. Ask again.',
  replaced: 'The document was replaced, so the request was stopped.',
  switched: 'Another document was opened, so the request was stopped.',
};

/** The AI features of one element. It creates the dialog's and the chat's state, and connects them to the panels. */
export class Assistant extends Observable implements ReviewDependent {
  readonly registry: Registry;
  readonly backend: Backend;
  readonly activity: Activity;
  readonly ask: AskSession;
  readonly write: WriteSession;
  readonly chat: Chat;
  /** Whether the dialog shows Ask AI or Write with AI. */
  dialogUse: 'ask' | 'write' = 'ask';
  /** The writer's selection in the running editor. It is assigned anew each time an editor starts. */
  selection!: WriterSelection;
  readonly #jobs = new Set<Job>();
  #hadSelection: boolean | undefined;

  constructor(
    readonly host: AiHost,
    private readonly review: Review,
    private readonly panels: PanelSwitch,
  ) {
    super();
    const { queue, status } = review;
    const context = () => this.context;
    const close = () => panels.set('dialog', false);
    this.registry = new Registry(host.element);
    this.backend = new Backend(host.element);
    this.activity = new Activity(status, ({ job }) => {
      this.ask.update({ mode: job.action.id });
      this.ask.adopt(job);
      this.#showDialog('ask');
    });
    this.ask = new AskSession({
      registry: this.registry,
      context,
      close,
      newJob: (action, options) => this.#newJob(action, options),
      delivered: (entries, usage) => this.activity.finished(noticeOf(entries), usage),
      reveal: (id) => review.running.view.reveal(id, true),
    });
    this.write = new WriteSession({ context, close });
    this.chat = new Chat({ host, queue, context, show: () => panels.set('chat', true) });

    review.dependents.push(this);
    for (const part of [this.backend, this.activity, this.ask, this.write, this.chat])
      part.subscribe(() => this.notify());
    this.ask.subscribe(() => this.#markWords());
    panels.subscribe(() => {
      const isOpen = panels.isOpen('dialog');
      if (isOpen || panels.isOpen('chat')) void this.backend.info();
      if (!isOpen) this.write.stop();
      // A result that the writer has edited is their work, so closing the dialog by a slip must not lose it.
      if (!isOpen && this.ask.job && !this.ask.isEdited) this.ask.reset();
      this.#markWords();
    });
  }

  /** What requests need in order to read and edit the running editor's document. Throws while no editor is running. */
  get context(): DeliveryContext {
    const { host, backend, registry, review } = this;
    const { reader, writer } = review.running;
    return {
      host,
      backend,
      registry,
      reader,
      writer,
      selection: this.selection,
      queue: review.queue,
      openPanelFor: (operation) => this.#openPanelFor(operation),
    };
  }

  useKey(key: string): Promise<void> {
    return this.chat.useKey(key);
  }

  interrupt(cause: keyof typeof INTERRUPTIONS): void {
    const error = new RteError('document-replaced', INTERRUPTIONS[cause]);
    const wasBusy = this.activity.isBusy;
    for (const job of [...this.#jobs]) job.end(error);
    this.chat.stop(error);
    this.chat.forgetWords();
    this.write.stop(error);
    if (cause !== 'restarted') return;
    if (wasBusy) this.review.status.tell({ type: 'error', error });
    this.chat.archive.close();
  }

  async runQuickAction(id: string, options: AskOptions = {}): Promise<QueueEntry[]> {
    const run = new QuickRun(this.#newJob(this.registry.action(id), options), this.context);
    await this.activity.start(run);
    return [...run.entries];
  }

  /** Asks for edits that answer the given comments. A comment whose text was deleted is left out. */
  async address(entries: QueueEntry[]): Promise<QueueEntry[]> {
    const { reader } = this.context;
    const comments = entries
      .filter(({ suggestion: { kind, status } }) => kind === 'comment' && status === 'pending')
      .map((entry) => ({ suggestion: entry.suggestion, places: placesOf(entry, reader) }))
      .filter(({ places }) => places.length);
    if (!comments.length) return [];
    const options = { scope: 'document', prompt: 'Make the edits that the comments ask for.' } as const;
    const run = new QuickRun(this.#newJob(ADDRESS, options, comments), this.context);
    await this.activity.start(run);
    return [...run.entries];
  }

  async checkStyle(): Promise<QueueEntry[]> {
    const { styleGuide } = this.host.element;
    if (!styleGuide) return [];
    const { checkStyle } = await import('./writing/style-check.js');
    return checkStyle(this.context, styleGuide);
  }

  /** Runs an action that the writer picked from a menu, or opens the dialog if the action needs more input. */
  choose(action: Action, options?: AskOptions): void {
    if (action.id === CHECK_STYLE && !this.registry.find(CHECK_STYLE))
      return this.watch(
        this.checkStyle().then(({ length }) =>
          this.review.status.tell(length ? undefined : { type: 'noChanges' }),
        ),
      );
    const mode = modeOfAction(action);
    if (mode?.translates ?? mode?.asks) return this.openDialog(action.id);
    this.watch(this.runQuickAction(action.id, options));
  }

  /** Shows the promise's failure in the status bar, for work that no caller awaits. */
  watch(running: Promise<unknown>): void {
    running.catch((error: RteError) => {
      const isShown = this.activity.runs.some(({ job }) => job.error === error);
      if (!isShown && error.code !== 'stopped') this.review.status.tell({ type: 'error', error });
    });
  }

  openDialog(mode?: string, autoRun = false): void {
    if (mode !== undefined) this.registry.action(mode);
    if (!this.panels.isOpen('dialog') && (mode !== undefined || !this.ask.canResume)) {
      this.ask.reset();
      this.ask.update({ mode: '', scope: undefined });
    }
    if (mode !== undefined) this.ask.update({ mode });
    this.#showDialog('ask');
    if (autoRun) void this.ask.ask();
  }

  openWriter(): void {
    this.#showDialog('write');
  }

  /**
   * Selects the words of a pending suggestion and shows the suggestion in the dialog, where the writer can edit or
   * retry it.
   */
  async reconsider(entry: QueueEntry): Promise<void> {
    const { actionId, text, reason, demo } = entry.suggestion;
    const action = this.registry.find(actionId) ?? this.registry.action('rewrite');
    this.review.document?.writer.select(liveChangeOf(entry)!.ranges);
    this.openDialog(action.id);
    await this.ask.show(action, { result: text, format: 'text', target: 'selection', reason, demo });
  }

  /** Opens the chat, with these suggestions as the subject of the next message. */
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

  selectionChanged(): void {
    const hasSelection = this.panels.isOpen('chat') && this.review.document?.reader.hasSelection;
    if (this.panels.isOpen('dialog') || hasSelection !== this.#hadSelection) this.notify();
    this.#hadSelection = hasSelection;
  }

  #newJob(action: Action, options: AskOptions, comments?: PlacedComment[]): Job {
    // The permission is checked first, so that no tokens are spent on a result that could not be queued.
    this.review.queue.permissions.require('suggest');
    const job = new Job(this.context, action, options, { comments });
    this.#jobs.add(job);
    job.subscribe(() => job.isOver && this.#jobs.delete(job));
    return job;
  }

  /** Keeps the words that a panel is about visible in the text: those of the request, or else the selection. */
  #markWords(): void {
    const { panels, review } = this;
    if (!review.document) return;
    const words = panels.isOpen('dialog') && this.dialogUse === 'ask' ? this.ask.words : undefined;
    review.document.view.markSelection(!words && (panels.isOpen('dialog') || panels.isOpen('chat')), this);
    this.selection.highlight(words);
  }

  #showDialog(use: Assistant['dialogUse']): void {
    this.dialogUse = use;
    this.panels.set('dialog', true, { focus: true });
  }

  #openPanelFor({ type, message }: Operation): void {
    this.panels.set(type === 'open-review-panel' ? 'review' : 'chat', true);
    if (type === 'open-chat-panel' && typeof message === 'string' && message) this.chat.say(message);
  }
}
