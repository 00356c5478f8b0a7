import { hashOf } from '../edits/document/hash.js';
import { RteError } from '../protocol/errors.js';
import { newId } from '../protocol/ids.js';
import { Observable } from '../protocol/observable.js';
import { Collection, type RecordFormat } from '../storage/collection.js';
import { count, fields, text } from '../protocol/checks.js';
import type { HistoryHost } from './revision.js';

export interface Draft {
  /** One for each editor that was open, so that two tabs never overwrite each other. */
  id: string;
  value: string;
  /** The hash of the page's content when the writing began. */
  base: string;
  /** In milliseconds. */
  savedAt: number;
}

/** While typing goes on, the draft is written this often. */
const SAVE_EVERY = 400;

const isDraft = fields({ id: text, value: text, base: text, savedAt: count });
/** Described in docs/storage.md. A change to `Draft` needs a new version and a migration. */
const FORMAT: RecordFormat<Draft> = {
  name: 'draft',
  version: 1,
  isValid: (value): value is Draft => isDraft(value),
};

/** Keeps what was typed and not saved, and offers back what earlier visits left. It replaces nothing unasked. */
export class Drafts extends Observable {
  /** Why the draft is not kept, until a write succeeds. */
  failure: RteError | undefined;
  readonly #id = newId();
  readonly #collection: Collection<Draft>;
  #base: string;
  /** Those of earlier visits, the newest first. */
  #left: Draft[] = [];
  #unsaved: string | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #turn: Promise<unknown> = Promise.resolve();
  #open: AbortController | undefined;

  constructor(
    key: string,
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
    return draft.base !== hashOf(this.#base);
  }

  async open(): Promise<void> {
    if (this.#open) return;
    const { signal } = (this.#open = new AbortController());
    const flush = () => void this.#flush();
    addEventListener('pagehide', flush, { signal });
    document.addEventListener('visibilitychange', flush, { signal });
    // Held for as long as this editor is open, so that another tab does not take its draft for an abandoned one.
    const closed = new Promise((resolve) => signal.addEventListener('abort', resolve));
    navigator.locks?.request(`rte-ai-editor/draft/${this.#id}`, () => closed).catch(() => {});
    await this.#inTurn(() => this.#load()).catch(() => {});
  }

  close(): void {
    void this.#flush();
    this.#open?.abort();
    this.#open = undefined;
  }

  /** The page has written the content. */
  written(): void {
    void this.#flush();
    this.#base = this.host.value;
    this.#dropSaved();
  }

  edited(): void {
    this.#unsaved = this.host.value;
    this.#timer ??= setTimeout(() => void this.#flush(), SAVE_EVERY);
  }

  async restore(draft: Draft): Promise<void> {
    this.host.replace(draft.value);
    this.#left = this.#left.filter((other) => other !== draft);
    this.notify();
    // The old record goes only once its text is safe in ours.
    if (await this.#flush()) await this.#remove([draft]).catch(() => {});
  }

  discard(draft: Draft): void {
    this.#remove([draft]).catch(() => {});
  }

  /** The page has saved the content, so that is the new base. */
  async clear(): Promise<void> {
    [this.#unsaved, this.#base] = [undefined, this.host.value];
    await this.#turn;
    await this.#remove([{ id: this.#id }, ...this.#left]);
  }

  async #load(): Promise<void> {
    const [{ values, damaged, newer }, locks] = await Promise.all([
      this.#collection.load(),
      navigator.locks?.query().catch(() => undefined),
    ]);
    const isOpen = ({ id }: Draft) => id === this.#id || locks?.held?.some(({ name }) => name?.endsWith(id));
    this.#left = values.filter((draft) => !isOpen(draft)).sort((a, b) => b.savedAt - a.savedAt);
    if (damaged + newer)
      this.host.report(
        new RteError('unreadable-record', 'A saved draft cannot be read. It is kept as it is.'),
      );
    this.#dropSaved();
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
    return this.#inTurn(() => this.#collection.remove(drafts.map(({ id }) => id)));
  }

  /** Resolves to whether all that was typed is stored. */
  async #flush(): Promise<boolean> {
    const [value, base, id] = [this.#unsaved, this.#base, this.#id];
    clearTimeout(this.#timer);
    this.#timer = this.#unsaved = undefined;
    if (value === undefined) return !this.failure;
    const update = () => ({ id, value, base: hashOf(base), savedAt: Date.now() });
    const store = () =>
      value === base
        ? this.#collection.remove([id])
        : this.#collection.write([{ id, update }], { silently: true });
    return this.#inTurn(store).then(
      () => true,
      () => ((this.#unsaved ??= value), false),
    );
  }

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
