import { TransientError, inSeconds } from '../errors.js';
import { counterInMemory } from '../rate-counter.js';
import type { Caller } from '../resolver.js';
import type { Store } from '../stores/store.js';

/**
 * Returns a function that counts one request, and rejects if its user has exceeded `perMinute` requests of this `kind`.
 */
export function createRateLimit({ shared }: Store, kind: string, perMinute: number) {
  const count = shared?.counter(kind, perMinute) ?? counterInMemory(perMinute);
  return async ({ tenantId, userId }: Caller): Promise<void> => {
    const wait = await count(JSON.stringify([tenantId, userId]));
    if (wait === undefined) return;
    throw new TransientError(
      'rate-limited',
      `The limit of ${perMinute} ${kind} requests a minute is reached. Try again in ${inSeconds(wait)}.`,
      wait,
    );
  };
}
