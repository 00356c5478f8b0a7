import { type RteError, asRteError } from '../../protocol/errors.js';
import type { LogEntry } from '../queue/entry.js';
import type { LedgerClient } from './ledger-client.js';

/** Who decided what, read a page at a time while someone is looking. */
export class ReviewFeed {
  /** Undefined until the first page has come. */
  entries: LogEntry[] | undefined;
  error: RteError | undefined;
  isWatched = false;
  /** Empty when there is nothing older. */
  next = '';

  constructor(
    private readonly client: LedgerClient,
    private readonly changed: () => void,
  ) {}

  /** Reads the newest page, or with `older`, the one after those that are loaded. */
  async load(older = false): Promise<void> {
    try {
      const page = await this.client.readLog(older ? this.next : '');
      const known = this.entries ?? [];
      const fresh = page.entries.filter(({ id }) => !known.some((entry) => entry.id === id));
      // More has happened than one page holds, and a gap would not show.
      const startsAnew = !older && fresh.length === page.entries.length;
      this.entries = older ? [...known, ...fresh] : startsAnew ? fresh : [...fresh, ...known];
      if (older || startsAnew) this.next = page.next;
      this.error = undefined;
    } catch (thrown) {
      this.error = asRteError(thrown, 'network-error', 'The activity could not be loaded');
    }
    this.changed();
  }
}
