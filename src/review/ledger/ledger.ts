import { RteError, asRteError } from '../../protocol/errors.js';
import { newId } from '../../protocol/ids.js';
import { Observable } from '../../protocol/observable.js';
import { type ReviewHost, imageHostsOf } from '../host.js';
import { type QueueEntry, type StoredSuggestion, isDecided } from '../queue/entry.js';
import type { SuggestionQueue } from '../queue/queue.js';
import { toStored } from '../storage/format.js';
import type { LocalStore } from '../storage/local-store.js';
import { LedgerClient, type LedgerPage, Refusal } from './ledger-client.js';
import { LiveUpdates } from './live-updates.js';
import { type LedgerRecord, fromRecord, toRecord } from './record.js';
import { ReviewFeed } from './review-feed.js';

const RECORDS_PER_CALL = 100;
/** After a failure it tries again sooner than it polls. */
const RETRY_DELAY = 3000;

/** Keeps a queue in step with the server's shared ledger and review log. It never edits the document. */
export class Ledger extends Observable {
  /** Why the last exchange failed. Decisions wait in the outbox meanwhile. */
  failure: RteError | undefined;
  isSyncing = false;
  /** Suggestions on which another reviewer was first. */
  conflicts: QueueEntry[] = [];
  readonly feed: ReviewFeed;
  readonly #client: LedgerClient;
  readonly #live: LiveUpdates;
  /** What the server will not take. It stays in the outbox, and is tried again once changed, or on the next visit. */
  #refused = new WeakMap<QueueEntry, { changedAt: number; error: RteError }>();
  readonly #stop = new AbortController();
  #cursor = '';
  #running: Promise<void> = Promise.resolve();
  #waiting: Promise<void> | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly store: LocalStore,
    private readonly queue: SuggestionQueue,
    private readonly host: ReviewHost,
  ) {
    super();
    this.#client = new LedgerClient(store.key, host);
    this.feed = new ReviewFeed(this.#client, () => this.notify());
    this.#live = new LiveUpdates(
      this.#client,
      (page) => {
        this.#take(page);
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

  /** The suggestions with something that the server has yet to hear of. */
  get outbox(): QueueEntry[] {
    return this.#own.filter(
      ({ shared }) => (this.#hasLedger && shared?.outbox) || (this.hasLog && shared?.log.length),
    );
  }

  /** Without what another user of this browser has yet to send. */
  get #own(): QueueEntry[] {
    // An exchange can outlast the close, and by then the queue may be another document's.
    if (this.#stop.signal.aborted) return [];
    const { viewer } = this.queue.permissions;
    return this.queue
      .records()
      .filter(({ shared }) => !viewer || (shared?.userId ?? viewer.userId) === viewer.userId);
  }

  get hasRefusals(): boolean {
    return this.outbox.some((entry) => this.refusalOf(entry));
  }

  /** Why the server did not take an entry as it now is. */
  refusalOf(entry: QueueEntry): RteError | undefined {
    const refused = this.#refused.get(entry);
    return refused?.changedAt === entry.changedAt ? refused.error : undefined;
  }

  /** Sends the outbox, then fetches what is new. Rejects if the server cannot be reached. */
  sync(): Promise<void> {
    if (!this.#waiting) {
      this.#waiting = this.#running.then(() => this.#exchange());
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

  async #exchange(): Promise<void> {
    this.#waiting = undefined;
    if (this.#stop.signal.aborted) return;
    clearTimeout(this.#timer);
    this.isSyncing = true;
    this.notify();
    try {
      // The first answer says who the person is.
      const isUnsure = !this.#cursor && this.outbox.some(({ shared }) => shared!.userId);
      if (this.#hasLedger && isUnsure) await this.#pull();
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

  #pollLater(latest?: number): void {
    const interval = this.host.element.aiToolkitReviewSyncInterval;
    const delay = latest ? Math.min(latest, interval || latest) : interval;
    clearTimeout(this.#timer);
    if (!delay || this.#stop.signal.aborted) return;
    const isNeedless = () => (document.hidden || (this.#live.isOn && !this.failure)) && !this.outbox.length;
    this.#timer = setTimeout(() => isNeedless() || this.syncSoon(), delay);
  }

  /** Sends in batches. One that is refused is halved, until the entry that is the cause stands alone. */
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
    this.queue.noteAnchors();
    const unsent = this.#own.filter(({ shared }) => shared?.outbox);
    await this.#inBatches(unsent, async (batch) => {
      const records = batch.filter(({ shared }) => shared?.outbox).map(toRecord);
      if (records.length) this.#receive(await this.#client.write(records));
    });
  }

  async #pull(): Promise<void> {
    for (let more = true; more;) {
      const since = this.#cursor;
      const page = await this.#client.changesSince(since);
      this.#take(page);
      more = page.more && this.#cursor !== since;
      const isWanted = this.host.element.aiToolkitReviewSyncInterval > 0 && !document.hidden;
      if (!more && page.canStream && isWanted && !this.#stop.signal.aborted)
        void this.#live.start(this.#cursor);
    }
  }

  #take({ records, cursor = this.#cursor, viewer }: LedgerPage): void {
    if (this.#stop.signal.aborted) return;
    const known = this.queue.permissions.viewer;
    this.queue.setViewer(viewer);
    this.#receive(records);
    this.#cursor = cursor;
    if (!known || known.role === viewer?.role) return;
    this.#refused = new WeakMap();
    this.syncSoon();
  }

  /** A decision is logged only once the ledger has taken it, so the log holds no decision that lost. */
  async #pushLog(): Promise<void> {
    const ready = this.#own.filter(({ shared }) => shared?.log.length && !(this.#hasLedger && shared.outbox));
    await this.#inBatches(ready, async (batch) => {
      const sent = batch.flatMap(({ shared }) => shared!.log);
      await this.#client.appendToLog(sent);
      for (const entry of batch)
        entry.shared = { ...entry.shared!, log: entry.shared!.log.filter((line) => !sent.includes(line)) };
      this.store.changed(batch);
    });
  }

  #receive(records: LedgerRecord[]): void {
    if (this.#stop.signal.aborted) return;
    const [touched, foreign] = [[] as QueueEntry[], [] as LedgerRecord[]];
    for (const record of records) {
      const entry = this.queue.find(record.id);
      const shared = entry?.shared;
      if (shared?.outbox && String(record.writeId).startsWith(`${shared.outbox}/`)) {
        // Our own write. If it has changed again since, that change now builds on this revision.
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
      touched.forEach((entry) => this.queue.stamp(entry, byId.get(entry.suggestion.id)!)),
    );
    this.store.changed([...touched, ...this.#adopt(foreign)]);
  }

  #adopt(records: LedgerRecord[]): QueueEntry[] {
    const readable = records.flatMap((record) => fromRecord(record, imageHostsOf(this.host.element)) ?? []);
    if (readable.length < records.length) {
      const message = `${records.length - readable.length} shared suggestions cannot be read. They stay in the ledger as they are.`;
      this.host.report(new RteError('unreadable-record', message));
    }
    const rescues: (() => void)[] = [];
    for (const stored of readable) {
      const ours = this.queue.find(stored.suggestion.id);
      if (ours && this.#hasUnsentWords(ours, stored)) rescues.push(this.#rescueOf(ours));
      stored.changedAt = Math.max(Date.now(), (ours?.changedAt ?? 0) + 1);
      // What the ledger had already taken from us still belongs in the log.
      if (ours?.shared && !ours.shared.outbox) stored.shared!.log = ours.shared.log;
      const hasLost = ours?.shared?.outbox && (ours.shared.revision > 0 || ours.shared.log.length > 0);
      if (hasLost && !this.conflicts.includes(ours)) this.conflicts = [...this.conflicts, ours];
    }
    this.queue.batch(() => {
      this.queue.merge(readable);
      for (const rescue of rescues) rescue();
    });
    return readable.map(({ suggestion }) => this.queue.find(suggestion.id)!);
  }

  /** Whether the person has written on in something that someone else decided meanwhile. */
  #hasUnsentWords(ours: QueueEntry, theirs: StoredSuggestion): boolean {
    const wordsOf = ({ suggestion: { original, text, summary } }: StoredSuggestion) =>
      JSON.stringify([original, text, summary]);
    const isOpen = !isDecided(ours) && this.queue.permissions.mayRewrite(ours);
    return (
      isOpen && !!ours.shared?.outbox && wordsOf(ours) !== wordsOf(theirs) && !theirs.suggestion.withdrawn
    );
  }

  /** What keeps those words once the ledger's version has been taken: a comment's text, or a new suggestion. */
  #rescueOf(ours: QueueEntry): () => void {
    const { suggestion, change, anchors, position } = toStored(ours);
    if (suggestion.kind === 'comment') return () => this.queue.rewrite(ours, suggestion.text);
    const copy = {
      suggestion: { ...suggestion, id: newId() },
      change,
      anchors,
      position,
      changedAt: Date.now(),
    };
    return () => {
      this.queue.merge([copy]);
      this.queue.listener?.changed([this.queue.find(copy.suggestion.id)!]);
    };
  }
}
