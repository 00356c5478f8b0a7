import type { Context } from 'hono';
import type { Library } from '../documents/documents.js';
import { isRteError } from '../errors.js';
import { youOf } from '../review/access.js';
import { addMetadataRoute, challengeFor } from './agent-sign-in.js';
import type { Env, RouteServices } from './services.js';
import { createRateLimit } from './rate-limit.js';
import { NO_STORE, type Router } from './router.js';

export function addDocumentRoutes(router: Router, parts: RouteServices, library: Library): void {
  const { calls, store, limits, reviews, logger, oauth } = parts;
  const countRequest = createRateLimit(store, 'document', limits.requestsPerMinute);

  async function admit(c: Context<Env>) {
    calls.assertOpen();
    const user = await router.userOf(c);
    await countRequest(user);
    return user;
  }

  router.add('/documents', {
    async GET(c) {
      const user = await admit(c);
      return c.json({ documents: await library.list(user), scope: library.scopeOf(user) }, 200, NO_STORE);
    },
  });

  const loadSite = () => import('../site/open-work.js');
  router.add('/documents/work', {
    async GET(c) {
      const [user, { openWork, placesOf }] = [await admit(c), await loadSite()];
      const [site, change] = [{ library, reviews, live: store.live, user }, c.req.query('change')];
      const answer = await calls.finish<object>(() => (change ? placesOf(site, change) : openWork(site)));
      return c.json(answer, 200, NO_STORE);
    },
  });

  if (library.canSave)
    router.add('/documents/decisions', {
      async POST(c) {
        const [user, body] = [await admit(c), await router.bodyOf(c)];
        const { decide } = await import('../site/decisions.js');
        return c.json(
          await calls.finish(() => decide({ library, reviews, live: store.live, user }, body, logger)),
          200,
          NO_STORE,
        );
      },
    });

  const save = async (c: Context<Env>) => {
    const [user, body] = [await admit(c), await router.bodyOf(c)];
    const saved = await calls.finish(async () => library.save(await reviews.enter(user, body), body));
    return c.json(saved, 200, NO_STORE);
  };
  router.add('/document', {
    async GET(c) {
      const member = await reviews.enter(await admit(c), c.req.query());
      const loaded = await library.loadForPage(member, !!c.req.query('page'));
      // A page that watches for changes names the version that it has, and is not sent that version again.
      const isKnown = !!loaded.version && loaded.version === c.req.query('known');
      return c.json(
        { ...(isKnown ? { version: loaded.version } : loaded), you: youOf(member) },
        200,
        NO_STORE,
      );
    },
    ...(library.canSave && { POST: save }),
  });

  if (oauth) addMetadataRoute(router, oauth);
  let loading: Promise<ReturnType<typeof import('../agents/over-http.js').mcpOverHttp>> | undefined;
  router.add('/mcp', {
    async POST(c) {
      const user = await admit(c).catch((thrown: unknown) => {
        if (isRteError(thrown) && thrown.code === 'unauthorized')
          c.header('WWW-Authenticate', challengeFor(c.req.raw, oauth));
        throw thrown;
      });
      const body = await router.bodyOf(c);
      loading ??= import('../agents/over-http.js').then(({ mcpOverHttp }) =>
        mcpOverHttp({ library, live: store.live, reviews, logger }, store.shared?.texts),
      );
      const answer = await loading;
      const response = await calls.finish(() => answer(user, c.req.raw, body));
      return c.newResponse(response.body, response);
    },
  });
}
