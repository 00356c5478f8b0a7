import { RteError, asRteError } from '../protocol/errors.js';
import { newId } from '../protocol/ids.js';
import { Observable } from '../protocol/observable.js';
import type { ValueFormat } from '../protocol/types.js';
import { type HistoryHost, type RevisionAdapter, type RevisionInfo, infoOf } from './revision.js';

export type Occasion = Pick<RevisionInfo, 'before' | 'actionIds'>;

/**
 * The revisions of one document. Storage calls run one at a time, so revisions are saved in the order of the requests.
 */
export class RevisionLog extends Observable {
  /** The content as the page last set it. It is stored as the initial revision at the first edit or save. */
  #baseline: { data: string; createdAt: string };
  /** The number of saved revisions, not counting the initial one. It is undefined until they have been listed. */
  count: number | undefined;
  #isBaselineFixed = false;
  #hasInitial = false;
  #lastTime = 0;
  #turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly adapter: RevisionAdapter,
    private readonly host: HistoryHost,
    private readonly onSaved: (revision: RevisionInfo) => void,
  ) {
    super();
    this.#baseline = { data: host.value, createdAt: this.#now() };
  }

  get valueFormat(): ValueFormat | undefined {
    return this.host.valueFormat;
  }

  /** Called when the page has set `value`. */
  written(): void {
    if (!this.#isBaselineFixed) this.#baseline = { data: this.host.value, createdAt: this.#now() };
    this.notify();
  }

  edited(): void {
    if (!this.#isBaselineFixed) this.#keepInitial();
    this.notify();
  }

  /** The newest first, with the current content on top and the initial revision at the bottom. */
  async list(): Promise<RevisionInfo[]> {
    const saved = await this.#inTurn(() => this.#saved());
    const count = saved.filter(({ id }) => id !== 'initial').length;
    if (count !== this.count) {
      this.count = count;
      this.notify();
    }
    const current = { id: 'current', name: '', author: this.host.userName, createdAt: this.#now() };
    return [current, ...(saved.length ? saved : [infoOf(this.#initial())])];
  }

  /** Saves the content as it is at this very moment. */
  save(name: string, occasion: Occasion = {}): Promise<RevisionInfo> {
    const { value: data, userName: author } = this.host;
    const revision = { id: newId(), name, author, createdAt: this.#now(), ...occasion, data };
    this.#keepInitial();
    return this.#inTurn(async () => {
      await this.adapter.save({ ...revision });
      if (this.count !== undefined) this.count++;
      this.notify();
      this.onSaved(infoOf(revision));
      return infoOf(revision);
    });
  }

  async dataOf(id: string): Promise<string> {
    if (id === 'current') return this.host.value;
    return this.#inTurn(async () => (await this.#load(id)).data);
  }

  async rename(id: string, name: string): Promise<RevisionInfo> {
    if (id === 'current') return this.save(name);
    return this.#inTurn(async () => {
      const revision = { ...(await this.#load(id)), name };
      await this.adapter.save(revision);
      this.notify();
      return infoOf(revision);
    });
  }

  /** Restores a revision. The current content is saved first, and if that fails, nothing is replaced. */
  async restore(id: string): Promise<void> {
    const data = await this.dataOf(id);
    // The loop saves again if the writer has typed during the previous save.
    for (let saved = data; saved !== this.host.value;) {
      saved = this.host.value;
      await this.save('', { before: 'restore' });
    }
    if (data !== this.host.value) await this.host.restore(data, this.host.value);
  }

  refresh(): void {
    this.notify();
  }

  #initial() {
    return { id: 'initial', name: '', author: '', ...this.#baseline };
  }

  /**
   * Stores the initial revision, unless the document has revisions already. A failure is reported, and the next save
   * tries again.
   */
  #keepInitial(): void {
    this.#isBaselineFixed = true;
    this.#inTurn(async () => {
      if (!this.#hasInitial && !(await this.#saved()).length) await this.adapter.save(this.#initial());
      this.#hasInitial = true;
    }).catch(() => {});
  }

  async #saved(): Promise<RevisionInfo[]> {
    const list: unknown = await this.adapter.list();
    if (!Array.isArray(list)) throw new TypeError('list() must give a list of revisions');
    const revisions = (list as RevisionInfo[]).filter((item) => item?.id != null).map(infoOf);
    return revisions.sort(
      (a, b) =>
        Number(a.id === 'initial') - Number(b.id === 'initial') || b.createdAt.localeCompare(a.createdAt),
    );
  }

  async #load(id: string) {
    const saved = await this.#saved();
    const info = saved.find((revision) => revision.id === id);
    if (!saved.length && id === 'initial') return this.#initial();
    if (!info)
      throw new RteError('unknown-revision', `There is no revision "${id}". Take the id from list().`);
    const loaded = await this.adapter.load(id);
    const data = typeof loaded === 'string' ? loaded : loaded?.data;
    if (typeof data !== 'string') throw new TypeError('load() must give the HTML of the revision');
    return { ...info, data };
  }

  /** A timestamp that is later than every earlier one, since revisions are sorted by it. */
  #now(): string {
    return new Date((this.#lastTime = Math.max(Date.now(), this.#lastTime + 1))).toISOString();
  }

  #inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const done = this.#turn.then(work).catch((thrown) => {
      const error = asRteError(thrown, 'revision-adapter-failed', 'The storage for revisions failed');
      if (error.code !== 'unknown-revision') this.host.report(error);
      throw error;
    });
    this.#turn = done.catch(() => {});
    return done;
  }
}
