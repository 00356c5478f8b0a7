import { type Context, type Handler, Hono } from 'hono';
import { cors } from 'hono/cors';
import { RteError } from '../../protocol/errors.js';
import type { Resolver } from '../../protocol/types.js';
import type { Calls } from '../calls.js';
import { failureResponse, toPublicError } from '../errors.js';
import { createProbe } from '../health.js';
import { type Logger, logFailure } from '../log.js';
import type { Authorize, Limits } from '../options.js';
import { toRequestFields } from '../request-fields.js';
import { infoOf } from '../resolver-info.js';
import type { Env } from './env.js';
import { eventStream } from './event-stream.js';
import { identify, knownOriginsOnly, localOnly } from './guards.js';
import { readJsonBody } from './json-body.js';
import { createRateLimit } from './rate-limit.js';

interface Parts {
  basePath: string;
  authorize?: Authorize;
  allowedOrigins: string[];
  healthProbe: boolean;
  limits: Required<Limits>;
  resolver: Resolver;
  logger: Logger;
  calls: Calls;
}

const NO_STORE = { 'Cache-Control': 'no-store' };

export function createRoutes(parts: Parts): Hono<Env> {
  const { basePath, authorize, allowedOrigins, limits, resolver, logger, calls } = parts;
  const app = new Hono<Env>();
  const countRequest = createRateLimit(limits.requestsPerMinute);
  const probe = parts.healthProbe ? createProbe(resolver) : undefined;

  /** Guards go on each route, not on the base path, which the host's own routes may share. */
  function route(method: 'GET' | 'POST', name: string, handler: Handler<Env>) {
    const path = basePath + name;
    if (!authorize) app.use(path, localOnly);
    app.use(path, knownOriginsOnly(allowedOrigins));
    if (allowedOrigins.length) {
      app.use(
        path,
        cors({ origin: allowedOrigins, credentials: true, exposeHeaders: ['Retry-After'], maxAge: 600 }),
      );
    }
    app.on(method, path, handler);
    app.all(path, (c) => {
      c.header('Allow', method);
      throw new RteError('method-not-allowed', `${path} takes ${method} requests.`);
    });
  }

  /** The body is read last, so that a stranger or a runaway script costs next to nothing. */
  async function admit(c: Context<Env>) {
    calls.assertOpen();
    const caller = await identify(c, authorize);
    if (!caller) {
      throw new RteError(
        'unauthorized',
        'The AI server does not know you. Sign in again, or check the token.',
      );
    }
    await countRequest(caller);
    return { caller, fields: toRequestFields(await readJsonBody(c.req.raw, limits.bodyBytes)) };
  }

  route('POST', '/ai', async (c) =>
    calls
      .run({ ...(await admit(c)), signal: c.req.raw.signal })
      .then((response) => c.json(response, 200, NO_STORE), failureResponse),
  );

  route('POST', '/ai/stream', async (c) => {
    const admitted = await admit(c);
    return eventStream(c.req.raw, (signal, onDelta) => calls.run({ ...admitted, signal, onDelta }));
  });

  route('GET', '/health', async (c) => {
    calls.assertOpen();
    // A load balancer has no session, and an `authorize` that throws for want of one must not fail it.
    const [caller, probed] = await Promise.all([identify(c, authorize).catch(() => undefined), probe?.()]);
    const { provider, model } = infoOf(resolver);
    const details = caller
      ? { provider, model, aiResolverProbe: probed }
      : { authorized: false, aiResolverProbe: probed && { ok: probed.ok } };
    const isUp = probed?.ok ?? true;
    return c.json({ status: isUp ? 'ok' : 'ai_unreachable', ...details }, isUp ? 200 : 503, NO_STORE);
  });

  app.notFound(() =>
    failureResponse(new RteError('not-found', `There is no such route. AI requests go to ${basePath}/ai.`)),
  );
  app.onError((thrown, c) => {
    const error = toPublicError(thrown, 'internal-error', 'The server');
    logFailure(logger, error, { method: c.req.method, path: c.req.path });
    const { body, status, headers } = failureResponse(error);
    return c.newResponse(body, { status: status as 500, headers });
  });
  return app;
}
