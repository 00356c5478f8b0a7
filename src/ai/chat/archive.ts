import { RteError } from '../../protocol/errors.js';
import { Collection } from '../../storage/collection.js';
import type { AiHost } from '../host.js';
import { CONVERSATION_FORMAT, type Conversation, withMessagesOf } from './conversation.js';

/** The conversations about one document. Without a key they last as long as the page. */
export class Archive {
  /** Why they are not saved, until a write succeeds. */
  failure: RteError | undefined;
  readonly #known = new Map<string, Conversation>();
  readonly #collection: Collection<Conversation> | undefined;

  constructor(
    readonly key: string,
    private readonly host: AiHost,
    private readonly changed: () => void,
  ) {
    this.#collection = key ? new Collection(CONVERSATION_FORMAT, key) : undefined;
  }

  /** The most recent first. */
  list(): Conversation[] {
    return [...this.#known.values()].sort((a, b) => b.updatedAt - a.updatedAt);
  }

  find(id: string): Conversation | undefined {
    return this.#known.get(id);
  }

  /** Loads what is stored, and from then on what other tabs store. */
  async open(): Promise<void> {
    this.#collection?.watch(({ changed, removed }) => {
      for (const id of removed) this.#known.delete(id);
      void this.#load(changed);
    });
    await this.#load();
  }

  close(): void {
    this.#collection?.close();
  }

  /** `stored` is the form to store, where that differs from the one in use. */
  async save(conversation: Conversation, stored = conversation): Promise<void> {
    this.#known.set(conversation.id, conversation);
    const copy = structuredClone(stored);
    await this.#attempt((collection) =>
      collection.write([{ id: copy.id, update: (theirs) => withMessagesOf(copy, theirs) }]),
    );
  }

  async remove(id: string): Promise<void> {
    this.#known.delete(id);
    await this.#attempt((collection) => collection.remove([id]));
  }

  async #load(ids?: string[]): Promise<void> {
    await this.#attempt(async (collection) => {
      const { values, damaged, newer } = await collection.load(ids);
      for (const theirs of values) {
        const ours = this.#known.get(theirs.id);
        if (!ours || theirs.updatedAt > ours.updatedAt)
          this.#known.set(theirs.id, withMessagesOf(theirs, ours));
      }
      const message = `${damaged + newer} saved conversations cannot be read. They are kept as they are.`;
      if (damaged + newer) this.host.report(new RteError('unreadable-record', message));
    });
  }

  async #attempt(work: (collection: Collection<Conversation>) => Promise<void>): Promise<void> {
    try {
      if (this.#collection) await work(this.#collection);
      this.failure = undefined;
    } catch (error) {
      // The queue reports storage that is not there at all.
      if (!this.failure && (error as RteError).code === 'storage-full') this.host.report(error as RteError);
      this.failure = error as RteError;
    }
    this.changed();
  }
}
