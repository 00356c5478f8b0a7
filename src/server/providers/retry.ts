import { setTimeout as sleep } from 'node:timers/promises';
import { TransientError } from '../errors.js';

/** In seconds. If the provider asks for more, the writer is told so and not left waiting. */
const LONGEST_WAIT = 10;

/** Spread out, so that the parts of one document do not all come back at the same moment. */
const backOff = (failures: number) => Math.min(LONGEST_WAIT, 2 ** failures * (0.25 + Math.random() * 0.25));

/** Tries again after a failure that may pass, for as long as `mayRetry` agrees. */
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
