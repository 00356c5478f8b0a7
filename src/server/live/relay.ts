import type { PageSocket } from './page-socket.js';
import type { RoomPresence } from './presence.js';
import { type ServerReplica, mergedUpdates } from './replica.js';
import { awarenessMessage, syncMessage } from './wire.js';

/** The milliseconds between two broadcasts grow by this much with each page, up to `LONGEST_PAUSE`. */
const [PAUSE_PER_PAGE, LONGEST_PAUSE] = [0.5, 100];

/**
 * Sends edits and presence to a document's pages. What arrives within a short pause goes out together, because one
 * message for each key and each page would grow with the square of the number of writers.
 */
export class Relay {
  readonly #pages = new Set<PageSocket>();
  #updates: Uint8Array[] = [];
  #authors = new Set<PageSocket | undefined>();
  #timer: NodeJS.Timeout | undefined;
  #notBefore = 0;

  constructor(
    private readonly replica: ServerReplica,
    private readonly presence: RoomPresence,
  ) {}

  /** Starts to send to a page, or shows it again who is here. */
  add(page: PageSocket): void {
    this.#pages.add(page);
    page.send(this.#presenceFor(page, [...this.presence.everyone()]));
  }

  remove(page: PageSocket): void {
    this.#pages.delete(page);
    this.send();
  }

  /** Sends any change of presence soon, along with `update`. */
  send(update?: Uint8Array, author?: PageSocket): void {
    // A page that comes later gets the update with the whole document.
    if (update && this.#pages.size) {
      this.#updates.push(update);
      this.#authors.add(author);
    }
    this.#timer ??= setTimeout(() => this.flush(), Math.max(0, this.#notBefore - performance.now()));
  }

  /**
   * Sends what is waiting. `isHeartbeat` repeats everyone's presence, even if there is none, because a page drops a
   * state, and its provider the connection, after 30 seconds of silence.
   */
  flush(isHeartbeat = false): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const [update, authors] = [mergedUpdates(this.#updates.splice(0)), this.#authors];
    this.#authors = new Set();
    const entries = [...this.presence.takeChanges(isHeartbeat)];
    if (!update && !entries.length && !isHeartbeat) return;
    this.#notBefore = performance.now() + Math.min(this.#pages.size * PAUSE_PER_PAGE, LONGEST_PAUSE);
    // Pages may name one document with different prefixes.
    const byName = new Map<string, Uint8Array>();
    for (const page of this.#pages) {
      const [name, messages] = [page.name!, [] as Uint8Array[]];
      page.checkBacklog(this.replica.bytes);
      if (update && !(authors.size === 1 && authors.has(page))) {
        if (!byName.has(name)) byName.set(name, syncMessage(name, 'update', update));
        messages.push(byName.get(name)!);
      }
      if (entries.length || isHeartbeat) messages.push(this.#presenceFor(page, entries));
      page.send(...messages);
    }
  }

  /** A page's own entry is left out, since the server's later clock would put an older caret in its place. */
  #presenceFor(page: PageSocket, entries: [id: number, encoded: Uint8Array][]): Uint8Array {
    const own = this.presence.idOf(page);
    const others = entries.filter(([id]) => id !== own).map(([, encoded]) => encoded);
    return awarenessMessage(page.name!, others);
  }
}
