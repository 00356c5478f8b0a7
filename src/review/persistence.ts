import type { DocumentReader } from '../edits/open-document.js';
import { asRteError, warn } from '../protocol/errors.js';
import { Observable } from '../protocol/observable.js';
import type { ReviewHost } from './host.js';
import type { Ledger } from './ledger/ledger.js';
import { putInOutbox } from './ledger/outbox.js';
import type { QueueEntry } from './queue/entry.js';
import type { QueueListener } from './queue/collaborators.js';
import type { SuggestionQueue } from './queue/queue.js';
import { KnownRole } from './storage/known-role.js';
import { LocalStore } from './storage/local-store.js';
import { UnsavedAcceptances } from './unsaved-acceptances.js';

/**
 * Stores a queue under one persistence key: always in the browser, and also in the server's ledger if there is
 * one.
 */
export class Persistence extends Observable implements QueueListener {
  readonly local: LocalStore;
  readonly unsaved: UnsavedAcceptances;
  ledger: Ledger | undefined;
  /** Resolves once the suggestions stored in the browser have loaded, or have failed to load. */
  readonly loaded: Promise<void>;
  /** The URLs of the ledger and the review log that are in use, joined by a newline. */
  #urls = '\n';
  #connecting: Promise<void> = Promise.resolve();
  #isClosed = false;

  constructor(
    readonly key: string,
    private readonly queue: SuggestionQueue,
    private readonly host: ReviewHost,
  ) {
    super();
    this.unsaved = new UnsavedAcceptances(queue);
    this.local = new LocalStore(key, queue, host);
    this.local.subscribe(() => this.notify());
    this.loaded = this.local.load().catch(() => {});
    // Suggestions made before the document had a key are stored under this key too.
    this.local.changed(queue.records());
    this.reconnectIfUrlsChanged();
    // The ledger is asked first, since it may know of a later decision.
    void this.loaded.then(async () => {
      if (!queue.records().some(({ unsaved }) => unsaved)) return;
      await this.#connecting.then(() => this.ledger?.sync()).catch(() => {});
      await this.unsaved.returnToQueue();
    });
  }

  get #isShared(): boolean {
    return isShared(this.host);
  }

  changed(entries: QueueEntry[]): void {
    const { name, viewer } = this.queue.permissions;
    const isLogged = this.host.element.aiToolkitReviewLogUrl !== '';
    if (this.#isShared) for (const entry of entries) putInOutbox(entry, name, isLogged, viewer?.userId);
    this.local.changed(entries);
    this.ledger?.syncSoon();
  }

  moved(entries: QueueEntry[]): void {
    this.local.moved(entries);
  }

  accepting(entries: QueueEntry[], reader: DocumentReader): () => void {
    return this.unsaved.accepting(entries, reader);
  }

  settled(reader: DocumentReader): void {
    this.unsaved.settled(reader);
  }

  /** Reconnects if the element's ledger URL or review log URL has changed since the last call. */
  reconnectIfUrlsChanged(): void {
    const { aiToolkitSuggestionLedgerUrl, aiToolkitReviewLogUrl } = this.host.element;
    const urls = `${aiToolkitSuggestionLedgerUrl}\n${aiToolkitReviewLogUrl}`;
    if (urls === this.#urls) return;
    this.#urls = urls;
    this.ledger?.close();
    this.ledger = undefined;
    this.queue.setKnownRole(undefined);
    this.notify();
    if (!this.#isShared) return;
    this.#connecting = this.#connect(urls).catch((thrown) =>
      this.host.report(asRteError(thrown, 'load-failed', 'The shared ledger did not load. Reload the page')),
    );
  }

  /**
   * Saves to or loads from the browser's storage, and syncs with the ledger. A failure of one does not stop the
   * other.
   */
  async sync(direction: 'save' | 'load'): Promise<void> {
    this.reconnectIfUrlsChanged();
    const shared = this.#connecting.then(() => this.ledger?.sync());
    const outcomes = await Promise.allSettled([this.local[direction](), shared]);
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
  }

  close(): void {
    this.#isClosed = true;
    this.ledger?.close();
    this.local.close();
    this.unsaved.close();
    this.queue.setKnownRole(undefined);
  }

  /** Loads the ledger's code on demand, and sends the server every suggestion that has never been shared. */
  async #connect(urls: string): Promise<void> {
    const [{ queue, host }, known] = [this, new KnownRole(this.key)];
    const isCurrent = () => !this.#isClosed && urls === this.#urls && !this.ledger;
    const recall = async () => {
      const role = await known.load(host.element.userName);
      if (isCurrent() && host.element.aiToolkitSuggestionLedgerUrl) queue.setKnownRole(role);
    };
    const [{ Ledger }] = await Promise.all([import('./ledger/ledger.js'), this.loaded, recall()]);
    if (!isCurrent()) return;
    this.ledger = new Ledger(this.local, queue, host, (role) => {
      if (role !== queue.permissions.knownRole) known.save(host.element.userName, role);
      queue.setKnownRole(role);
    });
    this.ledger.subscribe(() => this.notify());
    for (const entry of this.queue.records()) if (!entry.shared) putInOutbox(entry, '', false);
    this.ledger.syncSoon();
  }
}

function isShared({ element }: ReviewHost): boolean {
  return element.aiToolkitSuggestionLedgerUrl !== '' || element.aiToolkitReviewLogUrl !== '';
}

export function warnIfSharedWithoutKey(host: ReviewHost): void {
  if (!isShared(host) || host.element.aiToolkitPersistenceKey) return;
  warn(
    'missing-persistence-key',
    'The ledger is not used until "aiToolkitPersistenceKey" names the document.',
  );
}
