import { compareRevisions } from '../../history/compare.js';
import type { RevisionLog } from '../../history/revision-log.js';
import type { RevisionInfo } from '../../history/revision.js';
import { type RteError, asRteError } from '../../protocol/errors.js';

const PAUSE = 1000;

/** What the history shows: the list, the chosen revision, and how it differs from another. */
export class Comparison {
  revisions: RevisionInfo[] | undefined;
  chosenId = 'current';
  /** Empty: the one before the chosen one. */
  otherId = '';
  body: HTMLElement | undefined;
  error: RteError | undefined;
  #log: RevisionLog | undefined;
  #readAt = '';
  #pause: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly redraw: () => void) {}

  get chosen(): RevisionInfo | undefined {
    return this.revisions?.find(({ id }) => id === this.chosenId);
  }

  get other(): RevisionInfo | undefined {
    const all = this.revisions ?? [];
    return all.find(({ id }) => id === this.otherId) ?? all[all.indexOf(this.chosen!) + 1];
  }

  choose(ids: Partial<Pick<Comparison, 'chosenId' | 'otherId'>>): void {
    Object.assign(this, { otherId: '', body: undefined, ...ids });
    this.#readAt = '';
    this.redraw();
  }

  /** Loads again if the log or the choice has changed. While the writer `isTyping`, that waits for a pause. */
  follow(log: RevisionLog, isTyping = false): void {
    const key = [log.version, this.chosenId, this.otherId].join();
    if (log === this.#log && key === this.#readAt) return;
    clearTimeout(this.#pause);
    if (isTyping && this.#readAt) return void (this.#pause = setTimeout(() => this.follow(log), PAUSE));
    [this.#log, this.#readAt] = [log, key];
    const isCurrent = () => log === this.#log && key === this.#readAt;
    void this.attempt(() => this.#load(log, isCurrent));
  }

  /** Shows a failure instead of throwing it. */
  async attempt(work: () => Promise<unknown>): Promise<void> {
    this.error = undefined;
    try {
      await work();
    } catch (thrown) {
      this.error = asRteError(thrown, 'revision-adapter-failed', 'The revisions could not be read');
    }
    this.redraw();
  }

  async #load(log: RevisionLog, isCurrent: () => boolean): Promise<void> {
    const revisions = await log.list();
    if (!isCurrent()) return;
    this.revisions = revisions;
    if (!this.chosen) this.chosenId = 'current';
    const [chosen, other = chosen] = [this.chosen!, this.other];
    const data = await log.dataOf(chosen.id);
    // If only the other one is damaged, the chosen one can still be read and restored.
    const otherData = await log.dataOf(other.id).catch((error: RteError) => ((this.error = error), data));
    const isOlder = revisions.indexOf(other) >= revisions.indexOf(chosen);
    const [old, next] = isOlder ? [otherData, data] : [data, otherData];
    const body = isCurrent() && (await compareRevisions(old, next, log.valueFormat));
    if (body && isCurrent()) this.body = body;
  }
}
