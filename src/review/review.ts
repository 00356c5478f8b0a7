import type { LiveChange } from '../edits/changes/change.js';
import { release } from '../edits/document/tracked-range.js';
import type { DocumentListener, OpenDocument } from '../edits/open-document.js';
import { asRteError, notReady } from '../protocol/errors.js';
import { isLive } from '../protocol/live.js';
import { Observable } from '../protocol/observable.js';
import { commentPlace } from './commenting.js';
import type { ReviewHost } from './host.js';
import { Persistence, warnIfSharedWithoutKey } from './persistence.js';
import type { QueueEntry } from './queue/entry.js';
import { SuggestionQueue } from './queue/queue.js';
import { checkedComment } from './queue/threads.js';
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
  /** The comment that is being written. Its text outlasts its place. */
  newComment: { place: LiveChange | undefined; text: string } | undefined;
  /** The suggestion that the writer has asked to reply to. */
  discussedId: string | undefined;
  /** Adds a word to the writer's dictionary, while live checking is on. */
  learn: ((word: string) => void) | undefined;
  #isAnchoring = false;
  #lock = '';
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
  connect(
    open: (listener: DocumentListener) => OpenDocument,
    discussed?: (id: string) => void,
  ): Promise<void> {
    this.document = open({ ...this.#listener(), discussed: (id) => discussed?.(id) });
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
    this.queue.typing?.flush();
    this.#closePersistence();
    if (this.#key && this.#key !== key) {
      this.#interrupt('switched');
      this.queue.remove(this.queue.records());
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
    const { queue, status } = this;
    if (!this.attempt(() => (accepts ? queue.accept(entries, { occasion }) : queue.reject(entries)))) return;
    const asked = new Set(entries.flatMap(({ suggestion }) => queue.find(suggestion.answers ?? '') ?? []));
    const comments = [...asked].filter((comment) => queue.isAnswered(comment));
    if (comments.length) status.tell({ type: 'answered', comments });
  }

  /** Those that a button for all acts on: what the writer may decide, without people's comments, which are resolved one by one. */
  inBulk(entries: QueueEntry[]): QueueEntry[] {
    const isRemark = ({ suggestion: { kind, origin, status } }: QueueEntry) =>
      kind === 'comment' && origin !== 'ai' && status === 'pending';
    return entries.filter((entry) => !isRemark(entry) && this.queue.permissions.mayDecide(entry, false));
  }

  /** Does something for the writer, and returns whether it worked. If not, the status bar says why. */
  attempt(action: () => unknown): boolean {
    try {
      this.status.tell(undefined);
      action();
      return true;
    } catch (thrown) {
      this.status.tell({
        type: 'error',
        error: asRteError(thrown, 'operation-failed', 'It could not be applied'),
      });
      return false;
    }
  }

  /** Starts a comment on what is selected, or moves the one that is being written there. False if there is nothing. */
  startComment(): boolean {
    this.queue.typing?.flush();
    const place = commentPlace(this.running.reader);
    this.status.tell(place ? undefined : { type: 'nothingToComment' });
    if (!place) return false;
    release(this.newComment?.place ?? { ranges: [] });
    this.newComment = { place, text: this.newComment?.text ?? '' };
    this.running.view.markSelection(true, this);
    this.notify();
    return true;
  }

  /** Queues the comment that is being written, or drops it. Throws if it cannot be queued, and then keeps it. */
  endComment(isKept: boolean): void {
    const { place, text = '' } = this.newComment ?? {};
    if (isKept && place) {
      const [entry] = this.queue.add([place], {
        actionId: 'comment',
        origin: 'person',
        comment: checkedComment(text),
      });
      this.currentId = entry!.suggestion.id;
    } else if (place) release(place);
    this.newComment = undefined;
    this.document?.view.markSelection(false, this);
    this.notify();
  }

  /** Tells the views if the document was locked or unlocked, or is in another mode. */
  refreshLock(): void {
    const lock = `${this.isReadOnly} ${this.queue.permissions.mode}`;
    if (lock === this.#lock) return;
    this.#lock = lock;
    this.notify();
  }

  discuss(id: string): void {
    this.currentId = this.discussedId = id;
    this.notify();
  }

  visit(id: string | undefined): void {
    if (id === this.currentId) return;
    this.currentId = id;
    this.notify();
  }

  #interrupt(cause: Parameters<Follower['interrupt']>[0]): void {
    if (this.newComment) this.newComment = { ...this.newComment, place: undefined };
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
      if (this.queue.entries('pending').some((entry) => !entry.anchors.first && !isLive(entry)))
        this.queue.noteAnchors();
    });
  }

  #listener(): Omit<DocumentListener, 'discussed'> {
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
      decided: (id, accepts) => {
        queue.typing?.flush();
        this.decide([queue.find(id)!], accepts);
      },
      mayDecide: (id, accepts) => {
        const entry = queue.find(id);
        // One that is still being typed is the person's own.
        return entry
          ? queue.permissions.mayDecide(entry, accepts)
          : !accepts || queue.permissions.may('decide');
      },
      learnt: (word) => this.learn?.(word),
      visited: (id) => this.visit(id),
    };
  }
}
