import type { Context } from 'hono';
import { withoutKeyPrefix } from '../review/records.js';
import type { Env, RouteServices } from './services.js';
import { createRateLimit } from './rate-limit.js';
import { NO_STORE, type Router } from './router.js';

export function addReviewRoutes(
  router: Router,
  { calls, store, limits, reviews, streams }: RouteServices,
): void {
  const { ledger, log } = reviews;
  // Review requests have their own rate limit, so that polling never uses up a writer's AI requests.
  const countRequest = createRateLimit(store, 'review', limits.reviewRequestsPerMinute);

  async function admit(c: Context<Env>) {
    calls.assertOpen();
    const user = await router.userOf(c);
    await countRequest(user);
    const given = c.req.method === 'POST' ? await router.bodyOf(c) : c.req.query();
    // The server may begin to shut down while the body arrives or while `access` runs, so this is checked after each.
    calls.assertOpen();
    const member = await reviews.enter(user, withoutKeyPrefix(given, c.req.query('prefix')));
    calls.assertOpen();
    return [member, given] as const;
  }

  const answering =
    (work: (...admitted: Awaited<ReturnType<typeof admit>>) => Promise<object>) => async (c: Context<Env>) =>
      c.json<object, 200>(await work(...(await admit(c))), 200, NO_STORE);

  router.add('/ai/ledger', {
    GET: answering((member, query) => ledger.read(member, query)),
    POST: answering((member, body) => ledger.write(member, body)),
    DELETE: answering((member) => ledger.remove(member)),
  });
  router.add('/ai/review-log', {
    GET: answering((member, query) => log.read(member, query)),
    POST: answering((member, body) => log.write(member, body)),
  });
  router.add('/ai/ledger/stream', {
    async GET(c) {
      const [member] = await admit(c);
      const identify = () => router.userOf(c);
      const response = await streams.open({
        member,
        query: { ...c.req.query(), key: member.key },
        signal: c.req.raw.signal,
        identify,
      });
      // Hono answers HEAD by dropping the body, which would leave the stream open. So it is cancelled here.
      if (c.req.method === 'HEAD') await response.body!.cancel();
      return response;
    },
  });
}
