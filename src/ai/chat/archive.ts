import { RteError } from '../../protocol/errors.js';
import { Collection } from '../../storage/collection.js';
import type { AiHost } from '../host.js';
import { CONVERSATION_FORMAT, type Conversation, withMessagesOf } from './conversation.js';

/** The conversations about one document. Without a key they last as long as the page. */
export class Archive {
  /** The error of the last failed read or write. The next one that succeeds clears it. */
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

  /** Returns the conversations, the most recent first. */
  list(): Conversation[] {
    return [...this.#known.values()].sort((a, b) => b.updatedAt - a.updatedAt);
  }

  find(id: string): Conversation | undefined {
    return this.#known.get(id);
  }

  /** Loads the stored conversations, and starts following the changes that other tabs make. */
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

  /** Saves a conversation. `stored` is the version to write, if that differs from the version in memory. */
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
      // Unavailable storage is already reported by the suggestion queue, so only full storage is reported here.
      if (!this.failure && (error as RteError).code === 'storage-full') this.host.report(error as RteError);
      this.failure = error as RteError;
    }
    this.changed();
  }
}
