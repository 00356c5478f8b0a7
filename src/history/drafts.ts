import { hashOf } from '../edits/document/hash.js';
import { oncePer } from '../edits/once-per.js';
import { RteError } from '../protocol/errors.js';
import { newId } from '../protocol/ids.js';
import { Observable } from '../protocol/observable.js';
import { Collection, type RecordFormat } from '../storage/collection.js';
import { count, either, fields, listOf, optional, text } from '../protocol/checks.js';
import { type Delta, applyDelta, quickDeltaOf } from './delta.js';
import {
  markObsolete,
  readLastDrafts,
  removeLastDraft,
  withEmbeddedFiles,
  writeLastDraft,
} from './last-draft.js';
import type { HistoryHost } from './revision.js';

export interface Draft {
  /** Each open editor has an id of its own, so that two tabs never overwrite each other. */
  id: string;
  value: string;
  /** The hash of the page's content when the writing began. */
  base: string;
  /** That content, as a delta against `value`. A draft of format version 1 has none. */
  baseDelta?: Delta;
  /** In milliseconds. */
  savedAt: number;
}

/** While typing goes on, the draft is written this often. */
const SAVE_EVERY = 400;

const isDelta = listOf(either(text, listOf(count)));
const isDraft = fields({ id: text, value: text, base: text, baseDelta: optional(isDelta), savedAt: count });
/** Described in docs/storage.md. A change to `Draft` needs a new version. */
const FORMAT: RecordFormat<Draft> = {
  name: 'draft',
  version: 2,
  versionOf: ({ baseDelta }) => (baseDelta ? 2 : 1),
  isValid: (value): value is Draft => isDraft(value),
};

/** The content that a draft was made from, if the draft holds it. */
const storedBaseOf = oncePer(({ value, base, baseDelta }: Draft): string | undefined => {
  const html = baseDelta && applyDelta(value, baseDelta);
  // The delta does not fit a last draft that has lost an embedded image.
  return html !== undefined && hashOf(html) === base ? html : undefined;
});

/** Stores unsaved content as a draft, and offers the drafts of earlier visits. Only the writer restores a draft. */
export class Drafts extends Observable {
  /** The reason why the last write failed. The next successful write clears it. */
  failure: RteError | undefined;
  readonly #id = newId();
  readonly #collection: Collection<Draft>;
  #base: string;
  #hashed: { base: string; hash: string } | undefined;
  /** The drafts that earlier visits left, the newest first. */
  #left: Draft[] = [];
  /** The edited content, until a write of it has started. */
  #unsaved: string | undefined;
  /** The edited content, until a write of it has succeeded. */
  #unconfirmed: string | undefined;
  #wasEdited = false;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #turn: Promise<unknown> = Promise.resolve();
  #open: AbortController | undefined;

  constructor(
    private readonly key: string,
    private readonly host: HistoryHost,
  ) {
    super();
    this.#collection = new Collection(FORMAT, key);
    this.#base = host.value;
  }

  get offer(): Draft | undefined {
    return this.#left[0];
  }

  /** Whether the page's content is no longer what the draft was made from. */
  hasPageChanged(draft: Draft): boolean {
    return draft.base !== this.#hashOfBase(this.#base);
  }

  /** The content that a draft was made from, if it is known. Without it, the draft cannot be merged. */
  baseOf(draft: Draft): string | undefined {
    return this.hasPageChanged(draft) ? storedBaseOf(draft) : this.#base;
  }

  async open(): Promise<void> {
    if (this.#open) return;
    const { signal } = (this.#open = new AbortController());
    const flush = () => void this.#flush();
    addEventListener('pagehide', () => (this.#keepLastDraft(), flush()), { signal });
    document.addEventListener('visibilitychange', flush, { signal });
    // This lock is held while the editor is open, so that another tab does not offer its draft as an abandoned one.
    const closed = new Promise((resolve) => signal.addEventListener('abort', resolve));
    navigator.locks?.request(`rte-ai-editor/draft/${this.#id}`, () => closed).catch(() => {});
    await this.#inTurn(() => this.#load()).catch(() => {});
  }

  close(): void {
    void this.#flush();
    this.#open?.abort();
    this.#open = undefined;
  }

  /** Called when the page has set `value`, which becomes the base of the next draft. */
  written(): void {
    void this.#flush();
    this.#base = this.host.value;
    this.#dropSaved();
  }

  /** Called when the page has merged in a version, which becomes the base of this editor's draft. */
  merged(version: string): void {
    this.#base = version;
    if (this.#wasEdited) this.edited();
    this.#dropSaved();
  }

  edited(): void {
    this.#unsaved = this.#unconfirmed = this.host.value;
    this.#wasEdited = true;
    this.#timer ??= setTimeout(() => void this.#flush(), SAVE_EVERY);
  }

  /** Merges a draft into the content. One whose base is not known replaces the content. */
  async restore(draft: Draft): Promise<void> {
    const { host } = this;
    // The page may have set its content, and with it the draft's images, only after the draft was read.
    const value = withEmbeddedFiles(draft.value, [this.#base]);
    if (!(await host.restore(value, this.baseOf({ ...draft, value }) ?? host.value))) return;
    this.#left = this.#left.filter((other) => other !== draft);
    this.notify();
    // The restored draft is removed only once its text is stored as this editor's own draft.
    this.#flush()
      .then((isStored) => (isStored ? this.#remove([draft]) : undefined))
      .catch(() => {});
  }

  discard(draft: Draft): void {
    this.#remove([draft]).catch(() => {});
  }

  /**
   * The page has saved the content, so that is the new base. If the content was edited during this visit, the drafts
   * of earlier visits are still offered: their words are not in what was saved, and an autosave must not drop them.
   */
  async clear(): Promise<void> {
    const saved = this.host.value;
    [this.#unsaved, this.#base] = [undefined, saved];
    // If the page closes before the stored draft is removed, `#keepLastDraft` marks that draft as obsolete.
    if (this.#wasEdited) this.#unconfirmed = saved;
    await this.#turn;
    const isSaved = ({ value }: Draft) => !this.#wasEdited || value === saved;
    const own = this.host.value === saved ? [{ id: this.#id }] : [];
    await this.#remove([...own, ...this.#left.filter(isSaved)]);
    this.#confirm(saved);
  }

  async #load(): Promise<void> {
    const loading = this.#collection.load();
    const [{ values, damaged, newer }, locks] = await Promise.all([
      // The last drafts are offered even if IndexedDB fails. That failure is thrown below.
      loading.catch(() => ({ values: [], damaged: 0, newer: 0 })),
      navigator.locks?.query().catch(() => undefined),
    ]);
    const isOpen = ({ id }: Draft) => id === this.#id || locks?.held?.some(({ name }) => name?.endsWith(id));
    const last = readLastDrafts(this.key, FORMAT, [this.#base, ...values.map(({ value }) => value)]);
    const superseded = [...last.obsolete, ...last.drafts.map(({ id }) => id)];
    const stored = values.filter((draft) => !isOpen(draft) && !superseded.includes(draft.id));
    this.#left = [...last.drafts, ...stored].sort((a, b) => b.savedAt - a.savedAt);
    if (damaged + newer + last.unreadable)
      this.host.report(
        new RteError('unreadable-record', 'A saved draft cannot be read. It is kept as it is.'),
      );
    this.#dropSaved();
    await loading;
    if (!superseded.length) return;
    await this.#collection.remove(last.obsolete);
    await this.#collection.write(
      last.drafts.map((draft) => ({ id: draft.id, update: () => draft })),
      { silently: true },
    );
    for (const id of superseded) removeLastDraft(this.key, id);
  }

  #keepLastDraft(): void {
    if (this.#unconfirmed === this.#base) markObsolete(this.key, this.#id);
    else if (this.#unconfirmed !== undefined)
      writeLastDraft(this.key, FORMAT, this.#draftOf(this.#unconfirmed, this.#base));
  }

  #confirm(value: string): void {
    if (value !== this.#unconfirmed) return;
    this.#unconfirmed = undefined;
    removeLastDraft(this.key, this.#id);
  }

  #draftOf(value: string, base: string): Draft {
    const baseDelta = quickDeltaOf(value, base);
    return { id: this.#id, value, base: this.#hashOfBase(base), baseDelta, savedAt: Date.now() };
  }

  /** The hash is cached, since a base with embedded images has millions of characters and rarely changes. */
  #hashOfBase(base: string): string {
    if (this.#hashed?.base !== base) this.#hashed = { base, hash: hashOf(base) };
    return this.#hashed.hash;
  }

  /** A draft that equals the page's content has evidently been saved. */
  #dropSaved(): void {
    const saved = this.#left.filter(({ value }) => value === this.#base);
    if (saved.length) this.#remove(saved).catch(() => {});
    this.notify();
  }

  #remove(drafts: Pick<Draft, 'id'>[]): Promise<void> {
    this.#left = this.#left.filter((draft) => !drafts.includes(draft));
    this.notify();
    for (const { id } of drafts) if (id !== this.#id) removeLastDraft(this.key, id);
    return this.#inTurn(() => this.#collection.remove(drafts.map(({ id }) => id)));
  }

  /** Resolves to whether all that was typed is stored. */
  async #flush(): Promise<boolean> {
    const [value, base, id] = [this.#unsaved, this.#base, this.#id];
    clearTimeout(this.#timer);
    this.#timer = this.#unsaved = undefined;
    if (value === undefined) return !this.failure;
    const update = () => this.#draftOf(value, base);
    const store = () =>
      value === base
        ? this.#collection.remove([id])
        : this.#collection.write([{ id, update }], { silently: true });
    return this.#inTurn(store).then(
      () => (this.#confirm(value), true),
      () => ((this.#unsaved ??= value), false),
    );
  }

  /** Runs storage work one piece at a time, in the order of the calls. */
  #inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.#turn.then(work);
    this.#turn = done.then(
      () => this.#setFailure(undefined),
      (error: RteError) => this.#setFailure(error),
    );
    return done;
  }

  #setFailure(failure: RteError | undefined): void {
    if (failure && !this.failure) this.host.report(failure);
    this.failure = failure;
    this.notify();
  }
}
