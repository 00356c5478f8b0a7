import { type RateLimiterAbstract, RateLimiterMemory, RateLimiterRes } from 'rate-limiter-flexible';

/** Counts one request. If that exceeds the limit, it resolves to the seconds to wait, and otherwise to `undefined`. */
export type RateCounter = (key: string) => Promise<number | undefined>;

export async function waitAfterCounting(limiter: RateLimiterAbstract, key: string): ReturnType<RateCounter> {
  try {
    await limiter.consume(key);
  } catch (refusal) {
    if (!(refusal instanceof RateLimiterRes)) throw refusal;
    return refusal.msBeforeNext / 1000;
  }
}

export function counterInMemory(perMinute: number): RateCounter {
  const limiter = new RateLimiterMemory({ points: perMinute, duration: 60 });
  return (key) => waitAfterCounting(limiter, key);
}
