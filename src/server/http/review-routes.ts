import type { Context } from 'hono';
import { Ledger } from '../review/ledger.js';
import { ReviewLog } from '../review/review-log.js';
import type { Env } from './env.js';
import type { Parts } from './parts.js';
import { createRateLimit } from './rate-limit.js';
import { NO_STORE, type Router } from './router.js';

export function addReviewRoutes(router: Router, { calls, store, limits }: Parts): void {
  // Counted apart, so that polling never uses up a writer's AI requests.
  const countRequest = createRateLimit(store, 'review', limits.reviewRequestsPerMinute);

  async function admit(c: Context<Env>) {
    calls.assertOpen();
    const caller = await router.callerOf(c);
    await countRequest(caller);
    const given = c.req.method === 'POST' ? await router.bodyOf(c) : c.req.query();
    // The store may have been closed while the body arrived.
    calls.assertOpen();
    return [caller, given] as const;
  }

  const books = { '/ai/ledger': new Ledger(store, limits), '/ai/review-log': new ReviewLog(store, limits) };
  for (const [path, book] of Object.entries(books)) {
    router.add(path, {
      GET: async (c) => c.json<object, 200>(await book.read(...(await admit(c))), 200, NO_STORE),
      POST: async (c) => c.json<object, 200>(await book.write(...(await admit(c))), 200, NO_STORE),
    });
  }
}
