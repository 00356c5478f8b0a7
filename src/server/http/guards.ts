import type { IncomingMessage } from 'node:http';
import { BlockList, isIP } from 'node:net';
import { z } from 'zod';
import { RteError } from '../../protocol/errors.js';
import type { Authorize, ServerSettings } from '../options.js';
import { OWN_ROLES, type User } from '../review/access.js';
import { validate } from '../validate.js';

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

const hostOf = ({ headers, url }: Request) => headers.get('host') ?? new URL(url).host;

/**
 * Whether a request comes from this machine. Checking the Host header prevents DNS rebinding. A client that is not a
 * browser can forge that header, so the socket's address and every address in X-Forwarded-For must be loopback too.
 */
export function isLocal(request: Request, incoming: IncomingMessage | undefined): boolean {
  const peer = incoming?.socket.remoteAddress;
  const hosts = [
    URL.parse(`http://${hostOf(request)}`)?.hostname ?? '',
    ...(peer ? [peer] : []),
    ...(request.headers.get('x-forwarded-for')?.split(',') ?? []),
  ];
  return hosts.every(isLoopback);
}

function isOwnOrigin(request: Request, origin: string): boolean {
  // `Sec-Fetch-Site` is preferred, because a page cannot set it and it stays correct behind a proxy that rewrites Host.
  const site = request.headers.get('sec-fetch-site');
  return site ? site === 'same-origin' : URL.parse(origin)?.host === hostOf(request).toLowerCase();
}

/**
 * Refuses requests from other machines if there is no `authorize`, and from pages of unknown origins, before any work
 * is done. CORS alone would run the request and only hide the answer.
 */
export function assertKnownSender(
  request: Request,
  incoming: IncomingMessage | undefined,
  { authorize, allowedOrigins }: Pick<ServerSettings, 'authorize' | 'allowedOrigins'>,
): void {
  if (!authorize && !isLocal(request, incoming)) {
    throw new RteError(
      'host-not-allowed',
      'This server answers only its own machine, at localhost. To open it to others, give it "authorize" or RTE_AI_TOKEN.',
    );
  }
  const origin = request.headers.get('origin');
  if (origin === null || allowedOrigins.includes(origin) || isOwnOrigin(request, origin)) return;
  throw new RteError(
    'origin-not-allowed',
    `Pages from ${origin} may not use this server. If that site is yours, add it to "allowedOrigins".`,
  );
}

export const unauthorized = () =>
  new RteError('unauthorized', 'The AI server does not know you. Sign in again, or check the token.');

/** The user who sent the request, or `undefined` if `authorize` refuses it. */
export async function identify(
  request: Request,
  incoming: IncomingMessage | undefined,
  authorize: Authorize | undefined,
): Promise<User | undefined> {
  if (!authorize) return LOCAL_USER;
  const answer = await authorize(request, incoming);
  if (!answer) return undefined;
  const roles = answer[OWN_ROLES];
  return {
    ...validate(user, answer, 'internal-error', 'what "authorize" returns'),
    ...(roles && { [OWN_ROLES]: roles }),
  };
}
