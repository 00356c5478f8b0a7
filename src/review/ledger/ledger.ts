import { RteError, asRteError } from '../../protocol/errors.js';
import { Observable } from '../../protocol/observable.js';
import { type ReviewHost, imageHostsOf } from '../host.js';
import type { Role } from '../permissions.js';
import type { QueueEntry } from '../queue/entry.js';
import type { SuggestionQueue } from '../queue/queue.js';
import type { LocalStore } from '../storage/local-store.js';
import { clashOf } from './clashes.js';
import { LedgerClient, type LedgerPage, Refusal } from './ledger-client.js';
import { LiveUpdates } from './live-updates.js';
import { type LedgerRecord, fromRecord, toRecord } from './record.js';
import { ReviewFeed } from './review-feed.js';

const RECORDS_PER_CALL = 100;
/** How many milliseconds to wait before retrying after a failure, unless the polling interval is shorter. */
const RETRY_DELAY = 3000;

/** Keeps a queue in step with the server's shared ledger and review log. It never edits the document. */
export class Ledger extends Observable {
  /** The error of the last sync, if it failed. Unsent changes stay in the outbox until a sync succeeds. */
  failure: RteError | undefined;
  isSyncing = false;
  /**
   * The suggestions whose local change was discarded because another reviewer's change reached the server
   * first.
   */
  conflicts: QueueEntry[] = [];
  readonly feed: ReviewFeed;
  readonly #client: LedgerClient;
  readonly #live: LiveUpdates;
  /**
   * The entries that the server refused, with the version that it refused. They stay in the outbox, and are
   * sent again once they change, the user's role changes, or the page is reloaded.
   */
  #refused = new WeakMap<QueueEntry, { changedAt: number; error: RteError }>();
  readonly #stop = new AbortController();
  /** The position in the ledger up to which changes have been received. */
  #cursor = '';
  /** Resolves when the last requested sync has finished. */
  #running: Promise<void> = Promise.resolve();
  /** The sync that is requested but has not started yet. Further requests share it. */
  #waiting: Promise<void> | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly store: LocalStore,
    private readonly queue: SuggestionQueue,
    private readonly host: ReviewHost,
    private readonly roleReported: (role: Role) => void,
  ) {
    super();
    this.#client = new LedgerClient(store.key, host);
    this.feed = new ReviewFeed(this.#client, () => this.notify());
    this.#live = new LiveUpdates(
      this.#client,
      (page) => {
        this.#receivePage(page);
        if (page.records.length && this.feed.isWatched) void this.feed.load();
      },
      (wasHealthy) => (wasHealthy && !document.hidden ? this.syncSoon() : this.#pollLater(RETRY_DELAY)),
    );
    const { signal } = this.#stop;
    addEventListener('online', () => this.syncSoon(), { signal });
    document.addEventListener(
      'visibilitychange',
      () => (document.hidden ? this.#live.stop() : this.syncSoon()),
      { signal },
    );
  }

  get hasLog(): boolean {
    return this.host.element.aiToolkitReviewLogUrl !== '';
  }

  get #hasLedger(): boolean {
    return this.host.element.aiToolkitSuggestionLedgerUrl !== '';
  }

  /** The entries with a change or a log line that has not been sent to the server yet. */
  get outbox(): QueueEntry[] {
    return this.#sendable.filter(
      ({ shared }) => (this.#hasLedger && shared?.outbox) || (this.hasLog && shared?.log.length),
    );
  }

  /** The stored records, except those with unsent changes by another user of this browser. */
  get #sendable(): QueueEntry[] {
    // A sync may still be running after `close()`, when the queue may already hold another document's
    // suggestions.
    if (this.#stop.signal.aborted) return [];
    const { viewer } = this.queue.permissions;
    return this.queue
      .records()
      .filter(({ shared }) => !viewer || (shared?.userId ?? viewer.userId) === viewer.userId);
  }

  get hasRefusals(): boolean {
    return this.outbox.some((entry) => this.refusalOf(entry));
  }

  /** The server's reason for refusing the entry, unless the entry has changed since. */
  refusalOf(entry: QueueEntry): RteError | undefined {
    const refused = this.#refused.get(entry);
    return refused?.changedAt === entry.changedAt ? refused.error : undefined;
  }

  /** Sends the outbox, then fetches what is new. Rejects if the server cannot be reached. */
  sync(): Promise<void> {
    if (!this.#waiting) {
      this.#waiting = this.#running.then(() => this.#runSync());
      this.#running = this.#waiting.catch(() => {});
    }
    return this.#waiting;
  }

  syncSoon(): void {
    this.sync().catch(() => {});
  }

  dismiss(conflict: QueueEntry): void {
    this.conflicts = this.conflicts.filter((entry) => entry !== conflict);
    this.notify();
  }

  close(): void {
    this.#stop.abort();
    this.#live.stop();
    this.queue.setViewer(undefined);
    clearTimeout(this.#timer);
  }

  /** Runs one sync: sends changes, fetches changes, sends log lines, and schedules the next poll. */
  async #runSync(): Promise<void> {
    this.#waiting = undefined;
    if (this.#stop.signal.aborted) return;
    clearTimeout(this.#timer);
    this.isSyncing = true;
    this.notify();
    try {
      // Only the user's own changes may be sent, so if the user is not known yet, a fetch comes first to learn
      // that.
      const needsIdentity = !this.#cursor && this.outbox.some(({ shared }) => shared!.userId);
      if (this.#hasLedger && needsIdentity) await this.#pull();
      if (this.#hasLedger) await this.#push();
      if (this.#hasLedger) await this.#pull();
      if (this.hasLog) await this.#pushLog();
      if (this.feed.isWatched) await this.feed.load();
      this.failure = undefined;
    } catch (thrown) {
      const error = asRteError(thrown, 'network-error', 'The shared ledger could not be reached');
      if (!this.failure) this.host.report(error);
      throw (this.failure = error);
    } finally {
      this.isSyncing = false;
      this.#pollLater(this.failure ? RETRY_DELAY : undefined);
      this.notify();
    }
  }

  /**
   * Schedules the next poll, in at most `latest` milliseconds. With nothing to send, the poll is skipped if the
   * tab is hidden or the event stream is delivering changes.
   */
  #pollLater(latest?: number): void {
    const interval = this.host.element.aiToolkitReviewSyncInterval;
    const delay = latest ? Math.min(latest, interval || latest) : interval;
    clearTimeout(this.#timer);
    if (!delay || this.#stop.signal.aborted) return;
    const isNeedless = () => (document.hidden || (this.#live.isOn && !this.failure)) && !this.outbox.length;
    this.#timer = setTimeout(() => isNeedless() || this.syncSoon(), delay);
  }

  /**
   * Sends entries in batches. A refused batch is halved and retried, until the entry that causes the refusal is
   * isolated.
   */
  async #inBatches(
    entries: QueueEntry[],
    send: (batch: QueueEntry[]) => Promise<void>,
    size = RECORDS_PER_CALL,
  ): Promise<void> {
    const open = entries.filter((entry) => !this.refusalOf(entry));
    for (let at = 0; at < open.length; at += size) {
      const batch = open.slice(at, at + size);
      await send(batch).catch(async (error) => {
        if (!(error instanceof Refusal)) throw error;
        if (batch.length > 1) return this.#inBatches(batch, send, Math.ceil(batch.length / 2));
        this.#refused.set(batch[0]!, { changedAt: batch[0]!.changedAt, error });
        this.host.report(error);
      });
    }
  }

  async #push(): Promise<void> {
    this.queue.updateAnchors();
    const unsent = this.#sendable.filter(({ shared }) => shared?.outbox);
    await this.#inBatches(unsent, async (batch) => {
      const records = batch.filter(({ shared }) => shared?.outbox).map(toRecord);
      if (records.length) this.#receive(await this.#client.write(records));
    });
  }

  /** Fetches all pages of changes since the cursor, then opens the event stream if the server offers one. */
  async #pull(): Promise<void> {
    for (let more = true; more;) {
      const since = this.#cursor;
      const page = await this.#client.changesSince(since);
      this.#receivePage(page);
      more = page.more && this.#cursor !== since;
      const isWanted = this.host.element.aiToolkitReviewSyncInterval > 0 && !document.hidden;
      if (!more && page.canStream && isWanted && !this.#stop.signal.aborted)
        void this.#live.start(this.#cursor);
    }
  }

  /** Takes in one page of changes. If the user's role has changed, refused entries are tried again. */
  #receivePage({ records, cursor = this.#cursor, viewer }: LedgerPage): void {
    if (this.#stop.signal.aborted) return;
    const known = this.queue.permissions.viewer;
    this.queue.setViewer(viewer);
    this.roleReported(viewer?.role ?? 'decide');
    this.#receive(records);
    this.#cursor = cursor;
    if (!known || known.role === viewer?.role) return;
    this.#refused = new WeakMap();
    this.syncSoon();
  }

  /**
   * Sends review log lines. A line waits until the ledger has taken its decision, so a decision that lost a
   * conflict is never logged.
   */
  async #pushLog(): Promise<void> {
    const ready = this.#sendable.filter(
      ({ shared }) => shared?.log.length && !(this.#hasLedger && shared.outbox),
    );
    await this.#inBatches(ready, async (batch) => {
      const sent = batch.flatMap(({ shared }) => shared!.log);
      await this.#client.appendToLog(sent);
      for (const entry of batch)
        entry.shared = { ...entry.shared!, log: entry.shared!.log.filter((line) => !sent.includes(line)) };
      this.store.changed(batch);
    });
  }

  /**
   * Sorts records from the server into confirmations of our own writes and newer versions by others, and stores
   * both.
   */
  #receive(records: LedgerRecord[]): void {
    if (this.#stop.signal.aborted) return;
    const [touched, foreign] = [[] as QueueEntry[], [] as LedgerRecord[]];
    for (const record of records) {
      const entry = this.queue.find(record.id);
      const shared = entry?.shared;
      if (shared?.outbox && String(record.writeId).startsWith(`${shared.outbox}/`)) {
        // This record is our own write. If the entry has changed again since, it stays in the outbox and is
        // sent again on top of this revision.
        const isLatest = record.writeId === toRecord(entry!).writeId;
        entry!.shared = {
          ...shared,
          revision: Math.max(record.revision, shared.revision),
          outbox: isLatest ? undefined : shared.outbox,
        };
        touched.push(entry!);
        if (!isLatest) this.syncSoon();
      } else if (!shared || record.revision > shared.revision) foreign.push(record);
    }
    const byId = new Map(records.map((record) => [record.id, record]));
    this.queue.batch(() =>
      touched.forEach((entry) => this.queue.adoptServerNames(entry, byId.get(entry.suggestion.id)!)),
    );
    this.store.changed([...touched, ...this.#adopt(foreign)]);
  }

  /**
   * Replaces local entries with other people's newer versions, noting conflicts. Returns the entries as they
   * now are.
   */
  #adopt(records: LedgerRecord[]): QueueEntry[] {
    const readable = records.flatMap((record) => fromRecord(record, imageHostsOf(this.host.element)) ?? []);
    if (readable.length < records.length) {
      const message = `${records.length - readable.length} shared suggestions cannot be read. They stay in the ledger as they are.`;
      this.host.report(new RteError('unreadable-record', message));
    }
    const { queue } = this;
    const restorers: (() => void)[] = [];
    for (const stored of readable) {
      const ours = queue.find(stored.suggestion.id);
      const { restore, isConflict } = ours?.shared?.outbox ? clashOf(ours, stored, queue) : {};
      if (restore) restorers.push(restore);
      if (isConflict && !this.conflicts.includes(ours!)) this.conflicts = [...this.conflicts, ours!];
      stored.changedAt = Math.max(Date.now(), (ours?.changedAt ?? 0) + 1);
      // Log lines for decisions that the ledger has already taken from us must still be sent.
      if (ours?.shared && !ours.shared.outbox) stored.shared!.log = ours.shared.log;
    }
    queue.batch(() => {
      queue.merge(readable);
      for (const restore of restorers) restore();
    });
    return readable.map(({ suggestion }) => this.queue.find(suggestion.id)!);
  }
}
