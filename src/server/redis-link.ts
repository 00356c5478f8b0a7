import type { RedisClientType } from 'redis';
import { RteError, messageOf } from '../protocol/errors.js';
import { TransientError } from './errors.js';
import { optionalPeer } from './optional-peer.js';

const DEADLINE = 5000;
const LONGEST_PAUSE = 1000;

/** Redis starts an error with a word in capitals, and Node has its codes. The rest may quote a command. */
const labelOf = (thrown: unknown) =>
  (thrown as NodeJS.ErrnoException | undefined)?.code ?? /^[A-Z]{3,}\b/.exec(messageOf(thrown))?.[0];

/** What a former primary answers, and one that has lost its own primary since. */
const isDemoted = (thrown: unknown) => /\b(?:READONLY|MASTERDOWN)\b/.test(messageOf(thrown));

/** A connection that fails fast while Redis is away, and comes back by itself. */
export class RedisLink {
  readonly #url: string;
  #client: Promise<RedisClientType> | undefined;
  #lastProblem: unknown;

  constructor(
    url: string,
    private readonly failureCode: string,
  ) {
    this.#url = url;
  }

  /** After a failover, the address leads to the new primary but the open connection to the old one. */
  run<Result>(work: (client: RedisClientType) => Promise<Result>): Promise<Result> {
    return this.#run(work, () => this.#run(work));
  }

  async #run<Result>(
    work: (client: RedisClientType) => Promise<Result>,
    again?: () => Promise<Result>,
  ): Promise<Result> {
    const connecting = (this.#client ??= this.#connect());
    const client = await connecting;
    let timer;
    const deadline = new Promise<never>((_resolve, reject) => {
      timer = setTimeout(() => {
        reject(new Error('TIMEOUT'));
        // A connection that was cut without a word would stay silent for many minutes.
        if (this.#client === connecting) void this.close();
      }, DEADLINE);
    });
    try {
      return await Promise.race([work(client), deadline]);
    } catch (cause) {
      if (cause instanceof RteError) throw cause;
      if (isDemoted(cause)) {
        this.#leave(connecting, client);
        // A replica has written nothing, so nothing is written twice.
        if (again) return again();
      }
      const label = labelOf(cause) ?? labelOf(this.#lastProblem);
      const message = `Redis is not available${label ? ` (${label})` : ''}. Try again shortly.`;
      throw new TransientError(this.failureCode, message, 1);
    } finally {
      clearTimeout(timer);
    }
  }

  script<Result>(source: string, keys: string[], values: (string | number)[]): Promise<Result> {
    return this.run(
      (client) => client.eval(source, { keys, arguments: values.map(String) }) as Promise<Result>,
    );
  }

  async close(): Promise<void> {
    const connecting = this.#client;
    this.#client = undefined;
    const client = await connecting?.catch(() => undefined);
    if (client?.isOpen) client.destroy();
  }

  /** The commands that are under way still get their answers. */
  #leave(connecting: Promise<RedisClientType>, client: RedisClientType): void {
    if (this.#client !== connecting) return;
    this.#client = undefined;
    if (client.isOpen) client.close().catch(() => {});
  }

  async #connect(): Promise<RedisClientType> {
    const { createClient } = await optionalPeer('redis', import('redis'));
    const client: RedisClientType = createClient({
      url: this.#url,
      // A queued write would happen long after its request was refused.
      disableOfflineQueue: true,
      socket: { reconnectStrategy: (tries) => Math.min(50 * 2 ** tries, LONGEST_PAUSE) },
    });
    // Only the first try is waited for. Later ones go on in the background.
    await new Promise<void>((resolve) => {
      setTimeout(resolve, DEADLINE).unref();
      client.on('error', (problem) => {
        this.#lastProblem = problem;
        resolve();
      });
      client.connect().then(() => resolve(), resolve);
    });
    return client;
  }
}
