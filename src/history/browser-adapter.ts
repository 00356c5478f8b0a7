import { hashOf } from '../edits/document/hash.js';
import { RteError } from '../protocol/errors.js';
import { Collection, type RecordFormat } from '../storage/collection.js';
import { type Check, fields, text } from '../protocol/checks.js';
import { type Delta, applyDelta, deltaOf, pack, unpack } from './delta.js';
import { type Revision, type RevisionAdapter, type RevisionInfo, infoOf } from './revision.js';

/** Beyond this many revisions without a name, the oldest are dropped. The initial one stays. */
const MOST_UNNAMED = 500;
/** When a delta exceeds this fraction of its base's size, a new base is stored, which keeps later deltas small. */
const REBASE_AT = 0.15;

interface StoredRevision extends RevisionInfo {
  /** `base` is the id of the base text, which is its hash. `hash` is the hash of this revision's own HTML. */
  base: string;
  hash: string;
  delta: Uint8Array<ArrayBuffer>;
}

interface Base {
  id: string;
  html: Uint8Array<ArrayBuffer>;
}

const bytes: Check = (value) => value instanceof Uint8Array;
const isRevision = fields({
  id: text,
  name: text,
  author: text,
  createdAt: text,
  base: text,
  hash: text,
  delta: bytes,
});

/** Described in docs/storage.md. A change to either needs a new version and a migration. */
const REVISION: RecordFormat<StoredRevision> = {
  name: 'revision',
  version: 1,
  isValid: (value): value is StoredRevision => isRevision(value),
};
const BASE: RecordFormat<Base> = {
  name: 'revision-base',
  version: 1,
  isValid: (value): value is Base => fields({ id: text, html: bytes })(value),
};

/**
 * Stores revisions in IndexedDB. Each revision is a delta on a complete base text and never on another revision, so a
 * damaged revision does not affect the others.
 */
export class BrowserAdapter implements RevisionAdapter {
  readonly #revisions: Collection<StoredRevision>;
  readonly #bases: Collection<Base>;
  #base: (Base & { text: string }) | undefined;
  #reported = 0;

  constructor(
    key: string,
    private readonly report: (error: RteError) => void,
  ) {
    this.#revisions = new Collection(REVISION, key);
    this.#bases = new Collection(BASE, key);
  }

  async list(): Promise<StoredRevision[]> {
    const { values, damaged, newer } = await this.#revisions.load();
    const message = `${damaged + newer} revisions cannot be read. They are kept as they are, and the others are not affected.`;
    if (damaged + newer > this.#reported) this.report(new RteError('unreadable-record', message));
    this.#reported = damaged + newer;
    return values.sort((a, b) => a.createdAt.localeCompare(b.createdAt));
  }

  async load(id: string): Promise<string> {
    const [stored] = (await this.#revisions.load([id])).values;
    const base = stored && (await this.#readBase(stored.base));
    const html =
      base &&
      (await unpack<Delta>(stored.delta)
        .then((delta) => applyDelta(base.text, delta))
        .catch(() => undefined));
    if (html !== undefined && hashOf(html) === stored!.hash) return html;
    throw new RteError('damaged-revision', 'This revision is damaged and cannot be opened. Choose another.');
  }

  async save(revision: Revision): Promise<void> {
    const { id, data } = revision;
    const all = await this.list();
    let base = await this.#readBase(all.at(-1)?.base);
    let delta = base && (await pack(deltaOf(base.text, data)));
    if (!base || delta!.length > Math.max(200, REBASE_AT * base.html.length)) {
      base = { id: hashOf(data), html: await pack(data), text: data };
      delta = await pack([[0, data.length]]);
    }
    const fresh = { id: base.id, html: base.html };
    const isKnown = base === this.#base;
    // The base is written even if this tab has it cached, because another tab may have deleted it.
    await this.#bases.write([{ id: base.id, update: (stored) => (stored && isKnown ? undefined : fresh) }], {
      silently: true,
    });
    this.#base = base;
    const stored = { ...infoOf(revision), base: base.id, hash: hashOf(data), delta: delta! };
    await this.#revisions.write([{ id, update: () => stored }]);
    await this.#dropOldest([...all.filter((other) => other.id !== id), stored]);
  }

  async #readBase(id: string | undefined) {
    if (id === undefined || id === this.#base?.id) return id === undefined ? undefined : this.#base;
    const [base] = (await this.#bases.load([id])).values;
    const html = base && (await unpack<string>(base.html).catch(() => undefined));
    return typeof html === 'string' && hashOf(html) === id
      ? (this.#base = { ...base!, text: html })
      : undefined;
  }

  async #dropOldest(all: StoredRevision[]): Promise<void> {
    const dropped = all.filter(({ id, name }) => !name && id !== 'initial').slice(0, -MOST_UNNAMED);
    if (!dropped.length) return;
    await this.#revisions.remove(dropped.map(({ id }) => id));
    // No base is deleted while some revision is unreadable, because that revision may depend on any of them.
    if (this.#reported) return;
    const used = new Set((await this.list()).map(({ base }) => base));
    await this.#bases.remove(dropped.map(({ base }) => base).filter((base) => !used.has(base)));
  }
}
