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

/** Keeps a queue in IndexedDB under one persistence key, and in step with other tabs. */
export class LocalStore extends Observable {
  /** Why the queue is not saved, until a write succeeds. */
  failure: RteError | undefined;
  /** What the last load had to leave out. */
  leftOut: RteError | undefined;
  readonly #collection: Collection<StoredSuggestion>;
  readonly #changed = new Set<QueueEntry>();
  readonly #moved = new Set<QueueEntry>();
  readonly #removed = new Set<string>();
  /** Reads and writes take turns, so that a slow load cannot bring back what was cleared. */
  #turn: Promise<unknown> = Promise.resolve();
  #isScheduled = false;
  #isClosed = false;
  #isLoaded = false;

  constructor(
    readonly key: string,
    private readonly queue: SuggestionQueue,
    private readonly host: ReviewHost,
  ) {
    super();
    this.#collection = new Collection(SUGGESTION_FORMAT, key);
    this.#collection.watch(({ changed, removed }) => {
      this.#inTurn(async () => {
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
    return this.#inTurn(() => this.#load());
  }

  /** Resolves once all that the queue holds now is stored. */
  save(): Promise<void> {
    if (!this.#isClosed) this.queue.noteAnchors();
    return this.#inTurn(async () => {
      await this.#write();
      if (!this.#isLoaded) await this.#load();
      this.#setFailure(undefined);
    });
  }

  /** Removes all that can be read, whether or not the queue had loaded it. */
  clear(): Promise<void> {
    const ids = this.queue.records().map(({ suggestion }) => suggestion.id);
    for (const id of ids) this.#removed.add(id);
    this.queue.remove(this.queue.records());
    return this.#inTurn(async () => {
      const { values } = await this.#collection.load();
      const stored = values.map(({ suggestion }) => suggestion.id);
      for (const id of stored) this.#removed.add(id);
      this.queue.remove(stored.flatMap((id) => this.queue.find(id) ?? []));
      await this.#write();
    });
  }

  /** Writes what is left, and stops listening. */
  close(): void {
    if (this.#isClosed) return;
    this.save().catch(() => {});
    this.#isClosed = true;
    this.#collection.close();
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
      // Another tab may have decided it since, or cleared it.
      const update = (stored?: StoredSuggestion) =>
        (stored ? stored.changedAt <= ours.changedAt : mayCreate) ? ours : undefined;
      return this.#removed.has(id) ? [] : [{ id, update }];
    };
    try {
      const writes = [
        ...moved.flatMap((entry) => writeOf(entry, false)),
        ...changed.flatMap((entry) => writeOf(entry, true)),
      ];
      if (writes.length) await this.#collection.write(writes, { silently: !changed.length });
      if (removed.length) await this.#collection.remove(removed);
      for (const id of removed) this.#removed.delete(id);
    } catch (error) {
      for (const entry of changed) this.#changed.add(entry);
      for (const entry of moved) this.#moved.add(entry);
      throw error;
    }
  }

  #schedule(): void {
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    queueMicrotask(() => {
      const saving = this.save();
      this.#isScheduled = false;
      saving.catch(() => {});
    });
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.#turn.then(work);
    this.#turn = done.catch((error: RteError) => this.#setFailure(error));
    return done;
  }

  #setFailure(failure: RteError | undefined): void {
    if (failure?.code === this.failure?.code) return;
    this.failure = failure;
    if (failure) this.host.report(failure);
    this.notify();
  }
}
