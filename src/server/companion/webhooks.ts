import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from '../log.js';
import type { ReviewEvent } from '../review/events.js';
import { newMessageId, signedPost } from './signed-post.js';

/** The seconds to wait after each failed attempt. They come to about two hours. */
const WAITS = [1, 5, 30, 120, 600, 1800, 5400];
const AT_A_TIME = 4;
const MOST_BYTES = 32 * 1024 * 1024;

/** Posts events to the backend, and repeats each under the same id until it is answered with a 2xx. */
export class Webhooks {
  readonly #deliveries = new Set<Promise<void>>();
  /** Each lane makes one attempt at a time, so that accepting a thousand suggestions does not flood the backend. */
  readonly #lanes = Array.from({ length: AT_A_TIME }, (): Promise<unknown> => Promise.resolve());
  readonly #closing = new AbortController();
  #attempts = 0;
  #bytes = 0;
  #isStopped = false;

  constructor(
    private readonly url: string,
    private readonly secret: string,
    private readonly logger: Logger,
  ) {
    setMaxListeners(0, this.#closing.signal);
  }

  send(event: ReviewEvent): void {
    const body = JSON.stringify({ ...event, timestamp: new Date().toISOString() });
    const bytes = Buffer.byteLength(body);
    if (this.#bytes + bytes > MOST_BYTES)
      return this.logger.error({ type: event.type }, 'webhook dropped, too many are waiting');
    this.#bytes += bytes;
    const delivery = this.#deliver(body).finally(() => {
      this.#bytes -= bytes;
      this.#deliveries.delete(delivery);
    });
    this.#deliveries.add(delivery);
  }

  /** Gives the waiting events one more attempt, within `grace` milliseconds. */
  async close(grace = 5000): Promise<void> {
    // An event is sent a turn after its write.
    await new Promise(setImmediate);
    this.#closing.abort();
    await Promise.race([Promise.all(this.#deliveries), sleep(grace, undefined, { ref: false })]);
    this.#isStopped = true;
  }

  async #deliver(body: string): Promise<void> {
    const [id, { signal }] = [newMessageId(), this.#closing];
    for (const wait of [...WAITS, undefined]) {
      const isLast = wait === undefined || signal.aborted;
      const failure = await this.#attempt(id, body);
      if (!failure) return;
      if (isLast) return this.logger.error({ id, failure }, 'webhook given up');
      this.logger.warn({ id, failure }, 'webhook failed');
      await sleep(wait * 1000, undefined, { signal }).catch(() => {});
    }
  }

  /** Resolves to why the attempt failed, if it did. */
  #attempt(id: string, body: string): Promise<string | undefined> {
    const post = async () => {
      if (this.#isStopped) return 'the server has stopped';
      const response = await signedPost(this.url, this.secret, body, id);
      await response.body?.cancel();
      return response.ok ? undefined : `status ${response.status}`;
    };
    const lane = this.#attempts++ % AT_A_TIME;
    return (this.#lanes[lane] = this.#lanes[lane]!.then(post).catch(() => 'no answer'));
  }
}
