import { asRteError, warn } from '../protocol/errors.js';
import { Observable } from '../protocol/observable.js';
import type { ReviewHost } from './host.js';
import type { Ledger } from './ledger/ledger.js';
import { putInOutbox } from './ledger/outbox.js';
import type { QueueEntry } from './queue/entry.js';
import type { QueueListener } from './queue/entries.js';
import type { SuggestionQueue } from './queue/queue.js';
import { LocalStore } from './storage/local-store.js';

/** Where a queue is stored under one persistence key: in the browser, and in the shared ledger if there is one. */
export class Persistence extends Observable implements QueueListener {
  readonly local: LocalStore;
  ledger: Ledger | undefined;
  /** Settles once what is stored in the browser has been read, or has failed to be. */
  readonly loaded: Promise<void>;
  #addresses = '\n';
  #connecting: Promise<void> = Promise.resolve();
  #isClosed = false;

  constructor(
    readonly key: string,
    private readonly queue: SuggestionQueue,
    private readonly host: ReviewHost,
  ) {
    super();
    this.local = new LocalStore(key, queue, host);
    this.local.subscribe(() => this.notify());
    this.loaded = this.local.load().catch(() => {});
    // What was suggested before the document had a key belongs to it too.
    this.local.changed(queue.records());
    this.followAddresses();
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

  /** Connects to the ledger that the options name, if that is not the one in use. */
  followAddresses(): void {
    const { aiToolkitSuggestionLedgerUrl, aiToolkitReviewLogUrl } = this.host.element;
    const addresses = `${aiToolkitSuggestionLedgerUrl}\n${aiToolkitReviewLogUrl}`;
    if (addresses === this.#addresses) return;
    this.#addresses = addresses;
    this.ledger?.close();
    this.ledger = undefined;
    this.notify();
    if (!this.#isShared) return;
    this.#connecting = this.#connect(addresses).catch((thrown) =>
      this.host.report(asRteError(thrown, 'load-failed', 'The shared ledger did not load. Reload the page')),
    );
  }

  /** Each of the two places is tried even if the other fails. */
  async sync(direction: 'save' | 'load'): Promise<void> {
    this.followAddresses();
    const shared = this.#connecting.then(() => this.ledger?.sync());
    const outcomes = await Promise.allSettled([this.local[direction](), shared]);
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
  }

  close(): void {
    this.#isClosed = true;
    this.ledger?.close();
    this.local.close();
  }

  async #connect(addresses: string): Promise<void> {
    const [{ Ledger }] = await Promise.all([import('./ledger/ledger.js'), this.loaded]);
    if (this.#isClosed || addresses !== this.#addresses || this.ledger) return;
    this.ledger = new Ledger(this.local, this.queue, this.host);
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
