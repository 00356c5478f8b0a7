import { setTimeout as sleep } from 'node:timers/promises';
import { TransientError } from '../errors.js';

/**
 * The longest wait before a retry, in seconds. If the provider asks for more, the request fails at once and
 * the writer is told when to try again.
 */
const LONGEST_WAIT = 10;

/**
 * Exponential backoff in seconds. The random jitter keeps the requests for the parts of one document from all
 * retrying at the same moment.
 */
const backOff = (failures: number) => Math.min(LONGEST_WAIT, 2 ** failures * (0.25 + Math.random() * 0.25));

/** Runs `attempt`, and retries it after each `TransientError` for as long as `mayRetry` allows. */
export async function withRetries<Result>(
  attempt: () => Promise<Result>,
  mayRetry: (retriesSoFar: number) => boolean,
  signal: AbortSignal,
): Promise<Result> {
  for (let retries = 0; ; retries++) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof TransientError) || !mayRetry(retries)) throw error;
      const wait = error.retryAfter ?? backOff(retries);
      if (wait > LONGEST_WAIT) throw error;
      await sleep(wait * 1000, undefined, { signal });
    }
  }
}
