import { RteError } from '../../protocol/errors.js';
import { Observable } from '../../protocol/observable.js';
import { Collection, type Loaded, type Write } from '../../storage/collection.js';
import type { ReviewHost } from '../host.js';
import type { QueueEntry, StoredSuggestion } from '../queue/entry.js';
import type { SuggestionQueue } from '../queue/queue.js';
import { SUGGESTION_FORMAT, toStored } from './format.js';

function unreadable({ damaged, newer }: Loaded<StoredSuggestion>): RteError | undefined {
  if (!damaged && !newer) return undefined;
  const kinds = [damaged && `${damaged} damaged`, newer && `${newer} from a newer version of the editor`];
  const message = `Some saved suggestions cannot be read (${kinds.filter(Boolean).join(', ')}). They are kept as they are.`;
  return new RteError('unreadable-record', message);
}

/** Stores a queue in IndexedDB under one persistence key, and keeps it in step with other tabs. */
export class LocalStore extends Observable {
  /** The error of the last failed read or write. It is cleared by the next successful save. */
  failure: RteError | undefined;
  /** An error that counts the records which the last load could not read. */
  leftOut: RteError | undefined;
  readonly #collection: Collection<StoredSuggestion>;
  readonly #changed = new Set<QueueEntry>();
  readonly #moved = new Set<QueueEntry>();
  readonly #removed = new Set<string>();
  /**
   * The end of the chain of reads and writes. They run one at a time, so a slow load cannot restore cleared
   * records.
   */
  #lastTask: Promise<unknown> = Promise.resolve();
  #isScheduled = false;
  #isClosed = false;
  #isLoaded = false;
  /** The changed entries that are being written at the moment. */
  #writing: QueueEntry[] = [];
  /**
   * A browser drops the writes that are unfinished when a page closes, and typed suggestions are written only after a
   * pause. So the browser asks before it leaves a page in which words that a person typed are stored neither here nor
   * in the ledger.
   */
  readonly #warnOnLeaving = (event: Event) => {
    this.queue.suggestMode?.flush();
    const isAtRisk = ({ suggestion: { origin, status }, shared }: QueueEntry) =>
      origin === 'person' && status === 'pending' && (!shared?.revision || !!shared.outbox);
    if ([...this.#changed, ...this.#writing].some(isAtRisk)) event.preventDefault();
  };

  constructor(
    readonly key: string,
    private readonly queue: SuggestionQueue,
    private readonly host: ReviewHost,
  ) {
    super();
    this.#collection = new Collection(SUGGESTION_FORMAT, key);
    addEventListener('beforeunload', this.#warnOnLeaving);
    this.#collection.watch(({ changed, removed }) => {
      this.#enqueue(async () => {
        const { values } = await this.#collection.load(changed);
        if (this.#isClosed) return;
        queue.remove(removed.flatMap((id) => queue.find(id) ?? []));
        queue.merge(values);
      }).catch(() => {});
    });
  }

  changed(entries: QueueEntry[]): void {
    if (!entries.length) return;
    for (const entry of entries) this.#changed.add(entry);
    this.#schedule();
  }

  moved(entries: QueueEntry[]): void {
    for (const entry of entries) this.#moved.add(entry);
    this.#schedule();
  }

  load(): Promise<void> {
    return this.#enqueue(() => this.#load());
  }

  /** Writes all unsaved changes, and resolves once they are stored. */
  save(): Promise<void> {
    if (!this.#isClosed) this.queue.updateAnchors();
    return this.#enqueue(async () => {
      await this.#write();
      if (!this.#isLoaded) await this.#load();
      this.#setFailure(undefined);
    });
  }

  /** Deletes every readable record under this key, including records that the queue has not loaded. */
  clear(): Promise<void> {
    const ids = this.queue.records().map(({ suggestion }) => suggestion.id);
    for (const id of ids) this.#removed.add(id);
    this.queue.remove(this.queue.records());
    return this.#enqueue(async () => {
      const { values } = await this.#collection.load();
      const stored = values.map(({ suggestion }) => suggestion.id);
      for (const id of stored) this.#removed.add(id);
      this.queue.remove(stored.flatMap((id) => this.queue.find(id) ?? []));
      await this.#write();
    });
  }

  /** Starts a last save, and stops listening to other tabs. */
  close(): void {
    if (this.#isClosed) return;
    this.save().catch(() => {});
    this.#isClosed = true;
    this.#collection.close();
    removeEventListener('beforeunload', this.#warnOnLeaving);
  }

  async #load(): Promise<void> {
    const loaded = await this.#collection.load();
    if (this.#isClosed) return;
    this.#isLoaded = true;
    this.queue.merge(loaded.values.filter(({ suggestion }) => !this.#removed.has(suggestion.id)));
    this.leftOut = unreadable(loaded);
    if (this.leftOut) this.host.report(this.leftOut);
    this.notify();
  }

  async #write(): Promise<void> {
    const [changed, moved, removed] = [[...this.#changed], [...this.#moved], [...this.#removed]];
    for (const set of [this.#changed, this.#moved]) set.clear();
    const writeOf = (entry: QueueEntry, mayCreate: boolean): Write<StoredSuggestion>[] => {
      const ours = toStored(entry);
      const { id } = ours.suggestion;
      // A later version written by another tab is not overwritten. If only the anchors moved, a record that
      // another tab has deleted is not created again.
      const update = (stored?: StoredSuggestion) =>
        (stored ? stored.changedAt <= ours.changedAt : mayCreate) ? ours : undefined;
      return this.#removed.has(id) ? [] : [{ id, update }];
    };
    this.#writing = changed;
    try {
      const writes = [
        ...moved.flatMap((entry) => writeOf(entry, false)),
        ...changed.flatMap((entry) => writeOf(entry, true)),
      ];
      if (writes.length) await this.#collection.write(writes, { silently: !changed.length });
      if (removed.length) await this.#collection.remove(removed);
      for (const id of removed) this.#removed.delete(id);
    } catch (error) {
      // The entries stay marked as unsaved, so that the next write tries them again.
      for (const entry of changed) this.#changed.add(entry);
      for (const entry of moved) this.#moved.add(entry);
      throw error;
    } finally {
      this.#writing = [];
    }
  }

  /** Saves in a microtask, so that all changes made in one task share a write. */
  #schedule(): void {
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    queueMicrotask(() => {
      const saving = this.save();
      this.#isScheduled = false;
      saving.catch(() => {});
    });
  }

  /** Runs `work` after all earlier reads and writes have finished. */
  #enqueue(work: () => Promise<void>): Promise<void> {
    const done = this.#lastTask.then(work);
    this.#lastTask = done.catch((error: RteError) => this.#setFailure(error));
    return done;
  }

  #setFailure(failure: RteError | undefined): void {
    if (failure?.code === this.failure?.code) return;
    this.failure = failure;
    if (failure) this.host.report(failure);
    this.notify();
  }
}
