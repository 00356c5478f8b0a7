import { invalidArgument } from '../protocol/errors.js';
import type { RevisionLog } from './revision-log.js';
import type { RevisionInfo } from './revision.js';

function checkedName(name: unknown): string {
  if (typeof name !== 'string') throw invalidArgument('The name of a revision must be a string.');
  return name.trim();
}

/** `editor.revisions`. */
export class Revisions {
  readonly #log: () => RevisionLog;

  /** @internal */
  constructor(log: () => RevisionLog) {
    this.#log = log;
  }

  /** A private field cannot be read through a proxy, so this asks Vue to make none. */
  get [Symbol.toStringTag](): string {
    return 'Revisions';
  }

  async save({ name }: { name?: string } = {}): Promise<RevisionInfo> {
    return this.#log().save(checkedName(name ?? ''));
  }

  /** The newest first: `current` on top, `initial` at the bottom. */
  async list(): Promise<RevisionInfo[]> {
    return this.#log().list();
  }

  async getData(id: string): Promise<string> {
    return this.#log().dataOf(id);
  }

  /** Naming `current` saves it. */
  async rename(id: string, name: string): Promise<RevisionInfo> {
    return this.#log().rename(id, checkedName(name));
  }

  /** The HTML of `b`, sanitised, with `<del>` and `<ins>` for the words in which it differs from `a`. */
  async compare(a: string, b: string): Promise<string> {
    const log = this.#log();
    const [{ compareRevisions }, old, next] = await Promise.all([
      import('./compare.js'),
      log.dataOf(a),
      log.dataOf(b),
    ]);
    return (await compareRevisions(old, next, log.valueFormat)).innerHTML;
  }

  /** Saves the current content, then replaces it as one undo step. */
  async restore(id: string): Promise<void> {
    return this.#log().restore(id);
  }

  /** Reads the stored revisions again, also for an open panel, and resolves to the current one. */
  async update(): Promise<RevisionInfo> {
    this.#log().refresh();
    return (await this.list())[0]!;
  }
}
