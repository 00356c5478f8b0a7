import { createHash, timingSafeEqual } from 'node:crypto';
import type { Authorize } from '../options.js';

const digest = (text: string) => createHash('sha256').update(text).digest();

/** Admits requests with `Authorization: Bearer TOKEN`. As all share the token, each address counts as a user. */
export function tokenAuthorizer(token: string): Authorize {
  const expected = digest(token);
  return (request, nodeRequest) => {
    const presented = /^Bearer +(.+)$/i.exec(request.headers.get('authorization') ?? '')?.[1] ?? '';
    if (!timingSafeEqual(digest(presented), expected)) return null;
    return { tenantId: 'default', userId: nodeRequest?.socket.remoteAddress ?? 'unknown' };
  };
}
