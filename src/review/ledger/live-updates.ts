import type { LedgerClient, LedgerPage } from './ledger-client.js';

/**
 * The most event streams that all pages of one site have open; further editors poll. Over HTTP/1.1 a browser allows only
 * six connections to a server, for all its windows together.
 */
const MOST_STREAMS = 3;
/** A stream that is silent for this many milliseconds is closed as dead. The server sends heartbeats more often. */
const LONGEST_SILENCE = 75_000;
/**
 * A stream that ends within this many milliseconds is not reopened at once, since it would probably fail again,
 * as it does behind a proxy that does not support streaming.
 */
const SHORTEST_LIFE = 5000;

let isStreaming = false;

/** Runs `work` in one of the site's places for a stream, unless all are taken. */
async function inFreePlace(work: () => Promise<void>): Promise<void> {
  // Without locks, as on a page that is not served securely, a page cannot know of others, and so opens only one.
  if (!navigator.locks) {
    if (isStreaming) return;
    isStreaming = true;
    return work().finally(() => (isStreaming = false));
  }
  for (let place = 0; place < MOST_STREAMS; place++) {
    const run = async (lock: Lock | null) => !!lock && (await work(), true);
    if (await navigator.locks.request(`rte-ai-editor/stream/${place}`, { ifAvailable: true }, run)) return;
  }
}

/** Receives a ledger's changes as server-sent events, over at most one connection at a time. */
export class LiveUpdates {
  /** Whether the stream is delivering changes, so that there is no need to poll. */
  isOn = false;
  #abort: AbortController | undefined;

  constructor(
    private readonly client: LedgerClient,
    private readonly receive: (page: LedgerPage) => void,
    /**
     * Called when the stream ends. `wasHealthy` says that it worked for long enough to be worth reopening at
     * once.
     */
    private readonly ended: (wasHealthy: boolean) => void,
  ) {}

  async start(since: string): Promise<void> {
    if (this.#abort) return;
    const abort = (this.#abort = new AbortController());
    // A sandboxed page may be refused locks, and then polls.
    await inFreePlace(() => this.#listen(since, abort)).catch(() => {});
    if (this.#abort === abort) this.#abort = undefined;
  }

  stop(): void {
    this.#abort?.abort();
  }

  async #listen(since: string, abort: AbortController): Promise<void> {
    const began = Date.now();
    let silence: ReturnType<typeof setTimeout> | undefined;
    const onAlive = () => {
      clearTimeout(silence);
      silence = setTimeout(() => abort.abort(), LONGEST_SILENCE);
    };
    onAlive();
    try {
      for await (const page of this.client.stream(since, abort.signal, onAlive)) {
        this.isOn = true;
        this.receive(page);
      }
    } catch {
      // The error is dropped: if the server is really unreachable, the next poll reports that.
    }
    clearTimeout(silence);
    const wasHealthy = this.isOn && Date.now() - began > SHORTEST_LIFE;
    [this.#abort, this.isOn] = [undefined, false];
    this.ended(wasHealthy);
  }
}
