import type { RedisClientType } from 'redis';
import { RteError, messageOf } from '../protocol/errors.js';
import { TransientError } from './errors.js';
import { optionalPeer } from './optional-peer.js';

const DEADLINE = 5000;
const LONGEST_PAUSE = 1000;

/**
 * A short code for an error that is safe to show: Node's `code`, or the upper-case word that starts a Redis error. The
 * rest of the message may quote a command.
 */
const labelOf = (thrown: unknown) =>
  (thrown as NodeJS.ErrnoException | undefined)?.code ?? /^[A-Z]{3,}\b/.exec(messageOf(thrown))?.[0];

/** Whether the error shows that the connected Redis server is a replica, as a former primary is after a failover. */
const isFromReplica = (thrown: unknown) => /\b(?:READONLY|MASTERDOWN)\b/.test(messageOf(thrown));

/**
 * A Redis connection that reconnects by itself. While Redis is unreachable, commands fail at once and are not queued.
 */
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

  /**
   * Runs commands. After a failover the open connection still leads to the old primary, so `work` is retried once on a
   * new connection.
   */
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
        // A connection that was dropped silently would hang for many minutes, so it is closed and the next command
        // reconnects.
        if (this.#client === connecting) void this.close();
      }, DEADLINE);
    });
    try {
      return await Promise.race([work(client), deadline]);
    } catch (cause) {
      if (cause instanceof RteError) throw cause;
      if (isFromReplica(cause)) {
        this.#retire(connecting, client);
        // Retrying is safe, because a replica refuses writes and so nothing is written twice.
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

  /** Stops using a connection, and closes it once the commands that were already sent have been answered. */
  #retire(connecting: Promise<RedisClientType>, client: RedisClientType): void {
    if (this.#client !== connecting) return;
    this.#client = undefined;
    if (client.isOpen) client.close().catch(() => {});
  }

  async #connect(): Promise<RedisClientType> {
    const { createClient } = await optionalPeer('redis', import('redis'));
    const client: RedisClientType = createClient({
      url: this.#url,
      // Commands are not queued while offline, because a queued write would run long after its request had failed.
      disableOfflineQueue: true,
      socket: { reconnectStrategy: (tries) => Math.min(50 * 2 ** tries, LONGEST_PAUSE) },
    });
    // This waits only for the first attempt to connect. Later attempts continue in the background.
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
