import { type Context, type Handler, Hono } from 'hono';
import { cors } from 'hono/cors';
import { WARNINGS_HEADER } from '../../docx/file.js';
import { RteError } from '../../protocol/errors.js';
import type { ServerSettings } from '../options.js';
import type { Caller } from '../resolver.js';
import type { User } from '../review/access.js';
import type { Env } from './services.js';
import { assertKnownSender, identify, unauthorized } from './guards.js';
import { readJsonBody } from './json-body.js';

export const NO_STORE = { 'Cache-Control': 'no-store' };
const EXPOSED_HEADERS = [
  'Retry-After',
  'Content-Disposition',
  WARNINGS_HEADER,
  'Mcp-Session-Id',
  'WWW-Authenticate',
];

type Handlers = Partial<Record<'GET' | 'POST' | 'DELETE', Handler<Env>>>;

/** Adds routes under the base path, each behind the same guards. */
export class Router {
  readonly app = new Hono<Env>();

  constructor(private readonly settings: ServerSettings) {}

  /**
   * Adds one route. The guards are attached to the route and not to the base path, because the host's own routes may
   * share that path.
   */
  add(name: string, handlers: Handlers): void {
    const { app } = this;
    const { basePath, allowedOrigins: origin } = this.settings;
    const path = basePath + name;
    const methods = Object.keys(handlers);
    app.use(path, (c, next) => {
      assertKnownSender(c.req.raw, c.env.incoming, this.settings);
      return next();
    });
    if (origin.length)
      app.use(path, cors({ origin, credentials: true, exposeHeaders: EXPOSED_HEADERS, maxAge: 600 }));
    for (const [method, handler] of Object.entries(handlers)) app.on(method, path, handler);
    app.all(path, (c) => {
      c.header('Allow', methods.join(', '));
      throw new RteError('method-not-allowed', `${path} takes ${methods.join(' and ')} requests.`);
    });
  }

  /** The ids of the request's user. The name is left out, so that it never reaches logs, cost records or a resolver. */
  async callerOf(c: Context<Env>): Promise<Caller> {
    const { tenantId, userId } = await this.userOf(c);
    return { tenantId, userId };
  }

  async userOf(c: Context<Env>): Promise<User> {
    const user = await identify(c.req.raw, c.env.incoming, this.settings.authorize);
    if (user) return user;
    throw unauthorized();
  }

  bodyOf(c: Context<Env>): Promise<unknown> {
    return readJsonBody(c.req.raw, this.settings.limits.bodyBytes);
  }
}
