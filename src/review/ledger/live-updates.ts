import type { LedgerClient, LedgerPage } from './ledger-client.js';

/** Over HTTP/1.1 a browser has six connections to a server. Further editors of a page poll. */
const MOST_STREAMS = 3;
/** The server sends a sign of life well within this. */
const LONGEST_SILENCE = 75_000;
/** A stream that ends sooner than this is likely to do so again, as behind a proxy that does not pass it on. */
const SHORTEST_LIFE = 5000;

let streams = 0;

/** One stream of a ledger's changes at a time. */
export class LiveUpdates {
  /** Whether changes are arriving by themselves, so that there is no need to poll. */
  isOn = false;
  #abort: AbortController | undefined;

  constructor(
    private readonly client: LedgerClient,
    private readonly receive: (page: LedgerPage) => void,
    /** `wasHealthy`: it is worth opening again at once. */
    private readonly ended: (wasHealthy: boolean) => void,
  ) {}

  async start(since: string): Promise<void> {
    if (this.#abort || streams >= MOST_STREAMS) return;
    const [abort, began] = [(this.#abort = new AbortController()), Date.now()];
    let silence: ReturnType<typeof setTimeout> | undefined;
    const onAlive = () => {
      clearTimeout(silence);
      silence = setTimeout(() => abort.abort(), LONGEST_SILENCE);
    };
    streams++;
    onAlive();
    try {
      for await (const page of this.client.stream(since, abort.signal, onAlive)) {
        this.isOn = true;
        this.receive(page);
      }
    } catch {
      // The next poll says what is wrong.
    }
    streams--;
    clearTimeout(silence);
    const wasHealthy = this.isOn && Date.now() - began > SHORTEST_LIFE;
    [this.#abort, this.isOn] = [undefined, false];
    this.ended(wasHealthy);
  }

  stop(): void {
    this.#abort?.abort();
  }
}
