// Callers whom a backend in any language has vouched for, with a JSON Web Token.
import { verify } from 'hono/jwt';
import { z } from 'zod';
import { anId } from '../http/guards.js';
import { OWN_ROLES, ROLES, type User } from '../review/access.js';

const claims = z.object({
  sub: anId,
  name: z.string().nullish(),
  tenant: anId.nullish(),
  roles: z.record(z.string(), z.enum(ROLES)),
  exp: z.number(),
});

/** The holder of a token, or nothing if it is not signed with `secret` and HS256, has expired, or lacks a claim. */
export async function holderOfSigned(token: string, secret: string): Promise<User | undefined> {
  // Hono would take a secret that has the word PUBLIC or PRIVATE for a PEM file, so it gets a key.
  const key = await crypto.subtle.importKey(
    'raw',
    Buffer.from(secret),
    { name: 'HMAC', hash: 'SHA-256' },
    false,
    ['verify'],
  );
  // `iat` is not checked, because the backend's clock may be a moment ahead of ours.
  const verified = await verify(token, key, { alg: 'HS256', iat: false }).catch(() => undefined);
  const { data } = claims.safeParse(verified);
  if (!data) return undefined;
  const roles = new Map(Object.entries(data.roles));
  return {
    tenantId: data.tenant ?? 'default',
    userId: data.sub,
    name: data.name ?? undefined,
    [OWN_ROLES]: (document) => roles.get(document) ?? roles.get('*') ?? 'none',
  };
}
