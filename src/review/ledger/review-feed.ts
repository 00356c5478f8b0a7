import { type RteError, asRteError } from '../../protocol/errors.js';
import type { LogEntry } from '../queue/entry.js';
import type { LedgerClient } from './ledger-client.js';

/** The review log (who decided what) as the drawer shows it, loaded one page at a time. */
export class ReviewFeed {
  /** The loaded lines, newest first. It is undefined until the first page has arrived. */
  entries: LogEntry[] | undefined;
  error: RteError | undefined;
  /** Whether the log is on screen, and so should be reloaded with each sync. */
  isWatched = false;
  /** The cursor of the next older page. It is empty when there is none. */
  next = '';

  constructor(
    private readonly client: LedgerClient,
    private readonly changed: () => void,
  ) {}

  /** Loads the newest page of the log, or with `older`, the page before the oldest loaded line. */
  async load(older = false): Promise<void> {
    try {
      const page = await this.client.readLog(older ? this.next : '');
      const known = this.entries ?? [];
      const fresh = page.entries.filter(({ id }) => !known.some((entry) => entry.id === id));
      // If the newest page has no known line, lines may be missing between it and the loaded ones. Those are
      // dropped, so that the list has no hidden gap.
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
