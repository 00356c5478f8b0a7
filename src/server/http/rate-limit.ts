import { RateLimiterMemory, RateLimiterRes } from 'rate-limiter-flexible';
import { TransientError, inSeconds } from '../errors.js';
import type { Caller } from '../resolver.js';

/** Returns a function that counts one request, and rejects once its user has had their share. */
export function createRateLimit(requestsPerMinute: number): (caller: Caller) => Promise<void> {
  const limiter = new RateLimiterMemory({ points: requestsPerMinute, duration: 60 });
  return async ({ tenantId, userId }) => {
    try {
      await limiter.consume(JSON.stringify([tenantId, userId]));
    } catch (refusal) {
      if (!(refusal instanceof RateLimiterRes)) throw refusal;
      const wait = refusal.msBeforeNext / 1000;
      throw new TransientError(
        'rate-limited',
        `The limit of ${requestsPerMinute} AI requests a minute is reached. Try again in ${inSeconds(wait)}.`,
        wait,
      );
    }
  };
}
