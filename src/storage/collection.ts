import { delMany, getMany, promisifyRequest } from 'idb-keyval';
import { store } from './database.js';

/** How one kind of record is stored. */
export interface RecordFormat<Value> {
  name: string;
  /** The newest version of the format. Each version only adds to the ones before it, so one reader serves all. */
  version: number;
  /**
   * The oldest version that can hold this value. The value is stored in that version, so that older releases can read
   * it.
   */
  versionOf?(value: Value): number;
  isValid(value: unknown): value is Value;
}

export const isVersionOf = (format: { version: number }, version: unknown) =>
  Number.isInteger(version) && Number(version) >= 1 && Number(version) <= format.version;

export interface Write<Value> {
  id: string;
  /** Takes the stored value and returns the new one, or undefined to change nothing. It runs inside the transaction. */
  update(stored: Value | undefined): Value | undefined;
}

export interface Loaded<Value> {
  values: Value[];
  /**
   * How many records are damaged. `newer` counts those from a newer release. Both kinds stay in the database, unread.
   */
  damaged: number;
  newer: number;
}

interface Notice {
  changed: string[];
  removed: string[];
}

/** The records of one kind under one persistence key. Each is `{ version, value }` at `[key, kind, id]`. */
export class Collection<Value> {
  #channel: BroadcastChannel | undefined;

  constructor(
    private readonly format: RecordFormat<Value>,
    private readonly key: string,
  ) {}

  /** All records, or those with the given ids. */
  async load(ids?: string[]): Promise<Loaded<Value>> {
    const keys = ids?.map((id) => this.#keyOf(id));
    const records = await (keys
      ? getMany<unknown>(keys, store)
      : store('readonly', (objects) => promisifyRequest<unknown[]>(objects.getAll(this.#range()))));
    const readings = records.filter((record) => record !== undefined).map((record) => this.#read(record));
    return {
      values: readings.flatMap((reading) => (typeof reading === 'object' ? [reading.value] : [])),
      damaged: readings.filter((reading) => reading === 'damaged').length,
      newer: readings.filter((reading) => reading === 'newer').length,
    };
  }

  /**
   * Makes all the writes in one transaction, which idb-keyval's `update()` offers only for a single key. A record that
   * cannot be read is never overwritten. With `silently`, other tabs are not told.
   */
  async write(writes: Write<Value>[], { silently = false } = {}): Promise<void> {
    await store('readwrite', (objects) => {
      const { transaction } = objects;
      return new Promise((resolve, reject) => {
        for (const { id, update } of writes) {
          const request = objects.get(this.#keyOf(id));
          request.onsuccess = () => {
            const stored = request.result === undefined ? { value: undefined } : this.#read(request.result);
            try {
              const value = typeof stored === 'object' ? update(stored.value) : undefined;
              if (value)
                objects.put(
                  { version: this.format.versionOf?.(value) ?? this.format.version, value },
                  this.#keyOf(id),
                );
            } catch (thrown) {
              reject(thrown instanceof Error ? thrown : new Error(String(thrown)));
              transaction.abort();
            }
          };
        }
        transaction.oncomplete = resolve;
        transaction.onabort = () => reject(transaction.error ?? new Error('the write was aborted'));
      });
    });
    if (!silently) this.#announce({ changed: writes.map(({ id }) => id), removed: [] });
  }

  async remove(ids: string[]): Promise<void> {
    await delMany(
      ids.map((id) => this.#keyOf(id)),
      store,
    );
    this.#announce({ changed: [], removed: ids });
  }

  /** Calls `listener` after each write by another tab or by another editor on this page, until `close()`. */
  watch(listener: (notice: Notice) => void): void {
    this.#channel ??= this.#openChannel();
    this.#channel.onmessage = ({ data }: MessageEvent<Partial<Notice> | null>) => {
      const ids = (list: unknown) => (Array.isArray(list) ? list.filter((id) => typeof id === 'string') : []);
      listener({ changed: ids(data?.changed), removed: ids(data?.removed) });
    };
  }

  close(): void {
    this.#channel?.close();
    this.#channel = undefined;
  }

  #openChannel(): BroadcastChannel {
    return new BroadcastChannel(`rte-ai-editor/${this.format.name}/${this.key}`);
  }

  #announce(notice: Notice): void {
    const channel = this.#channel ?? this.#openChannel();
    channel.postMessage(notice);
    if (channel !== this.#channel) channel.close();
  }

  #keyOf(id: string): IDBValidKey {
    return [this.key, this.format.name, id];
  }

  /**
   * The keys of all records of this collection. The upper bound is `[]`, since IndexedDB sorts arrays after all
   * strings.
   */
  #range(): IDBKeyRange {
    return IDBKeyRange.bound([this.key, this.format.name], [this.key, this.format.name, []]);
  }

  #read(record: unknown): { value: Value } | 'damaged' | 'newer' {
    const { version, value } = (record ?? {}) as { version?: unknown; value?: unknown };
    if (typeof version === 'number' && version > this.format.version) return 'newer';
    return isVersionOf(this.format, version) && this.format.isValid(value) ? { value } : 'damaged';
  }
}
