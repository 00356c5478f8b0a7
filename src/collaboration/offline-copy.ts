// The browser's copy of a shared document, which lets people work without a connection and across a reload.

import * as Y from 'yjs';
import type { RteError } from '../protocol/errors.js';
import { idByTime } from '../protocol/ids.js';
import { Collection, type RecordFormat } from '../storage/collection.js';
import type { LiveViewer } from './link.js';
import type { OutsideEdits } from './outside-edits.js';
import { generationOf, sourceOf } from './shared-document.js';

/** Each tab adds records of its own, so several tabs can share one copy. */
type LiveRecord = { id: string } & (
  | { kind: 'update'; generation: string; update: Uint8Array }
  /** The source before the first edit that the server has not stored. */
  | { kind: 'base'; generation: string; source: string; owner?: string }
  /** Edits from a copy that was replaced. `claimedAt` is when a tab began to merge them. */
  | ({ kind: 'unsent'; owner?: string; claimedAt?: number } & OutsideEdits)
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
/** For how many milliseconds unsent edits are left to the tab that has claimed them. */
const CLAIM_TIME = 10_000;

type RecordOf<Kind> = Extract<LiveRecord, { kind: Kind }>;

function applyAll(doc: Y.Doc, records: LiveRecord[], origin?: unknown): Y.Doc {
  for (const record of records) {
    try {
      if (record.kind === 'update') Y.applyUpdate(doc, record.update, origin);
    } catch {
      // What a damaged record held comes again from the server, and must not keep the others from loading.
    }
  }
  return doc;
}

function unsentOf(
  base: string | undefined,
  value: string | undefined,
  owner?: string,
): RecordOf<'unsent'> | undefined {
  if (base === undefined || value === undefined || base === value) return undefined;
  return { id: idByTime(), kind: 'unsent', owner, base, value };
}

export class OfflineCopy {
  viewer: LiveViewer | undefined;
  /** The source before the first edit that the server has not stored, if there is such an edit. */
  base: string | undefined;
  failure: RteError | undefined;

  readonly #records: Collection<LiveRecord>;
  #unsent: RecordOf<'unsent'>[] = [];
  #isMerging = false;
  #updateIds: string[] = [];
  #baseIds: string[] = [];
  #waiting: { doc: Y.Doc; generation: string; updates: Uint8Array[] } | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #turn = Promise.resolve();

  constructor(
    key: string,
    /** Called when `failure` or `hasUnsent` has changed. */
    private readonly changed: () => void,
  ) {
    this.#records = new Collection(LIVE_FORMAT, key);
  }

  /** Whether the viewer has edits of this document that are still to be merged. */
  get hasUnsent(): boolean {
    return this.#unsent.some(({ owner }) => owner === this.viewer?.owner);
  }

  /** Reads into `doc` what it does not have yet. An empty one gets the latest generation that is stored whole. */
  load(doc: Y.Doc): Promise<void> {
    return this.#inTurn(async () => {
      const records = (await this.#records.load()).values.sort((a, b) => (a.id < b.id ? -1 : 1));
      const generations = new Map<string, LiveRecord[]>();
      if (!this.failure) this.#unsent = records.filter((record) => record.kind === 'unsent');
      for (const record of records) {
        if (record.kind === 'viewer') this.viewer ??= record.viewer;
        else if (record.kind !== 'unsent' && !generations.get(record.generation)?.push(record))
          generations.set(record.generation, [record]);
      }
      for (const [generation, own] of [...generations].sort(([a], [b]) => (a < b ? 1 : -1))) {
        const current = generationOf(doc);
        if (current === generation || (!current && generationOf(applyAll(new Y.Doc(), own))))
          this.#take(doc, own);
        else if (!current || generation < current) await this.#retire(own);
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
      this.#baseIds.push(
        await this.#put({
          id: idByTime(),
          kind: 'base',
          generation,
          source: this.base,
          owner: this.viewer?.owner,
        }),
      );
    });
  }

  /** Notes that the server has stored every edit. */
  dropBase(): void {
    this.base = undefined;
    void this.#inTurn(async () => this.#baseIds.length && this.#records.remove(this.#baseIds.splice(0)));
  }

  /** Deletes the copy, whose source is `value`. Edits that the server has not stored are kept as `unsent`. */
  discard(value: string | undefined): void {
    const unsent = unsentOf(this.base, value, this.viewer?.owner);
    this.#waiting = this.base = undefined;
    if (unsent) this.#unsent.push(unsent);
    void this.#inTurn(async () => {
      if (unsent) await this.#put(unsent);
      await this.#records.remove([...this.#updateIds.splice(0), ...this.#baseIds.splice(0)]);
    });
  }

  /** Hands the viewer's unsent edits to `merge`, unless another tab is merging them, and deletes them if it succeeds. */
  mergeUnsent(merge: (edits: OutsideEdits) => boolean): void {
    const unsent = this.#unsent.find(({ owner }) => owner === this.viewer?.owner);
    if (!unsent || this.#isMerging) return;
    this.#isMerging = true;
    void this.#inTurn(async () => {
      let isOurs = true;
      const claim = (stored: LiveRecord | undefined) => {
        isOurs = stored?.kind === 'unsent' && Date.now() - (stored.claimedAt ?? 0) > CLAIM_TIME;
        return isOurs ? { ...unsent, claimedAt: Date.now() } : undefined;
      };
      // Without storage there is no other tab that could have them.
      if (!this.failure) await this.#records.write([{ id: unsent.id, update: claim }], { silently: true });
      if (isOurs && !merge(unsent)) return this.#put(unsent);
      this.#unsent = this.#unsent.filter((other) => other.id !== unsent.id);
      this.changed();
      // This waits for its turn, so that the merged edits are stored first.
      if (isOurs) void this.#inTurn(() => this.#records.remove([unsent.id]));
    }).then(() => (this.#isMerging = false));
  }

  #take(doc: Y.Doc, records: LiveRecord[]): void {
    const known = new Set([...this.#updateIds, ...this.#baseIds]);
    const fresh = records.filter(({ id }) => !known.has(id));
    applyAll(doc, fresh, this);
    for (const record of fresh) {
      (record.kind === 'base' ? this.#baseIds : this.#updateIds).push(record.id);
      if (record.kind === 'base') this.base ??= record.source;
    }
  }

  /** Deletes the records of a generation that has been replaced, and keeps the edits that were never sent. */
  async #retire(records: LiveRecord[]): Promise<void> {
    const base = records.find((record) => record.kind === 'base');
    const unsent = base && unsentOf(base.source, sourceOf(applyAll(new Y.Doc(), records)), base.owner);
    if (unsent) this.#unsent.push(unsent);
    if (unsent) await this.#put(unsent);
    await this.#records.remove(records.map(({ id }) => id));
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
