import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { LiveLog, LiveState } from '../stores/live-log.js';
import type { RoomPresence } from './presence.js';
import { type ServerReplica, mergedUpdates } from './replica.js';

/** The least milliseconds between two exchanges. What is typed meanwhile becomes one row. */
const SPACING = 20;
const RETRY_DELAY = 500;
/** A log is compacted when it has this many rows, or has grown by its compacted size and this many bytes. */
const [MOST_ROWS, SPARE_BYTES] = [1000, 1024 * 1024];

interface Listener {
  /** An exchange has brought the others' presence, and perhaps a change to the document. */
  received(change: Uint8Array | undefined): void;
  /** The stored document has been deleted. */
  replaced(): void;
  /** The store has begun to fail. */
  failed(thrown: unknown): void;
}

/**
 * Keeps a replica and its stored log alike. Instances hear of each other's edits only by reading that log, so a lost
 * notification delays an edit and never loses it.
 */
export class StoreSync {
  /** The generation of the stored document, once there is one. */
  generation: string | undefined;
  readonly #instance = randomUUID();
  readonly #stopWatching: () => void;
  #cursor = 0;
  #unstored: Uint8Array[] = [];
  #log = { rows: 0, compactedBytes: 0, addedBytes: 0 };
  #running: Promise<unknown> = Promise.resolve();
  #next: Promise<void> | undefined;
  #notBefore = 0;
  #storing: Promise<boolean> | undefined;
  /** The presence that the store has. It is empty if it must be written again. */
  #storedPresence = '';
  #hasCompany = false;
  #isFailing = false;
  #isStopped = false;

  constructor(
    private readonly live: LiveLog,
    private readonly document: string,
    private readonly replica: ServerReplica,
    private readonly presence: RoomPresence,
    private readonly listener: Listener,
  ) {
    this.#stopWatching = live.watch(document, () => this.#start());
  }

  add(update: Uint8Array): void {
    this.#unstored.push(update);
    this.#start();
  }

  /** Only other instances read the presence, so without any a moving caret causes no write. */
  presenceChanged(): void {
    if (this.#hasCompany) this.#start();
  }

  /** Renews this instance's presence, and catches up with any write that was not announced. */
  heartbeat(): void {
    this.#storedPresence = '';
    this.#start();
  }

  /** Stores what has been added so far, and reads what others have stored. It rejects if the store fails. */
  exchange(): Promise<void> {
    return (this.#next ??= this.#inTurn(async () => {
      const wait = this.#notBefore - performance.now();
      if (wait > 0) await sleep(wait);
      this.#next = undefined;
      if (!this.#isStopped) await this.#exchange();
    }));
  }

  /** Repeats `exchange` until it succeeds. Resolves to false if this has been stopped first. */
  async stored(): Promise<boolean> {
    for (let isDone = false; !isDone;)
      isDone = await this.exchange().then(
        () => true,
        () => false,
      );
    return !this.#isStopped;
  }

  /** Tidies up after the last person has left. A failure does no harm, since presence expires. */
  async leave(): Promise<void> {
    const { generation } = this;
    const presence = { instance: this.#instance, json: '' };
    await this.#inTurn(async () => {
      if (generation && !this.#isStopped && this.#log.rows > 1) await this.#compact(generation);
      if (generation && !this.#isStopped)
        await this.live.exchange(this.document, { generation, after: this.#cursor, presence });
    }).catch(() => {});
  }

  stop(): void {
    this.#isStopped = true;
    this.#stopWatching();
  }

  get #isPresenceDue(): boolean {
    return !this.#storedPresence || (this.#hasCompany && this.presence.json !== this.#storedPresence);
  }

  /** Makes sure that an exchange is coming. One that fails is repeated by a single loop, however many ask. */
  #start(): void {
    this.exchange().catch(() => (this.#storing ??= this.stored().finally(() => (this.#storing = undefined))));
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    const outcome = this.#running.then(work);
    this.#running = outcome.catch(() => {});
    return outcome;
  }

  async #exchange(): Promise<void> {
    const { generation } = this;
    const update = mergedUpdates(this.#unstored.splice(0));
    const presence =
      generation && this.#isPresenceDue ? { instance: this.#instance, json: this.presence.json } : undefined;
    this.#notBefore = performance.now() + SPACING;
    try {
      const state = await this.live.exchange(this.document, {
        generation,
        after: this.#cursor,
        update,
        presence,
      });
      if (this.#isStopped) return;
      if (presence) this.#storedPresence = presence.json;
      if (generation && state?.generation !== generation) this.listener.replaced();
      else if (state) await this.#take(state);
      this.#isFailing = false;
    } catch (thrown) {
      // The update may have been stored all the same. That does no harm, since Yjs applies an update only once.
      if (update) this.#unstored.unshift(update);
      this.#notBefore = performance.now() + RETRY_DELAY;
      if (!this.#isFailing) this.listener.failed(thrown);
      this.#isFailing = true;
      throw thrown;
    }
  }

  async #take({ generation, rows, count, hasLostRows, presence }: LiveState): Promise<void> {
    const updates = rows.map(({ update }) => update);
    const change = updates.length ? this.replica.take(updates) : undefined;
    const log = this.#log;
    if (!this.generation) log.compactedBytes = updates.shift()!.length;
    for (const { length } of updates) log.addedBytes += length;
    log.rows = count;
    this.generation = generation;
    this.#cursor = rows.at(-1)?.tick ?? this.#cursor;

    const others = Object.entries(presence).filter(([instance]) => instance !== this.#instance);
    this.#hasCompany = others.length > 0;
    this.presence.setElsewhere(others.map(([, json]) => json));
    this.listener.received(change);
    if (this.#isPresenceDue) this.#start();

    if (hasLostRows) {
      // New rows may build on the lost ones, so this copy's whole state is stored before any page is told `stored`.
      const state = await this.live
        .exchange(this.document, { generation, after: 0, update: this.replica.snapshot() })
        .catch((thrown: unknown) => {
          this.#unstored.push(this.replica.snapshot());
          throw thrown;
        });
      if (state?.generation === generation && !this.#isStopped) await this.#take(state);
    } else if (count > MOST_ROWS || log.addedBytes > log.compactedBytes + SPARE_BYTES) {
      await this.#compact(generation);
    }
  }

  async #compact(generation: string): Promise<void> {
    const snapshot = this.replica.snapshot();
    await this.live.compact(this.document, generation, this.#cursor, snapshot);
    this.#log = { rows: 1, compactedBytes: snapshot.length, addedBytes: 0 };
  }
}
