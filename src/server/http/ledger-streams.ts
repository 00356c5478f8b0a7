import { onAbort } from '../abort.js';
import { serverClosingError } from '../calls.js';
import { TransientError, failureBody, toPublicError } from '../errors.js';
import { type Logger, logFailure } from '../log.js';
import { OpenCounts } from '../open-counts.js';
import type { Member, User } from '../review/access.js';
import type { Reviews } from '../review/reviews.js';
import { EVENT_HEADERS, KEEP_ALIVE, KEEP_ALIVE_INTERVAL, frameOf } from './event-stream.js';

interface StreamRequest {
  member: Member;
  query: Record<string, string>;
  signal: AbortSignal;
  /** Calls `authorize` again, so that the stream ends when the user's session does. */
  identify: () => Promise<User>;
}

/**
 * The open event streams that send ledger changes to pages. Each reads from the store only when its page is ready for
 * more, so nothing piles up in memory.
 */
export class LedgerStreams {
  readonly #counts: OpenCounts;
  readonly #ends = new Set<(why: Error) => void>();
  #isClosed = false;

  constructor(
    private readonly reviews: Reviews,
    maxStreamsPerUser: number,
    private readonly logger: Logger,
  ) {
    const message = `You have the limit of ${maxStreamsPerUser} ledger streams open. Close a page, or raise "limits.ledgerStreams".`;
    this.#counts = new OpenCounts(maxStreamsPerUser, () => new TransientError('too-many-streams', message));
  }

  async open({ member, query, signal, identify }: StreamRequest): Promise<Response> {
    const { reviews, logger } = this;
    // The first records are read before the stream starts, so that a refusal becomes an ordinary HTTP error.
    let page = await reviews.ledger.read(member, query);
    if (this.#isClosed) throw serverClosingError();
    const leave = this.#counts.add(member);
    let user: User = member;
    let stream!: ReadableStreamDefaultController<Uint8Array>;
    let wake = () => {};
    // `isStale` starts as true, because the ledger may have been written between the first read and the start of the
    // watch.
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
    /** Encodes the current records as an event and then drops them, so that an idle stream holds little memory. */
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
    // When the page disconnects, some frameworks abort the request and others cancel the response, so both are handled.
    onAbort(signal, () => end());
    return new Response(body, { headers: EVENT_HEADERS });
  }

  close(): void {
    this.#isClosed = true;
    for (const end of this.#ends) end(serverClosingError());
  }
}
