import { toPublicError } from '../errors.js';
import { type Logger, logFailure } from '../log.js';
import type { Store } from '../stores/store.js';

const HOUR = 3_600_000;

/**
 * Deletes the ledger, review log and live text of every document that nobody has written to for `days` days.
 * It checks all documents once an hour.
 */
export class Expiry {
  readonly #timer: NodeJS.Timeout | undefined;
  #sweeping: Promise<void> | undefined;
  #isClosed = false;

  constructor(
    private readonly store: Store,
    private readonly days: number,
    private readonly logger: Logger,
  ) {
    if (days === Infinity) return;
    const sweep = () => void (this.#sweeping ??= this.#sweep().finally(() => (this.#sweeping = undefined)));
    this.#timer = setInterval(sweep, HOUR).unref();
    sweep();
  }

  /**
   * Deletes one document's records if they have expired. It runs before each use of a document, so that
   * nobody reads or renews records that the next sweep would delete.
   */
  async apply(document: string): Promise<void> {
    if (this.#timer) await this.store.remove(document, Date.now() - this.days * 24 * HOUR);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearInterval(this.#timer);
    await this.#sweeping;
  }

  async #sweep(): Promise<void> {
    try {
      for await (const document of this.store.documents()) {
        if (this.#isClosed) return;
        await this.apply(document);
      }
    } catch (thrown) {
      logFailure(this.logger, toPublicError(thrown, 'internal-error', 'Expiry'), { job: 'ledgerDays' });
    }
  }
}
