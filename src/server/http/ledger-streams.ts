import { onAbort } from '../abort.js';
import { closing } from '../calls.js';
import { TransientError, failureBody, toPublicError } from '../errors.js';
import { type Logger, logFailure } from '../log.js';
import type { Member, User } from '../review/access.js';
import type { Reviews } from '../review/reviews.js';
import { EVENT_HEADERS, KEEP_ALIVE, KEEP_ALIVE_INTERVAL, frameOf } from './event-stream.js';

interface Listening {
  member: Member;
  query: Record<string, string>;
  signal: AbortSignal;
  /** Asks `authorize` again. */
  identify: () => Promise<User>;
}

/** The open streams of ledgers. Each reads from the store only as fast as its page does, so none has a backlog. */
export class LedgerStreams {
  readonly #counts = new Map<string, number>();
  readonly #ends = new Set<(why: Error) => void>();
  #isClosed = false;

  constructor(
    private readonly reviews: Reviews,
    private readonly mostForEach: number,
    private readonly logger: Logger,
  ) {}

  async open({ member, query, signal, identify }: Listening): Promise<Response> {
    const { reviews, logger } = this;
    // Read before the answer begins, so that a refusal is an ordinary failure.
    let page = await reviews.ledger.read(member, query);
    const leave = this.#enter(member);
    let user: User = member;
    let stream!: ReadableStreamDefaultController<Uint8Array>;
    let wake = () => {};
    // There may have been a write between that read and the start of the watch.
    let [isOpen, isStale, isCheckDue] = [true, true, false];
    const lookAgain = () => {
      isStale = true;
      wake();
    };
    const stopWatching = reviews.watch(member, lookAgain);
    const timer = setInterval(() => {
      isCheckDue = true;
      lookAgain();
    }, KEEP_ALIVE_INTERVAL);

    const release = () => {
      if (!isOpen) return;
      isOpen = false;
      this.#ends.delete(end);
      clearInterval(timer);
      stopWatching();
      leave();
      wake();
    };
    const end = (why?: unknown) => {
      if (!isOpen) return;
      release();
      if (why) {
        const error = toPublicError(why, 'internal-error', 'The stream');
        if (error.code !== 'server-closing') logFailure(logger, error, { path: '/ai/ledger/stream' });
        stream.enqueue(frameOf(failureBody(error), 'error'));
      }
      stream.close();
    };
    /** Only the cursor and the user are held on to between events. */
    const takePage = () => {
      const frame = frameOf(page, 'records');
      page = { ...page, suggestions: [] };
      return frame;
    };
    const nextFrame = async () => {
      while (isOpen) {
        if (!isStale && !page.more) await new Promise<void>((resolve) => (wake = resolve));
        if (!isOpen) break;
        const [wasCheckDue, last] = [isCheckDue, page];
        [isStale, isCheckDue] = [false, false];
        if (wasCheckDue) user = await identify();
        const current = await reviews.enter(user, query);
        if (!isOpen) break;
        page = await reviews.ledger.read(current, { ...query, since: last.cursor });
        if (page.cursor !== last.cursor || page.you.role !== last.you.role) return takePage();
        if (wasCheckDue) return KEEP_ALIVE;
      }
    };

    const body = new ReadableStream<Uint8Array>({
      start: (controller) => (stream = controller).enqueue(takePage()),
      pull: () => nextFrame().then((frame) => void (isOpen && frame && stream.enqueue(frame)), end),
      cancel: release,
    });
    this.#ends.add(end);
    // Hosts differ in how they tell that the page has left: some abort the request, some cancel the response.
    onAbort(signal, () => end());
    return new Response(body, { headers: EVENT_HEADERS });
  }

  close(): void {
    this.#isClosed = true;
    for (const end of this.#ends) end(closing());
  }

  /** Counts a stream, and returns the function that takes it off again. */
  #enter({ tenantId, userId }: User): () => void {
    if (this.#isClosed) throw closing();
    const name = JSON.stringify([tenantId, userId]);
    const count = this.#counts.get(name) ?? 0;
    if (count >= this.mostForEach) {
      throw new TransientError(
        'too-many-streams',
        `You have the limit of ${this.mostForEach} ledger streams open. Close a page, or raise "limits.ledgerStreams".`,
      );
    }
    this.#counts.set(name, count + 1);
    return () => {
      const left = this.#counts.get(name)! - 1;
      if (left) this.#counts.set(name, left);
      else this.#counts.delete(name);
    };
  }
}
