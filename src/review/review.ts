import { release } from '../edits/document/tracked-range.js';
import type { DocumentListener, OpenDocument } from '../edits/open-document.js';
import { asRteError, notReady } from '../protocol/errors.js';
import { isLiveFinding } from '../protocol/live.js';
import { Observable } from '../protocol/observable.js';
import { AfterPause } from './after-pause.js';
import { type CommentPlace, commentPlace, foundAgain, upToDate } from './commenting.js';
import type { ReviewHost } from './host.js';
import type { Viewer } from './permissions.js';
import { Persistence, warnIfSharedWithoutKey } from './persistence.js';
import type { QueueEntry } from './queue/entry.js';
import type { LiveText, RemoteEdit } from './queue/live-text.js';
import { SuggestionQueue } from './queue/queue.js';
import { checkedComment } from './queue/threads.js';
import { receive } from './receiving.js';
import { Status } from './status.js';

/**
 * The suggestions' anchors are brought up to date once edits have paused for `PAUSE` milliseconds, and at least every
 * `LONGEST_WAIT` milliseconds, since a colleague may never pause.
 */
const [PAUSE, LONGEST_WAIT] = [600, 3000];

/**
 * A feature whose state belongs to the document under review, such as AI requests and conversations. `Review`
 * tells it when the document or its persistence key changes.
 */
export interface ReviewDependent {
  /**
   * Called when ranges captured from the document have become invalid: the editor was `restarted`, its content
   * was `replaced`, or the page `switched` to another persistence key.
   */
  interrupt(cause: 'restarted' | 'replaced' | 'switched'): void;
  /** Switches to another persistence key. Resolves once the feature has loaded what it stored under that key. */
  useKey(key: string): Promise<void>;
}

/**
 * The review state of one editor element: its queue of suggestions, kept in step with the document and with
 * storage. The state survives when the CKEditor instance inside the element crashes or restarts.
 */
export class Review extends Observable {
  readonly queue: SuggestionQueue;
  readonly status = new Status();
  readonly dependents: ReviewDependent[] = [];
  /** Stores the queue. It is undefined while the element has no persistence key. */
  persistence: Persistence | undefined;
  /** The document in the running editor. It is undefined while no editor is running. */
  document: OpenDocument | undefined;
  /** The id of the suggestion that the user has selected, in the text or in the drawer. */
  currentId: string | undefined;
  /** The comment that the user is writing. If its words leave with the document, `place` is cleared. */
  newComment: { place: CommentPlace | undefined; text: string } | undefined;
  /** The id of the suggestion that the user has asked to reply to. */
  discussedId: string | undefined;
  /** Adds a word to the user's dictionary. It is set only while live checking is on. */
  learn: ((word: string) => void) | undefined;
  #isAnchoring = false;
  /** The read-only state and the edit mode as last reported to the views, joined into one string. */
  #lockState = '';
  #key: string | undefined;
  readonly #settling = new AfterPause(() => this.queue.settle(), PAUSE, LONGEST_WAIT);

  constructor(private readonly host: ReviewHost) {
    super();
    this.queue = new SuggestionQueue(host);
    for (const part of [this.queue, this.status]) part.subscribe(() => this.notify());
    this.queue.subscribe(() => this.#anchorSoon());
  }

  /** The open document, for callers that cannot work without one. Throws if no editor is running. */
  get running(): OpenDocument {
    if (this.document) return this.document;
    throw notReady();
  }

  get isReadOnly(): boolean {
    return this.document?.writer.isReadOnly ?? true;
  }

  /** The shared document, while the document is edited live. */
  get live(): LiveText | undefined {
    return this.queue.live;
  }

  set live(live: LiveText | undefined) {
    this.queue.live = live;
    this.queue.refresh(this.queue.entries());
  }

  /** Sets who the user is according to the live connection. It counts until a ledger says who they are. */
  setLiveViewer(viewer: Viewer | undefined): void {
    this.queue.setViewer(viewer, 'liveViewer');
  }

  /** Takes in an edit from elsewhere. `takeIn` makes it in the real document, whatever its content is by then. */
  receive(edit: RemoteEdit, takeIn: () => void): void {
    if (this.document) receive(this.queue, this.document.reader, edit, takeIn);
    else takeIn();
  }

  /**
   * Attaches the queue to a newly started editor, whose document `open` returns. Resolves once the stored queue
   * has loaded, or has failed to load.
   */
  connect(
    open: (listener: DocumentListener) => OpenDocument,
    discussed?: (id: string) => void,
  ): Promise<void> {
    this.document = open({ ...this.#listener(), discussed: (id) => discussed?.(id) });
    this.#attach(this.document);
    warnIfSharedWithoutKey(this.host);
    return this.useKey();
  }

  /**
   * Detaches from an editor that is going away. `isHealthy` is false if its model may be corrupt and must not
   * be read.
   */
  disconnect(isHealthy: boolean): void {
    this.#interrupt('restarted');
    this.#settling.cancel();
    this.queue.detach(isHealthy);
    this.#closePersistence();
    this.document = undefined;
    this.notify();
  }

  /**
   * Starts to use the element's current persistence key. A different key means a different document, so the
   * suggestions of the old key are taken out of the queue.
   */
  async useKey(): Promise<void> {
    const key = this.host.element.aiToolkitPersistenceKey;
    if (!this.document || (key === (this.#key ?? '') && (this.persistence || !key))) return;
    this.queue.suggestMode?.flush();
    this.#closePersistence();
    if (this.#key && this.#key !== key) {
      this.#interrupt('switched');
      this.queue.remove(this.queue.records());
    }
    this.#key = key;
    this.notify();
    const loading = this.dependents.map((dependent) => dependent.useKey(key));
    if (key) {
      this.persistence = this.queue.listener = new Persistence(key, this.queue, this.host);
      this.persistence.subscribe(() => this.notify());
      loading.push(this.persistence.loaded);
    }
    await Promise.all(loading);
  }

  /**
   * Accepts or rejects entries on the user's behalf. A failure is shown in the status bar instead of being
   * thrown. If accepted edits answer a comment, the status bar reports that too.
   */
  decide(entries: QueueEntry[], accepts: boolean, occasion?: 'accept-all'): void {
    const { queue, status } = this;
    if (!this.attempt(() => (accepts ? queue.accept(entries, { occasion }) : queue.reject(entries)))) return;
    // The words that the writer asked about may still be selected, and the next key must not wipe out the result.
    if (accepts && entries.some(({ suggestion }) => suggestion.kind === 'edit'))
      this.document?.view.collapseSelection();
    const asked = new Set(entries.flatMap(({ suggestion }) => queue.find(suggestion.answers ?? '') ?? []));
    const comments = [...asked].filter((comment) => queue.isAnswered(comment));
    if (comments.length) status.tell({ type: 'answered', comments });
  }

  /**
   * Filters entries down to those that "Accept all" and "Reject all" act on. That leaves out what the user may
   * not decide, and open comments that do not come from the AI, which are resolved one by one.
   */
  bulkDecidable(entries: QueueEntry[]): QueueEntry[] {
    const isOpenHumanComment = ({ suggestion: { kind, origin, status } }: QueueEntry) =>
      kind === 'comment' && origin !== 'ai' && status === 'pending';
    return entries.filter(
      (entry) => !isOpenHumanComment(entry) && this.queue.permissions.mayDecide(entry, false),
    );
  }

  /**
   * Runs a user's action and returns whether it succeeded. If the action throws, the status bar shows the
   * error.
   */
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

  /**
   * Starts a comment on the selection, or moves the unfinished comment there. Returns false if there is nothing
   * to comment on.
   */
  startComment(): boolean {
    this.queue.suggestMode?.flush();
    const place = commentPlace(this.running.reader, this.queue.suggestMode);
    this.status.tell(place ? undefined : { type: 'nothingToComment' });
    if (!place) return false;
    release(this.newComment?.place ?? { ranges: [] });
    this.newComment = { place, text: this.newComment?.text ?? '' };
    this.running.view.markSelection(true, this);
    this.notify();
    return true;
  }

  /**
   * Adds the unfinished comment to the queue if `isKept`, and discards it otherwise. If the queue refuses the
   * comment, this throws and the comment stays open for editing.
   */
  endComment(isKept: boolean): void {
    const { place, text = '' } = this.newComment ?? {};
    if (isKept && place) {
      const current = (this.newComment!.place = upToDate(place, this.running.reader));
      const [entry] = this.queue.add([current], {
        anchors: current.anchors,
        about: current.about,
        actionId: 'comment',
        origin: 'person',
        comment: checkedComment(text),
      });
      this.queue.updatePositions([entry!]);
      this.currentId = entry!.suggestion.id;
    } else if (place) release(place);
    this.newComment = undefined;
    this.document?.view.markSelection(false, this);
    this.notify();
  }

  /** Notifies the views if the read-only state or the edit mode has changed since the last call. */
  refreshLock(): void {
    const lock = `${this.isReadOnly} ${this.queue.permissions.mode}`;
    if (lock === this.#lockState) return;
    this.#lockState = lock;
    this.notify();
  }

  /** Selects a suggestion and records that the user wants to reply to it. */
  discuss(id: string): void {
    this.currentId = this.discussedId = id;
    this.notify();
  }

  /** Records which suggestion the user has selected, if any. */
  visit(id: string | undefined): void {
    if (id === this.currentId) return;
    this.currentId = id;
    this.notify();
  }

  /** Finds the suggestions and the unfinished comment in a document that is new to the editor. */
  #attach(document: OpenDocument): void {
    this.queue.attachTo(document);
    const place = this.newComment?.place;
    // The user's typed words are put back only after this, so a comment on them is looked for when it is sent.
    if (place && !place.about) this.newComment!.place = foundAgain(place, document.reader);
    this.notify();
  }

  #interrupt(cause: Parameters<ReviewDependent['interrupt']>[0]): void {
    if (this.newComment && cause === 'switched') this.newComment = { ...this.newComment, place: undefined };
    for (const dependent of this.dependents) dependent.interrupt(cause);
  }

  #closePersistence(): void {
    this.persistence?.close();
    this.persistence = this.queue.listener = undefined;
  }

  /**
   * Anchors new suggestions in a microtask. That is early enough that the user cannot have edited their text,
   * and late enough that many suggestions added in a row share one pass.
   */
  #anchorSoon(): void {
    if (this.#isAnchoring) return;
    this.#isAnchoring = true;
    queueMicrotask(() => {
      this.#isAnchoring = false;
      if (this.queue.entries('pending').some((entry) => !entry.anchors.first && !isLiveFinding(entry)))
        this.queue.updateAnchors();
    });
  }

  /** Builds the listener that passes the editor's events on to the queue and the status bar. */
  #listener(): Omit<DocumentListener, 'discussed'> {
    const { queue, status } = this;
    return {
      edited: (isAffected) => {
        queue.edited(isAffected);
        this.#settling.request();
      },
      reverting: (step) => queue.reverting(step),
      reverted: (step, isUndone) => {
        if (status.notice) status.tell(undefined);
        queue.reverted(step, isUndone);
      },
      replacing: () => queue.updateAnchors(),
      replaced: () => {
        this.#interrupt('replaced');
        status.tell(undefined);
        if (this.document) this.#attach(this.document);
        this.persistence?.unsaved.replaced();
      },
      decided: (id, accepts) => {
        queue.suggestMode?.flush();
        this.decide([queue.find(id)!], accepts);
      },
      mayDecide: (id, accepts) => {
        const entry = queue.find(id);
        // A suggestion that is not in the queue yet is still being typed, so it is this user's own to reject.
        return entry
          ? queue.permissions.mayDecide(entry, accepts)
          : !accepts || queue.permissions.may('decide');
      },
      learnt: (word) => this.learn?.(word),
      visited: (id) => this.visit(id),
    };
  }
}
