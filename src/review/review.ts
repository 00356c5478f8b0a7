import type { DocumentListener, OpenDocument } from '../edits/open-document.js';
import { asRteError, notReady } from '../protocol/errors.js';
import { Observable } from '../protocol/observable.js';
import type { ReviewHost } from './host.js';
import { Persistence, warnIfSharedWithoutKey } from './persistence.js';
import type { QueueEntry } from './queue/entry.js';
import { SuggestionQueue } from './queue/queue.js';
import { Status } from './status.js';

/** How long typing must pause before anchors are brought up to date. */
const SETTLE_DELAY = 600;

/** Something else that belongs to the document under review, such as requests and conversations. */
export interface Follower {
  /** What was captured of the document is no longer of use. */
  interrupt(cause: 'restarted' | 'replaced' | 'switched'): void;
  /** The document has this persistence key from now on. Resolves once what is stored under it is loaded. */
  useKey(key: string): Promise<void>;
}

/** The suggestions of one element, kept in step with its document and its storage. It outlives each editor. */
export class Review extends Observable {
  readonly queue: SuggestionQueue;
  readonly status = new Status();
  readonly followers: Follower[] = [];
  /** Absent without a persistence key. */
  persistence: Persistence | undefined;
  /** Absent while no editor is running. */
  document: OpenDocument | undefined;
  /** The suggestion that the writer is on, in the text or in the drawer. */
  currentId: string | undefined;
  #isAnchoring = false;
  #wasReadOnly: boolean | undefined;
  #key: string | undefined;
  #settling: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly host: ReviewHost) {
    super();
    this.queue = new SuggestionQueue(host);
    for (const part of [this.queue, this.status]) part.subscribe(() => this.notify());
    this.queue.subscribe(() => this.#anchorSoon());
  }

  get running(): OpenDocument {
    if (this.document) return this.document;
    throw notReady();
  }

  get isReadOnly(): boolean {
    return this.document?.writer.isReadOnly ?? true;
  }

  /** Resolves once the stored queue is loaded, or has failed to. */
  connect(open: (listener: DocumentListener) => OpenDocument): Promise<void> {
    this.document = open(this.#listener());
    this.queue.attachTo(this.document);
    this.notify();
    warnIfSharedWithoutKey(this.host);
    return this.useKey();
  }

  /** Unless the editor `isSound`, nothing more is read from it. */
  disconnect(isSound: boolean): void {
    this.#interrupt('restarted');
    clearTimeout(this.#settling);
    this.queue.detach(isSound);
    this.#closePersistence();
    this.document = undefined;
    this.notify();
  }

  /** Follows the persistence key. Another key is another document, with a queue of its own. */
  async useKey(): Promise<void> {
    const key = this.host.element.aiToolkitPersistenceKey;
    if (!this.document || (key === (this.#key ?? '') && (this.persistence || !key))) return;
    this.#closePersistence();
    if (this.#key && this.#key !== key) {
      this.#interrupt('switched');
      this.queue.remove(this.queue.entries());
    }
    this.#key = key;
    this.notify();
    const loading = this.followers.map((follower) => follower.useKey(key));
    if (key) {
      this.persistence = this.queue.listener = new Persistence(key, this.queue, this.host);
      this.persistence.subscribe(() => this.notify());
      loading.push(this.persistence.loaded);
    }
    await Promise.all(loading);
  }

  /** Accepts or rejects for the writer, who learns of a failure from the status bar. */
  decide(entries: QueueEntry[], accepts: boolean, occasion?: 'accept-all'): void {
    try {
      this.status.tell(undefined);
      if (accepts) this.queue.accept(entries, { occasion });
      else this.queue.reject(entries);
    } catch (thrown) {
      this.status.tell({
        type: 'error',
        error: asRteError(thrown, 'operation-failed', 'It could not be applied'),
      });
    }
  }

  /** Tells the views if the document was locked or unlocked. */
  refreshLock(): void {
    if (this.isReadOnly === this.#wasReadOnly) return;
    this.#wasReadOnly = this.isReadOnly;
    this.notify();
  }

  visit(id: string | undefined): void {
    if (id === this.currentId) return;
    this.currentId = id;
    this.notify();
  }

  #interrupt(cause: Parameters<Follower['interrupt']>[0]): void {
    for (const follower of this.followers) follower.interrupt(cause);
  }

  #closePersistence(): void {
    this.persistence?.close();
    this.persistence = this.queue.listener = undefined;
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

  #listener(): DocumentListener {
    const { queue, status } = this;
    return {
      edited: (isAffected) => {
        queue.edited(isAffected);
        clearTimeout(this.#settling);
        this.#settling = setTimeout(() => queue.settle(), SETTLE_DELAY);
      },
      reverting: (step) => queue.reverting(step),
      reverted: (step, isUndone) => {
        if (status.notice) status.tell(undefined);
        queue.reverted(step, isUndone);
      },
      replacing: () => queue.noteAnchors(),
      replaced: () => {
        this.#interrupt('replaced');
        status.tell(undefined);
        if (this.document) queue.attachTo(this.document);
      },
      decided: (id, accepts) => this.decide([queue.find(id)!], accepts),
      visited: (id) => this.visit(id),
    };
  }
}
