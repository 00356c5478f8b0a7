import { BlockList, isIP } from 'node:net';
import type { Context, MiddlewareHandler } from 'hono';
import { z } from 'zod';
import { RteError } from '../../protocol/errors.js';
import type { Authorize } from '../options.js';
import type { User } from '../review/access.js';
import { validate } from '../validate.js';
import type { Env } from './services.js';

export const LOCAL_USER: User = { tenantId: 'default', userId: 'local', anonymous: true };

export const anId = z.union([z.string().min(1), z.number()], 'expected a string').transform(String);
const user = z.object({
  tenantId: anId.default('default'),
  userId: anId,
  // A host may return its own user object, where `name` or `anonymous` has another meaning, so invalid values are
  // ignored.
  name: z.string().trim().min(1).optional().catch(undefined),
  anonymous: z.boolean().optional().catch(undefined),
});

const loopback = new BlockList();
loopback.addSubnet('127.0.0.0', 8);
loopback.addAddress('::1', 'ipv6');

/** Whether a host name or address can only mean this machine. */
export function isLoopback(host: string): boolean {
  const bare = host.trim().replace(/^\[(.*)\]$/, '$1');
  const version = isIP(bare);
  if (version) return loopback.check(bare, version === 6 ? 'ipv6' : 'ipv4');
  return /^(?:[\w-]+\.)*localhost\.?$/i.test(bare);
}

const hostOf = (c: Context) => c.req.header('host') ?? new URL(c.req.url).host;

/**
 * Whether a request comes from this machine. Checking the Host header prevents DNS rebinding. A client that is not a
 * browser can forge that header, so the socket's address and every address in X-Forwarded-For must be loopback too.
 */
export function isLocal(c: Context<Env>): boolean {
  const peer = c.env.incoming?.socket.remoteAddress;
  const hosts = [
    URL.parse(`http://${hostOf(c)}`)?.hostname ?? '',
    ...(peer ? [peer] : []),
    ...(c.req.header('x-forwarded-for')?.split(',') ?? []),
  ];
  return hosts.every(isLoopback);
}

export const localOnly: MiddlewareHandler<Env> = (c, next) => {
  if (isLocal(c)) return next();
  throw new RteError(
    'host-not-allowed',
    'This server answers only its own machine, at localhost. To open it to others, give it "authorize" or RTE_AI_TOKEN.',
  );
};

function isOwnOrigin(c: Context, origin: string): boolean {
  // `Sec-Fetch-Site` is preferred, because a page cannot set it and it stays correct behind a proxy that rewrites Host.
  const site = c.req.header('sec-fetch-site');
  return site ? site === 'same-origin' : URL.parse(origin)?.host === hostOf(c).toLowerCase();
}

/**
 * Refuses requests from pages of unknown origins before any work is done. CORS alone would run the request and only
 * hide the answer.
 */
export function knownOriginsOnly(allowedOrigins: string[]): MiddlewareHandler<Env> {
  return (c, next) => {
    const origin = c.req.header('origin');
    if (origin === undefined || allowedOrigins.includes(origin) || isOwnOrigin(c, origin)) return next();
    throw new RteError(
      'origin-not-allowed',
      `Pages from ${origin} may not use this server. If that site is yours, add it to "allowedOrigins".`,
    );
  };
}

/** The user who sent the request, or `undefined` if `authorize` refuses it. */
export async function identify(c: Context<Env>, authorize?: Authorize): Promise<User | undefined> {
  if (!authorize) return LOCAL_USER;
  const answer = await authorize(c.req.raw, c.env.incoming);
  return answer ? validate(user, answer, 'internal-error', 'what "authorize" returns') : undefined;
}
