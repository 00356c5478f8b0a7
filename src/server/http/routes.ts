import { type Context, type Handler, Hono } from 'hono';
import { cors } from 'hono/cors';
import { z } from 'zod';
import { RteError } from '../../protocol/errors.js';
import type { ToolData } from '../../protocol/types.js';
import type { Calls } from '../calls.js';
import { failureResponse, toPublicError } from '../errors.js';
import { createProbe } from '../health.js';
import { type Logger, logFailure } from '../log.js';
import type { Approvals } from '../mcp/approvals.js';
import type { Authorize, Limits } from '../options.js';
import { toRequestFields } from '../request-fields.js';
import { infoOf } from '../resolver-info.js';
import type { Emit, Notice, ServerResolver } from '../resolver.js';
import { validate } from '../validate.js';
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
  resolver: ServerResolver;
  approvals: Approvals;
  logger: Logger;
  calls: Calls;
}

const APPROVAL = z.object({ id: z.string().max(100), approved: z.boolean() });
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

  async function callerOf(c: Context<Env>) {
    const caller = await identify(c, authorize);
    if (caller) return caller;
    throw new RteError('unauthorized', 'The AI server does not know you. Sign in again, or check the token.');
  }

  /** The body is read last, so that a stranger or a runaway script costs next to nothing. */
  async function admit(c: Context<Env>) {
    calls.assertOpen();
    const caller = await callerOf(c);
    await countRequest(caller);
    return { caller, fields: toRequestFields(await readJsonBody(c.req.raw, limits.bodyBytes)) };
  }

  route('POST', '/ai', async (c) => {
    const toolData: ToolData[] = [];
    const notices: Notice[] = [];
    const emit: Emit = ({ event, data }) => {
      if (event === 'notice') notices.push(data);
      else if (event === 'tool' && data.type === 'result') toolData.push(data);
    };
    return calls
      .run({ ...(await admit(c)), signal: c.req.raw.signal, emit, isLive: false })
      .then((response) => {
        const extras = { ...(toolData.length > 0 && { toolData }), ...(notices.length > 0 && { notices }) };
        return c.json({ ...response, ...extras }, 200, NO_STORE);
      }, failureResponse);
  });

  route('POST', '/ai/stream', async (c) => {
    const admitted = await admit(c);
    return eventStream(c.req.raw, admitted.fields.mode, (signal, emit) =>
      calls.run({ ...admitted, signal, emit, isLive: true }),
    );
  });

  route('POST', '/ai/approval', async (c) => {
    const caller = await callerOf(c);
    const body = await readJsonBody(c.req.raw, limits.bodyBytes);
    const { id, approved } = validate(APPROVAL, body, 'invalid-request', 'the request');
    if (await parts.approvals.answer(caller, id, approved)) return c.json({ id, approved }, 200, NO_STORE);
    throw new RteError(
      'approval-not-found',
      'That tool call no longer waits for you. Send the message again.',
    );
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
