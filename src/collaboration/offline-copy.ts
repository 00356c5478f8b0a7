// The browser's copy of a shared document, which lets people work without a connection and across a reload.

import * as Y from 'yjs';
import type { RteError } from '../protocol/errors.js';
import { idByTime } from '../protocol/ids.js';
import { Collection, type RecordFormat } from '../storage/collection.js';
import type { LiveViewer, UnsentEdits } from './link.js';

/** Records are only added and removed, apart from the viewer, so several tabs can share them. */
type LiveRecord = { id: string } & (
  | { kind: 'update'; generation: string; update: Uint8Array }
  /** The source before the first edit that the server has not stored. */
  | { kind: 'base'; generation: string; source: string }
  | ({ kind: 'unsent'; userId: string | undefined } & UnsentEdits)
  | { kind: 'viewer'; viewer: LiveViewer }
);

const LIVE_FORMAT: RecordFormat<LiveRecord> = {
  name: 'live',
  version: 1,
  isValid(value): value is LiveRecord {
    const record = Object(value) as LiveRecord;
    const areTexts = (...fields: unknown[]) =>
      [record.id, ...fields].every((field) => typeof field === 'string');
    if (record.kind === 'update') return areTexts(record.generation) && record.update instanceof Uint8Array;
    if (record.kind === 'base') return areTexts(record.generation, record.source);
    if (record.kind === 'unsent') return areTexts(record.base, record.value);
    return record.kind === 'viewer' && areTexts(record.viewer?.role);
  },
};

/** After this many updates, one record with the whole state takes their place. */
const MOST_UPDATES = 300;
/** How many milliseconds other people's edits wait to be stored. The server has them, so there is no hurry. */
const REMOTE_DELAY = 2000;

export class OfflineCopy {
  viewer: LiveViewer | undefined;
  /** The source before the first edit that the server has not stored, if there is such an edit. */
  base: string | undefined;
  failure: RteError | undefined;

  readonly #records: Collection<LiveRecord>;
  #unsent: Extract<LiveRecord, { kind: 'unsent' }>[] = [];
  #updateIds: string[] = [];
  #baseIds: string[] = [];
  #waiting: { doc: Y.Doc; generation: string; updates: Uint8Array[] } | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #turn = Promise.resolve();

  constructor(
    key: string,
    /** Called when storing starts to fail, or works again. */
    private readonly changed: () => void,
  ) {
    this.#records = new Collection(LIVE_FORMAT, key);
  }

  /** The viewer's own edits that still have to be merged. Another user of this browser does not get them. */
  get unsent(): (UnsentEdits & { id: string }) | undefined {
    return this.#unsent.find(({ userId }) => userId === this.viewer?.userId);
  }

  /** Reads the copy into `doc`. If the storage cannot be used, `doc` stays empty. */
  load(doc: Y.Doc): Promise<void> {
    return this.#inTurn(async () => {
      const { values } = await this.#records.load();
      // A tab that was offline may have added to a generation that others have left. That one is dealt with first.
      const [generation] = values
        .flatMap((record) => (record.kind === 'update' ? record.generation : []))
        .sort();
      for (const record of values.sort((a, b) => (a.id < b.id ? -1 : 1))) {
        if (record.kind === 'viewer') this.viewer = record.viewer;
        else if (record.kind === 'unsent') this.#unsent.push(record);
        else if (record.generation !== generation) continue;
        else if (record.kind === 'base') {
          this.base ??= record.source;
          this.#baseIds.push(record.id);
        } else {
          this.#updateIds.push(record.id);
          try {
            Y.applyUpdate(doc, record.update);
          } catch {
            // What a damaged record held comes again from the server, and must not keep the others from loading.
          }
        }
      }
    });
  }

  add(doc: Y.Doc, generation: string, update: Uint8Array, isOwn: boolean): void {
    (this.#waiting ??= { doc, generation, updates: [] }).updates.push(update);
    if (isOwn) this.flush();
    else this.#timer ??= setTimeout(() => this.flush(), REMOTE_DELAY);
  }

  flush(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    void this.#inTurn(async () => {
      if (!this.#waiting) return;
      const { doc, generation, updates } = this.#waiting;
      this.#waiting = undefined;
      // After a failure some updates are missing, and the later ones would be of no use without them.
      const isWhole = this.#updateIds.length >= MOST_UPDATES || !!this.failure;
      const update = isWhole ? Y.encodeStateAsUpdate(doc) : Y.mergeUpdates(updates);
      const id = await this.#put({ id: idByTime(), kind: 'update', generation, update });
      if (isWhole) await this.#records.remove(this.#updateIds.splice(0));
      this.#updateIds.push(id);
    });
  }

  setViewer(viewer: LiveViewer): void {
    this.viewer = viewer;
    void this.#inTurn(() => this.#put({ id: 'viewer', kind: 'viewer', viewer }));
  }

  /** Stores `base`. It is as long as the document, so this is done only when edits cannot be sent at once. */
  keepBase(generation: string): void {
    void this.#inTurn(async () => {
      if (this.base === undefined || this.#baseIds.length) return;
      this.#baseIds.push(await this.#put({ id: idByTime(), kind: 'base', generation, source: this.base }));
    });
  }

  /** Notes that the server has stored every edit. */
  dropBase(): void {
    this.base = undefined;
    void this.#inTurn(async () => this.#baseIds.length && this.#records.remove(this.#baseIds.splice(0)));
  }

  /** Deletes the copy, whose source is `value`. Edits that the server has not stored are kept as `unsent`. */
  discard(value: string | undefined): void {
    const { base, viewer } = this;
    this.#waiting = this.base = undefined;
    const isEdited = base !== undefined && value !== undefined && base !== value;
    const unsent =
      isEdited && ({ id: idByTime(), kind: 'unsent', userId: viewer?.userId, base, value } as const);
    if (unsent) this.#unsent.push(unsent);
    void this.#inTurn(async () => {
      if (unsent) await this.#put(unsent);
      await this.#records.remove([...this.#updateIds.splice(0), ...this.#baseIds.splice(0)]);
    });
  }

  dropUnsent(): void {
    const id = this.unsent?.id;
    this.#unsent = this.#unsent.filter((record) => record.id !== id);
    if (id) void this.#inTurn(() => this.#records.remove([id]));
  }

  async #put(record: LiveRecord): Promise<string> {
    await this.#records.write([{ id: record.id, update: () => record }], { silently: true });
    if (record.kind === 'update') this.#setFailure(undefined);
    return record.id;
  }

  #setFailure(failure: RteError | undefined): void {
    if (failure?.code === this.failure?.code) return;
    this.failure = failure;
    this.changed();
  }

  #inTurn(work: () => Promise<unknown>): Promise<void> {
    return (this.#turn = this.#turn.then(work).then(
      () => {},
      (failure: RteError) => this.#setFailure(failure),
    ));
  }
}
