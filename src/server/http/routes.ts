import type { Hono } from 'hono';
import { RteError } from '../../protocol/errors.js';
import { failureResponse, toPublicError } from '../errors.js';
import { createDocxExport } from '../export/docx-export.js';
import { createProbe } from '../health.js';
import { COLLABORATION_PATH } from '../live/services.js';
import { noUpgrade } from '../live/upgrade.js';
import { logFailure } from '../log.js';
import { infoOf } from '../resolver-info.js';
import { isManageable } from '../vaults/vault.js';
import { addAiRoutes } from './ai-routes.js';
import { addDocumentRoutes } from './document-routes.js';
import type { Env, RouteServices } from './services.js';
import { identify } from './guards.js';
import { addKeyRoutes } from './key-routes.js';
import { createRateLimit } from './rate-limit.js';
import { addReviewRoutes } from './review-routes.js';
import { NO_STORE, Router } from './router.js';

function addHealthRoute(
  router: Router,
  { authorize, resolver, calls, store, healthProbe, vault }: RouteServices,
): void {
  const { provider, model, isConfigured } = infoOf(resolver);
  // If every tenant brings its own key, the server has no key to probe the provider with, and counts as healthy without
  // a probe.
  const probe = healthProbe && !(vault && isConfigured === false) ? createProbe(resolver) : undefined;

  router.add('/health', {
    async GET(c) {
      calls.assertOpen();
      const [caller, probed, isStoreDown] = await Promise.all([
        // A load balancer sends no session. If `authorize` throws because of that, the health check must still be
        // answered.
        identify(c.req.raw, c.env.incoming, authorize).catch(() => undefined),
        probe?.(),
        store.shared?.ping().catch(() => true),
      ]);
      const details = caller
        ? { provider, model, aiResolverProbe: probed }
        : { authorized: false, aiResolverProbe: probed && { ok: probed.ok } };
      const status = isStoreDown ? 'store_unreachable' : probed?.ok === false ? 'ai_unreachable' : 'ok';
      return c.json({ status, ...details }, status === 'ok' ? 200 : 503, NO_STORE);
    },
  });
}

function addExportRoute(router: Router, { calls, store, limits, logger }: RouteServices): void {
  const countRequest = createRateLimit(store, 'export', limits.requestsPerMinute);
  const exportDocx = createDocxExport(logger);
  router.add('/export/docx', {
    async POST(c) {
      calls.assertOpen();
      await countRequest(await router.callerOf(c));
      return exportDocx(await router.bodyOf(c), c.req.raw.signal);
    },
  });
}

export function createRoutes(parts: RouteServices): Hono<Env> {
  const { basePath, logger, admin, vault, library } = parts;
  const router = new Router(parts);
  addAiRoutes(router, parts);
  addReviewRoutes(router, parts);
  if (library) addDocumentRoutes(router, parts, library);
  addExportRoute(router, parts);
  addHealthRoute(router, parts);
  if (admin && isManageable(vault)) addKeyRoutes(router, parts, admin.authorize, vault);

  const { app } = router;
  app.notFound((c) => {
    if (c.req.path === basePath + COLLABORATION_PATH) return failureResponse(noUpgrade());
    const hint = c.req.path.includes('/vault/')
      ? 'The key routes need "admin" to be set.'
      : /\/(?:mcp|documents?|documents\/(?:work|decisions))$/.test(c.req.path) && !library
        ? 'It needs "documents" to be set.'
        : `AI requests go to ${basePath}/ai.`;
    return failureResponse(new RteError('not-found', `There is no such route. ${hint}`));
  });
  app.onError((thrown, c) => {
    const error = toPublicError(thrown, 'internal-error', 'The server');
    logFailure(logger, error, { method: c.req.method, path: c.req.path });
    const { body, status, headers } = failureResponse(error);
    return c.newResponse(body, { status: status as 500, headers });
  });
  return app;
}
